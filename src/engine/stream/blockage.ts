// One kind of traffic gets nowhere while the rest does: such as one IP family.
// The worker's checks decide that. Hosts that fail meanwhile are not to blame.
import type { Check } from "../../model/measurement";
import type { KnownBlockage, Stream } from "../types";
import { isAnswered, sentBetween, targetsOf } from "./reading";

/** A check that says no more for this long was called off. */
const SILENT_MS = { suspected: 20_000, found: 45_000 };
/** A check starts only once a host has failed twice. */
const LAG_ROUNDS = 3;

export function followBlockages(
    { line, hosts, nowMs, intervalMs }: Stream,
    checks: readonly Check[],
): void {
    const known = new Map(line.blockages.map((one) => [one.finding, one]));
    const end = ({
        finding,
        found,
        startMs,
        sparedMs,
    }: KnownBlockage): void => {
        known.delete(finding);
        const hit = hosts.filter((host) => !sparedMs.has(host));
        const recovery = { startMs, endMs: nowMs, hosts: targetsOf(hit) };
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
                checkedMs: startMs,
                heardMs: nowMs,
                sparedMs: before?.sparedMs ?? new Map(),
            });
        else if (before) end(before);
    }
    for (const one of known.values())
        if (nowMs - one.heardMs > SILENT_MS[one.found ? "found" : "suspected"])
            end(one);
    line.blockages = [...known.values()];

    const lost = known.get("ipv4") ?? known.get("ipv6");
    if (!lost?.found) return;
    const names = checks.some(
        (one) => one.kind === "name" && one.outcome === "resolved",
    );
    const working = hosts.filter(({ readings }) =>
        sentBetween(readings, lost.checkedMs).some(isAnswered),
    );
    for (const one of names ? [...working, "names" as const] : working)
        if (!lost.sparedMs.has(one)) lost.sparedMs.set(one, nowMs);
}
