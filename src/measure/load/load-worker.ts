// The load has a thread of its own, so that it holds up neither the probes nor the page.
import { median } from "../../model/figures/statistics";
import type { Direction } from "../../model/load-test";
import { messageOf } from "../../wording/format";
import { echo } from "../checks/check-requests";
import { SYSTEM_CLOCK } from "../time/clock";
import { Filler } from "./fill";
import {
    PHASE_MS,
    type Fill,
    type LoadOrder,
    type LoadReport,
    type Phase,
} from "./plan";
import { Refusal } from "./refusal";
import { downloadFrom, hostOf, uploadTo, watchCompression } from "./transfers";

/** The rest of the cap is for headers, acknowledgements and packets that are sent again. */
const PAYLOAD_SHARE = 0.85;
const DOWNLOAD_SHARE = 0.65;
const ECHO_EVERY_MS = 300;
/** A line's rate counts whole packets, and a full one of 1,500 bytes carries 1,448 of data. */
const WITH_HEADERS = 1500 / 1448;

const post = (report: LoadReport): void => self.postMessage(report);
const echoes: { sentMs: number; elapsedMs: number }[] = [];

let movedBytes = 0;

async function timeEchoes(): Promise<never> {
    for (;;) {
        const [sentMs, startMs] = [Date.now(), performance.now()];
        await echo(location.origin);
        echoes.push({ sentMs, elapsedMs: performance.now() - startMs });
        await SYSTEM_CLOCK.sleep(ECHO_EVERY_MS);
    }
}

const echoMs = (fromMs: number, toMs: number): number =>
    median(
        echoes
            .filter(({ sentMs }) => sentMs >= fromMs && sentMs < toMs)
            .map(({ elapsedMs }) => elapsedMs),
    ) ?? 0;

function wait(phase: Phase): Promise<void> {
    post({ type: "progress", phase, mbps: null, bytes: movedBytes });
    return SYSTEM_CLOCK.sleep(PHASE_MS[phase]);
}

async function fill(
    phase: Direction,
    url: string,
    budgetBytes: number,
    idleEchoMs: number,
): Promise<Fill> {
    const transfer = phase === "download" ? downloadFrom(url) : uploadTo(url);
    const beganMs = Date.now();
    const filler = new Filler({
        transfer: (bytes, signal, onBytes) =>
            transfer(bytes, signal, (moved) => {
                movedBytes += moved;
                onBytes(moved);
            }),
        durationMs: PHASE_MS[phase],
        budgetBytes,
        stalled: `The ${phase} stalled: ${hostOf(url)} stopped answering, or the line is down.`,
        nowMs: () => performance.now(),
        onRate: (mbps) =>
            post({
                type: "progress",
                phase,
                mbps: WITH_HEADERS * mbps,
                bytes: movedBytes,
            }),
    });
    if (phase === "download")
        watchCompression(url, (error) => filler.fail(error));
    const { fromMs, toMs, ...filled } = await filler.run();
    const [startMs, endMs] = [beganMs + fromMs, beganMs + toMs];
    return {
        ...filled,
        mbps: WITH_HEADERS * filled.mbps,
        startMs,
        endMs,
        deviceMs: Math.max(0, echoMs(startMs, endMs) - idleEchoMs),
    };
}

async function run({
    downloadUrl,
    uploadUrl,
    capBytes,
}: LoadOrder): Promise<void> {
    const budgetBytes = PAYLOAD_SHARE * capBytes;
    void timeEchoes();
    await wait("idle");
    const idleEchoMs = echoMs(0, Infinity);
    const download = await fill(
        "download",
        downloadUrl,
        DOWNLOAD_SHARE * budgetBytes,
        idleEchoMs,
    );
    await wait("pause");
    const upload = await fill(
        "upload",
        uploadUrl,
        budgetBytes - download.bytes,
        idleEchoMs,
    );
    await wait("answers");
    post({ type: "done", fills: { download, upload } });
}

self.onmessage = ({ data }: MessageEvent<LoadOrder>): void =>
    void run(data).catch((error: unknown) =>
        post({
            type: "failed",
            message: messageOf(error),
            refused: error instanceof Refusal,
        }),
    );
