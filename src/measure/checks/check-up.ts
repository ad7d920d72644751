// The worker's part of a check-up. It runs here because the open connections are here.
import type { CheckLine, CheckOutcome } from "../../model/check-up";
import type { IpFamily } from "../../model/operator";
import type { HostProber } from "../worker/host-prober";
import type { HostView, ProbeIo } from "../worker/probe-io";
import type { FamilyCheck, FamilyTimes } from "./family-check";
import type { LargePacketCheck } from "./large-packet-check";
import type { NameCheck } from "./name-check";
import { isAnswered, tryOnce } from "./try-once";

const ROUTER_TRIES = 3;
const WAIT_MS = 2500;

export interface CheckUpParts {
    readonly io: ProbeIo;
    readonly router: HostProber | undefined;
    readonly hosts: readonly HostView[];
    readonly names: NameCheck | undefined;
    readonly families: FamilyCheck;
    readonly large: LargePacketCheck;
}

/** Reports each line as soon as it is known. */
export async function runCheckUp(
    parts: CheckUpParts,
    report: (line: CheckLine) => void,
): Promise<void> {
    const { io, hosts, names, families, large } = parts;
    // No line is a fault unless this control passes, and the large packets come after it, since they can stop a connection.
    const online = Promise.all(
        hosts
            .toSorted(
                (a, b) =>
                    Number(b.answering) - Number(a.answering) ||
                    Number(b.reached) - Number(a.reached),
            )
            .slice(0, ROUTER_TRIES)
            .map(({ target }) => tryOnce(io, target.url, WAIT_MS, target)),
    ).then((endings) => endings.some(isAnswered));
    const packets = online.then((passed) => (passed ? large.run() : "unclear"));
    const times = families.read();
    const lines: Promise<CheckLine>[] = [
        routerLine(parts.router, online),
        dnsLine(names, online, packets),
        ...(["ipv4", "ipv6"] as const).map(async (family) =>
            familyLine(family, families, await times, await online),
        ),
        packets.then((outcome) => ({ check: "large-packets", outcome })),
    ];
    await Promise.all(lines.map((line) => line.then(report)));
}

async function routerLine(
    router: HostProber | undefined,
    online: Promise<boolean>,
): Promise<CheckLine> {
    const check = "router";
    if (!router) return { check, outcome: "not-found" };
    const timesMs: number[] = [];
    for (let tries = 0; tries < ROUTER_TRIES; tries++)
        timesMs.push((await router.ping(WAIT_MS)) ?? Infinity);
    const timeMs = Math.min(...timesMs);
    if (timeMs < Infinity)
        return {
            check,
            outcome: "answers",
            ...(router.showsLatency && { timeMs }),
        };
    // The browser may be keeping the page from it.
    if (!router.reached) return { check, outcome: "unreached" };
    return { check, outcome: (await online) ? "page-silent" : "silent" };
}

async function dnsLine(
    names: NameCheck | undefined,
    online: Promise<boolean>,
    packets: Promise<CheckOutcome<"large-packets">>,
): Promise<CheckLine> {
    const check = "dns";
    if (!names) return { check, outcome: "off" };
    const { outcome, lookupMs } = await names.decide(true);
    if (outcome === "resolved" || outcome === "operator-down")
        return { check, outcome: "resolves" };
    if (
        outcome === "unclear" ||
        !(await online) ||
        (await packets) === "vanish"
    )
        return { check, outcome: "unclear" };
    return outcome === "slow"
        ? { check, outcome, timeMs: lookupMs }
        : { check, outcome: "fails" };
}

function familyLine(
    check: IpFamily,
    families: FamilyCheck,
    times: FamilyTimes,
    online: boolean,
): CheckLine {
    if (times[check] === undefined) return { check, outcome: "off" };
    if (times[check] !== null) return { check, outcome: "works" };
    const otherWorks = Object.values(times).some((timeMs) => timeMs !== null);
    const worked = families.worked.has(check);
    if (!otherWorks && !online) return { check, outcome: "unclear" };
    // Without hosts that fail too, it may be only the test address.
    if (
        (otherWorks || (worked && check === "ipv6")) &&
        families.isMissed(check)
    )
        return { check, outcome: "fails" };
    const absent = !worked && (otherWorks || check === "ipv6");
    return { check, outcome: absent ? "absent" : "unclear" };
}
