// A content blocker can answer in a host's place. Such a host would seem to outlive every outage.

import { median } from "../../model/figures/statistics";
import { isInternet } from "../../model/target";
import type { ProbeIo } from "../worker/probe-io";
import { ProberSet } from "../worker/prober-set";
import { closedPortMs, controlMs } from "./refusal-proof";

/** Only a host this near is looked at, and only if most are this many times as far, or silent. */
const NEAR = { ms: 12, times: 2 };
/** It is blocked if it answers in this share of the router's time. While it alone answers, this much more than that time will do. */
const SOONER = { share: 0.8, slackMs: 2 };
/** Slow Wi-Fi adds this much to the router and to every real host. That is looked into only this often. */
const SLOW = { ms: 100, everyMs: 300_000 };
const PINGS = 5;
const WAIT_MS = 1000;

export class BlockerCheck {
    private wantedMs = -Infinity;

    constructor(
        private readonly io: ProbeIo,
        private readonly probers: ProberSet,
    ) {}

    /** Call after each round. Whether a host has just outrun the router and all the rest. */
    isWanted(): boolean {
        const nowMs = this.io.clock.monotonicMs();
        if (nowMs - this.wantedMs < SLOW.everyMs || !this.isOutrun())
            return false;
        this.wantedMs = nowMs;
        return true;
    }

    private isOutrun(): boolean {
        const router = this.probers.router();
        if (!router || !(router.times.gainedMs > SLOW.ms)) return false;
        const answering = this.probers
            .internet()
            .filter((host) => host.answering);
        const quick = answering.filter(({ times }) => times.gainedMs < SLOW.ms);
        return (
            quick.length > 0 &&
            quick.length * 2 <= answering.length &&
            quick.every(({ times }) => times.usualMs < NEAR.ms)
        );
    }

    /** Resolves to whether it had all that it needs. */
    async run(): Promise<boolean> {
        const hosts = this.probers
            .all()
            .filter(({ target }) => isInternet(target));
        const usualMs = median(hosts.map(({ times }) => times.usualMs)) ?? 0;
        const near = hosts.filter(
            ({ blocked, answering, times }) =>
                blocked || (answering && times.usualMs < NEAR.ms),
        );
        const isAlone = (): boolean =>
            near.length * 2 <= hosts.length &&
            hosts.every((host) => !host.answering || near.includes(host));
        const outrun = this.isOutrun();
        const suspects = near.filter(
            ({ blocked, times }) =>
                blocked ||
                isAlone() ||
                times.usualMs < usualMs / NEAR.times ||
                outrun,
        );
        const [first] = suspects;
        // The first run can come before the hosts' times are known.
        if (!first) return usualMs < Infinity;

        // Nothing is sooner than the browser's own refusal, which also stands in for a missing router.
        const router = this.probers.router();
        const routerMs = Math.max(
            (router && (await closedPortMs(this.io, router.target.url))) ?? 0,
            await controlMs(this.io, first.target.url),
        );
        await Promise.all(
            suspects.map(async (host) => {
                const timesMs: number[] = [];
                while (timesMs.length < PINGS)
                    timesMs.push((await host.ping(WAIT_MS)) ?? Infinity);
                const quickestMs = Math.min(...timesMs);
                // While other hosts answer, a router that is slow just now is a yardstick only if they are slow with it.
                const sooner = isAlone()
                    ? quickestMs < routerMs + SOONER.slackMs
                    : (routerMs < NEAR.ms || outrun) &&
                      quickestMs < SOONER.share * routerMs;
                const blocked =
                    quickestMs < NEAR.ms && (host.blocked || sooner);
                host.blocked = blocked;
                this.io.feed.add({
                    type: "blocked",
                    hostId: host.target.id,
                    blocked,
                });
            }),
        );
        return !!router;
    }
}
