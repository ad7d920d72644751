// One kind of traffic gets nowhere while the rest does: such as one IP family.
// The worker's checks decide that. Hosts that fail meanwhile are not to blame.
import type { Check } from "../../model/measurement";
import type { KnownBlockage, Stream } from "../types";
import { targetsOf } from "./reading";

/** A check that says no more for this long was called off. */
const SILENT_MS = { suspected: 20_000, found: 45_000 };
/** A check starts only once a host has failed twice. */
const LAG_ROUNDS = 3;

export function followBlockages(
    { line, hosts, nowMs, intervalMs }: Stream,
    checks: readonly Check[],
): void {
    const known = new Map(line.blockages.map((one) => [one.finding, one]));
    const end = ({ finding, found, startMs }: KnownBlockage): void => {
        known.delete(finding);
        const recovery = { startMs, endMs: nowMs, hosts: targetsOf(hosts) };
        if (found && finding !== "udp") line.recoveries.push(recovery);
    };
    for (const check of checks.filter((one) => one.kind === "blockage")) {
        const { finding, state, startMs } = check;
        const before = known.get(finding);
        if (state !== "gone")
            known.set(finding, {
                finding,
                found: state === "found" || !!before?.found,
                startMs: before?.startMs ?? startMs - LAG_ROUNDS * intervalMs,
                endMs: nowMs,
                checkedMs: startMs,
                heardMs: nowMs,
            });
        else if (before) end(before);
    }
    for (const one of known.values())
        if (nowMs - one.heardMs > SILENT_MS[one.found ? "found" : "suspected"])
            end(one);
        else known.set(one.finding, { ...one, endMs: nowMs });
    line.blockages = [...known.values()];
}
