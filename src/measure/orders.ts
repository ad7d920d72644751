import type { ClockReading } from "../model/measurement";
import type { Plan } from "../model/plan";
import type { Status } from "../model/status";

export type LoopOrder =
    /** `clock` is the engine's latest reading, which may be another tab's. */
    | {
          type: "run";
          plan: Plan;
          reachedIds: string[];
          clock: ClockReading | null;
      }
    | { type: "stop" | "network-changed" | "permission-changed" }
    | { type: "quick-router" | "quick-hosts"; on: boolean };

/** What the loop must be told, once it is to follow `status` instead of `before`. Null means not to measure. */
export function ordersFor(
    before: Status | null,
    status: Status | null,
): LoopOrder[] {
    const was = before?.paused ? null : before;
    if (!status || status.paused) return was ? [{ type: "stop" }] : [];
    const { plan, hosts, clock, wishes } = status;
    const orders: LoopOrder[] = [];
    if (plan !== was?.plan)
        orders.push({
            type: "run",
            // The hosts know the address of a gateway that was found.
            plan: { ...plan, targets: hosts.map(({ target }) => target) },
            reachedIds: hosts.flatMap(({ target, reached }) =>
                reached ? target.id : [],
            ),
            clock,
        });
    if (wishes.quickRouter !== !!was?.wishes.quickRouter)
        orders.push({ type: "quick-router", on: wishes.quickRouter });
    if (wishes.quickHosts !== !!was?.wishes.quickHosts)
        orders.push({ type: "quick-hosts", on: wishes.quickHosts });
    return orders;
}
