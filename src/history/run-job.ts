import { SYSTEM_CLOCK } from "../measure/time/clock";
import { Watchdog } from "../measure/time/watchdog";
import { NOT_LOADED } from "../wording/format";
import type { JobReport, Jobs } from "./jobs";

export interface JobOptions {
    readonly signal?: AbortSignal;
    readonly onProgress?: (share: number) => void;
}

/** The worker reports every second, but a long step holds that up. */
const SILENT_MS = 10_000;

class WorkerDied extends Error {}

/** Each job has its own worker: ending it cancels the job and frees its memory. One that dies is replaced once. */
export function runJob<Job extends keyof Jobs>(
    job: Job,
    order: Parameters<Jobs[Job]>[0],
    options: JobOptions = {},
): Promise<Awaited<ReturnType<Jobs[Job]>>> {
    const attempt = (): Promise<unknown> => inWorker({ job, order }, options);
    return attempt().catch((error: unknown) => {
        if (error instanceof WorkerDied) return attempt();
        throw error;
    }) as Promise<Awaited<ReturnType<Jobs[Job]>>>;
}

function inWorker(
    message: unknown,
    { signal, onProgress }: JobOptions,
): Promise<unknown> {
    const worker = new Worker(new URL("./history-worker.ts", import.meta.url), {
        type: "module",
    });
    let watchdog: Watchdog;
    return new Promise((resolve, reject) => {
        watchdog = new Watchdog(SYSTEM_CLOCK, SILENT_MS, () =>
            reject(
                new WorkerDied(
                    "Reading the history stopped twice without a result. Reload the page, or choose a shorter range.",
                ),
            ),
        );
        watchdog.start();
        const cancel = (): void => reject(new Error("Cancelled."));
        if (signal?.aborted) cancel();
        signal?.addEventListener("abort", cancel);
        worker.onerror = (): void => reject(new Error(NOT_LOADED));
        worker.onmessage = ({ data }: MessageEvent<JobReport>): void => {
            watchdog.feed();
            if (data.type === "progress") onProgress?.(data.share);
            else if (data.type === "failed") reject(new Error(data.message));
            else if (data.type === "done") resolve(data.result);
        };
        worker.postMessage(message);
    }).finally(() => {
        watchdog.stop();
        worker.terminate();
    });
}
