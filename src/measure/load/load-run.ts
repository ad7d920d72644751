// One test, from the tab in which it was started. The latency comes from the monitor's own probes.
import {
    MAX_LOAD_MS,
    SETTLE_MS,
    testDuring,
    type Direction,
    type DirectionResult,
    type LoadResult,
    type LoadTest,
} from "../../model/load-test";
import type { Command } from "../../model/measurement";
import { UNKNOWN_NETWORK } from "../../model/network";
import { speedPlanOf, type HostStatus, type Status } from "../../model/status";
import { isInternet } from "../../model/target";
import { randomId } from "../../settings/stored/random-id";
import { NOT_LOADED } from "../../wording/format";
import { isMixedContent } from "../requests/mixed-content";
import { LatencyRecord } from "./added-latency";
import {
    judgeDirection,
    queuePlaceOf,
    worseDirection,
    type Excesses,
} from "./judge";
import { PHASE_MS, type Fill, type LoadOrder, type LoadReport } from "./plan";
import { Refusal } from "./refusal";

/** What a test needs of the monitor. */
export interface LoadMonitor {
    readonly status: Status;
    send(command: Command): void;
    listen(listener: (status: Status) => void): () => void;
}
export type Progress = Extract<LoadReport, { type: "progress" }>;

/** About what a probe takes of the line in each direction. On a slow line, that is a few percent. */
const PROBE_BYTES = 300;

/** A probe to the load's own server could share a connection with the load, and wait behind it. */
function witnesses(
    { hosts }: Status,
    { downloadUrl, uploadUrl }: LoadOrder,
): HostStatus[] {
    const loaded = [downloadUrl, uploadUrl].map((url) => new URL(url).origin);
    return hosts.filter(
        ({ target, current }) =>
            current?.status === "ok" &&
            !loaded.includes(new URL(target.url).origin),
    );
}

/** Why no test can start now, if none can. */
export function obstacleTo(status: Status, order: LoadOrder): string | null {
    const other = testDuring(status.loadTests, Date.now());
    if (other)
        return other.running
            ? other.scheduled
                ? "A scheduled load test is running."
                : "A load test is running in another tab."
            : "The line is settling after the last test.";
    if (status.paused)
        return "Measuring is paused. Resume it first, since the test needs the probes.";
    if (
        [order.downloadUrl, order.uploadUrl].some((url) =>
            isMixedContent(url, location.href),
        )
    )
        return "This page is on HTTPS, so the browser would block a test server on plain HTTP.";
    return witnesses(status, order).some(({ target }) => isInternet(target))
        ? null
        : "No internet target is answering, apart from the test's own server. The test needs one to measure latency.";
}

export class LoadRun {
    readonly startMs = Date.now();
    readonly hosts: LatencyRecord;
    readonly router: LatencyRecord;
    private readonly id = `load-${this.startMs}-${randomId()}`;
    /** The data moved so far. */
    megabytes = 0;
    private readonly about: Pick<LoadTest, "network" | "plan" | "scheduled">;
    private busy = false;
    private readonly setBackMs: number;

    constructor(
        private readonly monitor: LoadMonitor,
        private readonly order: LoadOrder,
        private readonly earlier: readonly LoadTest[],
        scheduled = false,
    ) {
        const { downloadMbps, uploadMbps } = speedPlanOf(monitor.status) ?? {};
        this.about = {
            network: monitor.status.networkId ?? UNKNOWN_NETWORK,
            ...((downloadMbps ?? uploadMbps) && {
                plan: { downloadMbps, uploadMbps },
            }),
            ...(scheduled && { scheduled }),
        };
        this.setBackMs = monitor.status.clock?.setBackMs ?? 0;
        const sound = witnesses(monitor.status, order);
        const recordOf = (hosts: readonly HostStatus[]): LatencyRecord =>
            new LatencyRecord(
                new Set(hosts.map(({ target }) => target.id)),
                this.startMs + PHASE_MS.idle,
            );
        this.hosts = recordOf(sound.filter(({ target }) => isInternet(target)));
        this.router = recordOf(
            sound.filter(({ target }) => target.role === "gateway").slice(0, 1),
        );
        // The monitor's probes from just before the test count as idle too.
        this.record(monitor.status);
    }

    /** How far the device's clock has been set back since the start. */
    private get clockMovedMs(): number {
        return (this.monitor.status.clock?.setBackMs ?? 0) - this.setBackMs;
    }

    private record({ probes, clock }: Status): void {
        const dated = probes.map((probe) => ({
            ...probe,
            sentMs: probe.sentMs - (clock?.setBackMs ?? 0),
        }));
        this.hosts.add(dated);
        this.router.add(dated);
    }

    /** Rejects with a message for the user. */
    async run(
        signal: AbortSignal,
        onProgress: (progress: Progress) => void,
    ): Promise<LoadTest> {
        const ended = new AbortController();
        this.share(true, null);
        addEventListener("pagehide", () => this.share(false, null), ended);
        try {
            return this.share(
                false,
                this.judge(await this.load(signal, ended.signal, onProgress)),
            );
        } catch (error) {
            this.share(false, null);
            throw error;
        } finally {
            ended.abort();
        }
    }

    private share(running: boolean, result: LoadResult | null): LoadTest {
        const { id } = this;
        const startMs = this.startMs - this.clockMovedMs;
        const latestMs = startMs + MAX_LOAD_MS;
        const test = {
            id,
            startMs,
            endMs:
                (running ? latestMs : Math.min(latestMs, Date.now())) +
                SETTLE_MS,
            running,
            result,
            ...this.about,
        };
        this.monitor.send({ type: "load-test", test });
        return test;
    }

    private load(
        cancel: AbortSignal,
        ended: AbortSignal,
        onProgress: (progress: Progress) => void,
    ): Promise<Record<Direction, Fill>> {
        const { monitor } = this;
        const worker = new Worker(
            new URL("./load-worker.ts", import.meta.url),
            { type: "module" },
        );
        return new Promise((resolve, reject) => {
            const fail = (message: string): void => reject(new Error(message));
            const overdue = (): void =>
                fail(
                    "The test ran over its time, because this device was asleep or too busy.",
                );
            const timer = setTimeout(overdue, MAX_LOAD_MS);
            const stopListening = monitor.listen((status) => {
                this.record(status);
                this.busy ||= status.busy;
                if (this.clockMovedMs > 0)
                    fail("The clock was set back, which ended the test.");
                if (
                    status.networkId !== this.about.network &&
                    this.about.network !== UNKNOWN_NETWORK
                )
                    fail("The network changed, which ended the test.");
                if (status.paused)
                    fail("Measuring was paused, which ended the test.");
                if (
                    status.loadTests.some(
                        ({ id, running, endMs }) =>
                            running && id < this.id && endMs > this.startMs,
                    )
                )
                    fail("A load test is running in another tab.");
            });
            ended.onabort = (): void => {
                worker.terminate();
                clearTimeout(timer);
                stopListening();
            };
            cancel.addEventListener("abort", () => fail("Cancelled."));
            worker.onerror = (): void => fail(NOT_LOADED);
            worker.onmessage = ({ data }: MessageEvent<LoadReport>): void => {
                if (Date.now() - this.startMs > MAX_LOAD_MS) overdue();
                else if (data.type === "progress") {
                    this.megabytes = data.bytes / 1e6;
                    onProgress(data);
                } else if (data.type === "failed")
                    reject(new (data.refused ? Refusal : Error)(data.message));
                else resolve(data.fills);
            };
            worker.postMessage(this.order);
        });
    }

    private judge(fills: Record<Direction, Fill>): LoadResult {
        const server = new URL(this.order.downloadUrl).host;
        const excesses = (
            record: LatencyRecord,
            direction: Direction,
        ): Excesses => ({
            idle: record.idleExcesses(),
            loaded: record.excessesIn(fills[direction]),
        });
        const judged = (direction: Direction): DirectionResult => {
            const known = this.earlier.findLast(
                ({ result }) => result && !result[direction].limit,
            );
            const fill = fills[direction];
            const hosts = excesses(this.hosts, direction);
            const probesMbps =
                (8 * PROBE_BYTES * hosts.loaded.length) /
                (1000 * (fill.endMs - fill.startMs));
            const result = judgeDirection(
                { ...fill, mbps: fill.mbps + probesMbps },
                hosts,
                known?.result?.[direction].mbps ?? null,
            );
            if (!result)
                throw new Error(
                    this.busy
                        ? "This device's processor could not keep up, so the latency could not be measured."
                        : `Too few probes came back during the ${direction} to measure its latency.`,
                );
            // A device counts as busy for a while after the last stall, which may have come before the load.
            return this.busy && this.hosts.spoiledIn(fill)
                ? { ...result, limit: "device" }
                : result;
        };
        const both = { download: judged("download"), upload: judged("upload") };
        const worse = worseDirection(both);
        return {
            ...both,
            idleMs:
                Math.round(10 * Math.min(...this.hosts.idleMs().values())) / 10,
            place: queuePlaceOf(
                both[worse],
                excesses(this.router, worse),
                fills[worse].deviceMs,
            ),
            megabytes: Math.ceil(
                (fills.download.bytes + fills.upload.bytes) / 1e6,
            ),
            server,
        };
    }
}
