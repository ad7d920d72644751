// All connections keep being closed at once, as when Docker starts containers.
import { type Detector, outageOf } from "./detector";

/** A change or two is a laptop being docked. Servers renew their connections together too, but minutes apart. */
const RECURRING = { times: 3, withinMs: 60_000 };
/** It is over after this long without one. Each shows only two rounds later. */
const QUIET_MS = 40_000;

export const detectInterfaceChanges: Detector = (stream, { held }) => {
    const { line, nowMs, hosts, intervalMs } = stream;
    const timesMs = line.renewals
        .map(({ timeMs }) => timeMs)
        .filter((ms) => ms > nowMs - RECURRING.withinMs);
    const [firstMs, lastMs] = [Math.min(...timesMs), Math.max(...timesMs)];
    if (nowMs - lastMs > QUIET_MS) return null;
    if (!held && timesMs.length < RECURRING.times) return null;
    // Without a request that was broken off, a firewall could have closed them.
    const onDevice =
        held?.place === "device" || line.renewals.some((one) => one.aborted);
    return {
        ...outageOf(hosts, held?.startMs ?? firstMs, lastMs + intervalMs),
        kind: "interface-changes",
        symptom: "unsteady",
        cause: "connection",
        ...(onDevice && { cause: "local", place: "device" }),
        evidence: null,
    };
};
