// One kind of traffic gets nowhere while the rest does: such as one IP family.
// The worker's checks decide that. Hosts that fail meanwhile are not to blame.
import type { Check } from "../../model/measurement";
import type { HostState, KnownBlockage, Stream } from "../types";
import { foundNames } from "./name-service";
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
    const end = (blockage: KnownBlockage): void => {
        const { finding, found, startMs, sparedMs } = blockage;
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
                sparedMs: before?.sparedMs ?? new Map<HostState, number>(),
            });
        else if (before) end(before);
    }
    for (const one of known.values())
        if (nowMs - one.heardMs > SILENT_MS[one.found ? "found" : "suspected"])
            end(one);
    line.blockages = [...known.values()];

    // The lost family may be the one that reaches the resolver, which every host needs.
    const lost = known.get("ipv4") ?? known.get("ipv6");
    if (!lost?.found || !checks.some(foundNames)) return;
    for (const host of hosts.filter((one) => !lost.sparedMs.has(one)))
        if (sentBetween(host.readings, lost.checkedMs).some(isAnswered))
            lost.sparedMs.set(host, nowMs);
}
