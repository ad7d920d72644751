// A sign-in or top-up page cannot answer for an HTTPS host, but does for any plain-HTTP one.
import type { HostState } from "../state/host-state";
import { median } from "../../model/figures/statistics";
import { isInternet } from "../../model/target";
import { commonStartMs, down } from "./drop";
import type { Probe } from "../../core/line/probe";
import type { Stream } from "../stream/stream";
import type { Trouble } from "../../core/line/trouble";

/** A few hosts may be let through, such as those of a payment service. */
const STOPPED_SHARE = 0.85;
/** A host that answers in this share of its usual time is someone nearer. */
const NEARER_SHARE = 0.7;
/** The usual time of a host that has no baseline yet, at the least. */
const NEAREST_MS = 20;

const isSecure = ({ target }: HostState): boolean =>
    target.url.startsWith("https:");

export function findSignInPage(
    all: readonly HostState[],
    { nowMs, intervalMs }: Stream,
): Trouble | null {
    const internet = all.filter(({ target }) => isInternet(target));
    if (!answeredNearby(internet.filter((host) => !isSecure(host))))
        return null;
    const secure = internet.filter(isSecure);
    const stopped = secure.filter((host) => firstUnanswered(host));
    if (stopped.length < Math.max(2, STOPPED_SHARE * secure.length))
        return null;
    const startsMs = stopped.map(
        (host) => firstUnanswered(host)?.sentMs ?? nowMs,
    );
    return {
        ...down(internet, commonStartMs(startsMs, intervalMs), nowMs),
        barrier: "sign-in",
    };
}

/** The page's own answers must not become the hosts' baselines. */
export function unlearnSignInPage(hosts: readonly HostState[]): void {
    for (const host of hosts)
        if (isInternet(host.target) && !isSecure(host))
            host.learner.blockMs = [];
}

function answeredNearby(plain: readonly HostState[]): boolean {
    const shares = plain.flatMap(({ readings, learner }) => {
        const timesMs = readings
            .slice(-3)
            .flatMap(({ probe }) =>
                probe.outcome === "answered" ? probe.elapsedMs : [],
            );
        return timesMs.length > 0
            ? Math.min(...timesMs) / (learner.baseline?.medianMs ?? NEAREST_MS)
            : [];
    });
    return (median(shares) ?? 1) < NEARER_SHARE;
}

function firstUnanswered({ readings }: HostState): Probe | undefined {
    return readings[
        readings.findLastIndex(({ probe }) => probe.outcome === "answered") + 1
    ]?.probe;
}
