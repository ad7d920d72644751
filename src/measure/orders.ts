import type { Finding } from "../model/fault";
import { type Incident, NEW_NETWORK_MS } from "../model/incident";
import type { ClockReading } from "../model/measurement";
import { UNKNOWN_NETWORK } from "../model/network";
import type { Plan } from "../model/plan";
import type { Status } from "../model/status";

/** What to measure. The hosts know the address of a router that was found. */
interface Subjects {
    plan: Plan;
    reachedIds: string[];
}

export type LoopOrder =
    /** `clock` is the engine's latest reading, which may be another tab's. */
    | ({ type: "run"; clock: ClockReading | null } & Subjects)
    | { type: "stop" | "network-changed" | "read-address" }
    /** A worker that has only ever been paused knows no plan yet. */
    | ({ type: "check-up"; id: string } & Subjects)
    | { type: "resume"; finding: Finding }
    | { type: "forget-findings"; plan: Plan }
    | { type: "find-provider"; address: string; providerUrl: string }
    /** Whether the page may reach the local network, and whether the user has just changed that. */
    | { type: "local-access"; open: boolean; changed: boolean }
    | { type: "quick-router" | "quick-hosts"; on: boolean };

/** What the loop must be told, once it is to follow `status` instead of `before`. Null means not to measure. */
export function ordersFor(
    before: Status | null,
    status: Status | null,
): LoopOrder[] {
    const was = before?.paused ? null : before;
    const orders: LoopOrder[] = [];
    const checkUp = status?.checkUps.at(-1);
    if (
        before &&
        status &&
        checkUp &&
        checkUp.id !== before.checkUps.at(-1)?.id
    )
        orders.push({
            type: "check-up",
            id: checkUp.id,
            ...subjectsOf(status),
        });
    if (!status || status.paused) return was ? [{ type: "stop" }] : orders;
    const { plan, clock, wishes } = status;
    if (plan !== was?.plan)
        orders.push({ type: "run", clock, ...subjectsOf(status) });
    if (wishes.quickRouter !== !!was?.wishes.quickRouter)
        orders.push({ type: "quick-router", on: wishes.quickRouter });
    if (wishes.quickHosts !== !!was?.wishes.quickHosts)
        orders.push({ type: "quick-hosts", on: wishes.quickHosts });
    if (
        wishes.provider &&
        plan.providerUrl &&
        wishes.provider !== was?.wishes.provider
    )
        orders.push({
            type: "find-provider",
            address: wishes.provider,
            providerUrl: plan.providerUrl,
        });
    if (wishes.address && !was?.wishes.address)
        orders.push({ type: "read-address" });
    return orders.concat(findingOrders(was, status));
}

/** A finding goes on across a stop in measuring, but not on another network. */
function findingOrders(was: Status | null, status: Status): LoopOrder[] {
    const { incidents, plan } = status;
    const news = (is: (one: Incident, of: Status) => boolean): Finding[] =>
        incidents.flatMap((one) =>
            one.finding &&
            is(one, status) &&
            !was?.incidents.some((old) => old.id === one.id && is(old, was))
                ? one.finding
                : [],
        );
    if (news(isElsewhere).length > 0)
        return [{ type: "forget-findings", plan }];
    return news(isInterrupted).map((finding) => ({ type: "resume", finding }));
}

const isElsewhere = (
    { status, network }: Incident,
    { networkId }: Status,
): boolean =>
    status !== "ended" &&
    !!networkId &&
    network !== networkId &&
    network !== UNKNOWN_NETWORK;

const isInterrupted = (incident: Incident, status: Status): boolean =>
    incident.status === "cut-short" &&
    !isElsewhere(incident, status) &&
    !!status.clock &&
    status.clock.nowMs - status.clock.setBackMs - incident.endMs <
        NEW_NETWORK_MS;

function subjectsOf({ plan, hosts }: Status): Subjects {
    const found = new Map(hosts.map(({ target }) => [target.id, target]));
    return {
        plan: {
            ...plan,
            targets: plan.targets.map(
                (listed) => found.get(listed.id) ?? listed,
            ),
        },
        reachedIds: hosts.flatMap(({ target, reached }) =>
            reached ? target.id : [],
        ),
    };
}
