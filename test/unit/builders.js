import { placeBy } from "../../src/model/incident";

export const ok = (latencyMs) => ({ status: "ok", latencyMs });
export const TIMEOUT = { status: "timeout" };
export const ERROR = { status: "error" };
export const UNREACHED = { status: "unreached" };

export function target(name, extra = {}) {
    const url = `https://${name}.test/`;
    return {
        id: url,
        name,
        url,
        role: "internet",
        method: "HEAD",
        pinned: false,
        ...extra,
    };
}

export const plan = (targets, extra = {}) => ({
    intervalMs: 2000,
    timeoutMs: 1000,
    targets,
    ...extra,
});

/** Takes one sample per target, in order; undefined for one that was not measured. */
export function round(timeMs, targets, samples, extra = {}) {
    const entries = targets.map(({ id }, index) => [id, samples[index]]);
    return {
        timeMs,
        intervalMs: 2000,
        samples: new Map(entries.filter(([, sample]) => sample)),
        ...extra,
    };
}

/** An incident at the provider, from and to a second. It is one drop, unless it has another symptom. */
export function incident(fromS, toS, extra = {}) {
    const span = { startMs: 1000 * fromS, endMs: 1000 * toS };
    const dropped = !extra.symptom && extra.verdict !== "dns";
    return {
        id: `at ${fromS}`,
        ...span,
        status: "ended",
        verdict: "isp",
        symptom: "down",
        place: placeBy(
            extra.verdict ?? "isp",
            extra.symptom ?? "down",
            !extra.verdict,
        ),
        brief: false,
        hosts: [],
        evidence: "",
        downMs: dropped ? span.endMs - span.startMs : 0,
        ...(dropped && { drops: [span] }),
        ...extra,
    };
}

/** A finished load test with these speeds, on a line that was shown to be full unless `extra` says otherwise. */
export function loadTest(
    startMs,
    downMbps,
    upMbps,
    { limit = null, place = "line", ...extra } = {},
) {
    const direction = (mbps) => ({ mbps, addedMs: 80, limit });
    return {
        id: `load-${startMs}`,
        startMs,
        endMs: startMs + 38_000,
        running: false,
        result: {
            download: direction(downMbps),
            upload: direction(upMbps),
            idleMs: 14,
            place,
            megabytes: 90,
            server: "load.test",
        },
        ...extra,
    };
}
