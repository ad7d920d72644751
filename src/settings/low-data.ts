import type { Plan } from "../model/plan";
import { isInternet, type Target } from "../model/target";

/**
 * An outage takes five probes to name, so three hosts at this interval need under
 * 30 s. At a longer one, servers close the idle connections, and a new one costs
 * as much as ten probes.
 */
export const LOW_DATA = { hosts: 3, intervalMs: 10_000, nameCheckMs: 180_000 };

/** Of the default targets, these have the shortest answers. */
const isLight = ({ url }: Target): boolean =>
    /\/(generate_204|cdn-cgi\/trace)$/.test(url);

/** Keeps three internet hosts, pinned ones first, and all local ones, which use no data. */
export function lowDataPlan(plan: Plan): Plan {
    const rank = (target: Target): number =>
        target.pinned ? 0 : isLight(target) ? 1 : 2;
    const kept = plan.targets
        .filter(isInternet)
        .sort((a, b) => rank(a) - rank(b))
        .slice(0, LOW_DATA.hosts);
    return {
        ...plan,
        intervalMs: LOW_DATA.intervalMs,
        timeoutMs: Math.min(plan.timeoutMs, LOW_DATA.intervalMs / 2),
        nameCheckMs: LOW_DATA.nameCheckMs,
        targets: plan.targets.filter(
            (target) => !isInternet(target) || kept.includes(target),
        ),
    };
}
