import { NOT_LOADED } from "../wording/format";
import type { JobReport, Jobs } from "./jobs";

export interface JobOptions {
    readonly signal?: AbortSignal;
    readonly onProgress?: (share: number) => void;
}

/** Each job has its own worker: ending it cancels the job and frees its memory. */
export function runJob<Job extends keyof Jobs>(
    job: Job,
    order: Parameters<Jobs[Job]>[0],
    { signal, onProgress }: JobOptions = {},
): Promise<Awaited<ReturnType<Jobs[Job]>>> {
    const worker = new Worker(new URL("./history-worker.ts", import.meta.url), {
        type: "module",
    });
    return new Promise<Awaited<ReturnType<Jobs[Job]>>>((resolve, reject) => {
        const cancel = (): void => reject(new Error("Cancelled."));
        if (signal?.aborted) cancel();
        signal?.addEventListener("abort", cancel);
        worker.onerror = (): void => reject(new Error(NOT_LOADED));
        worker.onmessage = ({ data }: MessageEvent<JobReport>): void => {
            if (data.type === "progress") onProgress?.(data.share);
            else if (data.type === "failed") reject(new Error(data.message));
            else resolve(data.result as Awaited<ReturnType<Jobs[Job]>>);
        };
        worker.postMessage({ job, order });
    }).finally(() => worker.terminate());
}
