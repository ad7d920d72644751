// Someone nearby answers in the hosts' place. Nothing can reach a far host sooner than light does.

import type { Fault } from "../../model/fault";
import { leastOf, medianOf } from "../figures";
import { answeredInPlaceOf } from "../stream/distances";
import { isAnswered, isWatched, sentMsOf } from "../stream/reading";
import { commonStartMs } from "../stream/stream";
import type { HostState, Stream } from "../types";
import { type Detector, outageOf, silentRun } from "./detector";

/** A few hosts may be let through, such as those of a payment service. */
const STOPPED_SHARE = 0.85;
/** A host that answers in this share of its usual time is someone nearer. */
const NEARER_SHARE = 0.7;
/** The usual time of a host that has no baseline yet, at the least. */
const NEAREST_MS = 20;
/** The quickest of this many answers counts, since the first pays for a connection, and a proxy has slow moments too. */
const LATEST_PROBES = 3;

const INTERCEPTED = {
    outage: true,
    cause: "connection",
    finding: "intercepted",
} satisfies Partial<Fault>;

const answering = (
    hosts: readonly HostState[],
): { host: HostState; latestMs: number }[] =>
    hosts.flatMap((host) => {
        const answers = host.readings.slice(-LATEST_PROBES).filter(isAnswered);
        const latestMs = leastOf(answers, ({ elapsedMs }) => elapsedMs);
        return answers.length > 0 ? { host, latestMs } : [];
    });

const isSecure = ({ target }: HostState): boolean =>
    target.url.startsWith("https:");

/** A sign-in or top-up page cannot answer for an HTTPS host, but does for any plain-HTTP one. */
export const detectSignInPage: Detector<Stream> = (stream, { held }) => {
    const internet = stream.allHosts.filter(isWatched);
    const plain = answering(internet.filter((host) => !isSecure(host)));
    const share = medianOf(
        plain,
        ({ host, latestMs }) =>
            latestMs / (host.baseline?.medianMs ?? NEAREST_MS),
    );
    if (plain.length === 0 || !(share < NEARER_SHARE)) return null;
    const secure = internet.filter(isSecure);
    const startsMs = secure.flatMap((host) => silentRun(host)[0]?.sentMs ?? []);
    if (startsMs.length < Math.max(2, STOPPED_SHARE * secure.length))
        return null;
    const startMs = held?.startMs ?? commonStartMs(startsMs, stream.intervalMs);
    const outage = outageOf(internet, startMs, stream.nowMs);
    return { ...outage, ...INTERCEPTED, kind: "sign-in-page", evidence: null };
};

/** A proxy or a filter answers for all of them. */
export const detectInterception: Detector<Stream> = (stream, { held }) => {
    const { hosts, allHosts, nowMs, intervalMs } = stream;
    const seen = answering(hosts).flatMap((one) => {
        const { baseline, formerMs } = one.host;
        // When a slowdown ends, the baselines fall one by one, and would seem far apart meanwhile.
        const usualMs = Math.max(baseline?.medianMs ?? 0, ...formerMs);
        return baseline ? { ...one, usualMs } : [];
    });
    const far =
        seen.length * 2 > hosts.length && answeredInPlaceOf(seen, allHosts);
    if (!far) return null;

    const startsMs = far.map(({ host: { readings }, usualMs }) => {
        const lastOwn = readings.findLastIndex(
            (reading) => isAnswered(reading) && reading.elapsedMs > usualMs / 2,
        );
        return sentMsOf(readings[lastOwn + 1] ?? readings.at(-1));
    });
    const startMs = held?.startMs ?? commonStartMs(startsMs, intervalMs);
    const evidence = { answerMs: medianOf(seen, ({ latestMs }) => latestMs) };
    const outage = outageOf(hosts, startMs, nowMs);
    return { ...outage, ...INTERCEPTED, kind: "interception", evidence };
};
