import { messageOf } from "../wording/format";
import { storageFault } from "./store/database";
import { JOBS, type JobReport, type Jobs } from "./jobs";

const post = (report: JobReport): void => self.postMessage(report);
setInterval(() => post({ type: "alive" }), 1000);

self.onmessage = async ({
    data,
}: MessageEvent<{ job: keyof Jobs; order: never }>): Promise<void> => {
    try {
        const result = await JOBS[data.job](data.order, (share) =>
            post({ type: "progress", share }),
        );
        post({ type: "done", result });
    } catch (error) {
        const ofStorage =
            error instanceof DOMException && error.name !== "NotReadableError";
        post({
            type: "failed",
            message: ofStorage ? storageFault(error) : messageOf(error),
        });
    }
};
