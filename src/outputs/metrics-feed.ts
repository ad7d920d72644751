import { EMPTY_LOG, liveLog, mergeLogs, type Log } from "../history/store/log";
import { floorTo } from "../history/store/records";
import { loadLog, loadWindow } from "../history/store/restore";
import { CONFIG } from "../model/config";
import { lossesOf, roundsSince, samplesOf, type Round } from "../model/sample";
import type { Status } from "../model/status";
import { deploymentName } from "../settings/stored/local-store";
import type { OutputRequest } from "./endpoint";
import { protocolLine } from "./line-protocol";
import { metricLines, STEP_MS } from "./metric-lines";
import { networkLines } from "./network-lines";
import type { Entry, Outbox } from "./outbox";
import type { Batch } from "./sender";

/** Until then, a silence can still turn out to be a drop, or a queue. */
const SETTLE_MS = 10_000;
const PAYLOAD_LENGTH = 8000;
/** A probe can queue behind one request, which is about 10 ms of a 1 Mbit/s uplink. */
const REQUEST_LENGTH = 1000;

/** Puts each finished 30 s into the outbox once, whichever tab measured it. */
export class MetricsFeed {
    private untilMs: number | undefined;

    constructor(
        private readonly outbox: Outbox,
        private readonly sinceMs: number,
    ) {}

    async step(status: Status, site: string, nowMs: number): Promise<void> {
        const { outbox } = this;
        const { intervalMs, timeoutMs } = status.plan;
        const untilMs = floorTo(
            nowMs - intervalMs - timeoutMs - SETTLE_MS,
            STEP_MS,
        );
        this.untilMs ??= (await outbox.metricsUntilMs()) ?? untilMs;
        // A small step back is waited out, since those times have been sent.
        if (this.untilMs > nowMs + CONFIG.windowMs) this.untilMs = untilMs;
        const fromMs = this.untilMs;
        if (untilMs <= fromMs) return;

        // The round before may reach into this time.
        const earliestMs = fromMs - CONFIG.maxIntervalMs;
        const earlier =
            fromMs < this.sinceMs ? await measuredEarlier(earliestMs) : null;
        const all = [...(earlier?.rounds ?? []), ...status.rounds];
        const rounds = [
            ...new Map(all.map((round) => [round.timeMs, round])).values(),
        ].sort((a, b) => a.timeMs - b.timeMs);
        const due = rounds.filter(
            ({ timeMs }) => timeMs >= earliestMs && timeMs < untilMs,
        );
        const hosts = status.hosts.map(({ target }) => ({
            series: target,
            samples: samplesOf(due, target.id),
        }));
        const { incidents } = mergeLogs(
            earlier?.log ?? EMPTY_LOG,
            liveLog(status),
        );
        this.untilMs = untilMs;
        await outbox.put(
            "metrics",
            payloadsOf([
                ...metricLines({
                    site,
                    hosts,
                    incidents,
                    losses: lossesOf(rounds),
                    fromMs,
                }),
                ...networkLines(site, status, roundsSince(due, fromMs), {
                    startMs: fromMs,
                    endMs: untilMs,
                }),
            ]),
            untilMs,
        );
    }
}

/** The last seconds before a page closed were not sent, but the history has them. */
async function measuredEarlier(
    fromMs: number,
): Promise<{ rounds: Round[]; log: Log } | null> {
    try {
        return {
            rounds: await loadWindow(
                deploymentName(),
                fromMs + CONFIG.windowMs,
            ),
            log: await loadLog(deploymentName(), 20),
        };
    } catch {
        // The history says so itself.
        return null;
    }
}

export function payloadsOf(lines: readonly string[]): string[] {
    const payloads: string[] = [];
    for (const line of lines) {
        const last = payloads.at(-1);
        if (last !== undefined && last.length + line.length <= PAYLOAD_LENGTH)
            payloads[payloads.length - 1] = last + line;
        else payloads.push(line);
    }
    return payloads;
}

export function metricsBatch(
    entries: readonly Entry<"metrics">[],
    site: string | undefined,
    nowMs: number,
): Batch | null {
    let text = "";
    const keys: number[] = [];
    for (const { key, payload } of entries) {
        if (text !== "" && text.length + payload.length > REQUEST_LENGTH) break;
        text += payload;
        keys.push(key);
    }
    if (text === "") return null;
    const length =
        text.lastIndexOf("\n", REQUEST_LENGTH - 1) + 1 ||
        text.indexOf("\n") + 1 ||
        text.length;
    return {
        keys,
        request: metricsRequest(site, nowMs, text.slice(0, length)),
        rest: text.slice(length),
    };
}

/** InfluxDB 3 refuses a write with no point, so the way is tried with one that counts nothing. */
export function metricsRequest(
    site: string | undefined,
    nowMs: number,
    body?: string,
): OutputRequest {
    const harmlessBody = protocolLine(
        "netwatch_test",
        { site: site ?? "" },
        { sent: 1n },
        nowMs,
    );
    const token =
        "For InfluxDB 2 or 3, use https://:TOKEN@host/api/v2/write?org=ORG&bucket=BUCKET.";
    return {
        body: body ?? harmlessBody,
        harmlessBody,
        advice: {
            401: `Check the token or password. ${token}`,
            404: "Check the address, and that the database or bucket exists.",
        },
    };
}
