// Open connections hide DNS, so this asks for a name that no cache can hold.
import { median } from "../../model/figures/statistics";
import type { NameOutcome } from "../../model/measurement";
import { familyOf } from "../../model/operator";
import type { HostView, ProbeIo } from "../worker/probe-io";
import type { LargePacketCheck } from "./large-packet-check";
import { freshUrl, RIVALS, rivalUrls } from "./rival-urls";
import { showsLife, UsualTime } from "./signs-of-life";
import { isAnswered, tryOnce } from "./try-once";

/** A first try only raises the question. The second has time for a resolver's own retries. */
const WAIT_MS = { doubt: 1500, first: 4000, second: 7000 };

/** Where connections hang at random, fewer would all do so by chance. */
const OWN_RETRIES = 3;
/** More hosts than renew their connections together. */
const CUT_OFF = { hosts: 8, share: 0.8 };
/** A lookup is slow from this time on, and a check that took this much is worth a second look. */
const SLOW = { lookupMs: 700, checkMs: 1000 };
/** A second look that cleared the resolver is believed for the longest time. One that settled nothing starts at the shortest, and doubles. */
const BELIEVED_MS = { shortest: 20_000, longest: 1_800_000 };
/** TCP, TLS and the request, and one more for a lookup that goes as far as the host. */
const CONNECTION_TRIPS = 4;
/** The browser keeps a name that it has looked up for its time to live, which is seldom longer. */
const CACHED_MS = 300_000;

interface Rival {
    readonly url: string;
    readonly host: HostView | undefined;
}

/** What is left of a new connection's time once its round trips are taken off, at their worst and at their best. */
interface Lookup {
    readonly leastMs: number;
    readonly mostMs: number;
}

interface Decision {
    readonly outcome: NameOutcome;
    readonly lookupMs?: number;
    readonly unsettled?: boolean;
    /** The next check may settle it. */
    readonly again?: boolean;
}

export class NameCheck {
    /** A check that took this long turned out to have met only an uncached name, or a long line. */
    private cleared = { checkMs: 0, untilMs: -Infinity };
    private unsettledLooks = 0;
    private slowMs: number | null = null;
    /** When each rival's lookup was last slow. */
    private readonly slowAtMs = new Map<string, number>();
    private readonly usual = new UsualTime();
    private turn = 0;
    private everDecided = false;
    /** When measuring last began. Connections from before then may have been closed. */
    private readonly sinceMs: number;

    /** `hosts` gives those whose names can be tried beside the check's own. */
    constructor(
        private readonly io: ProbeIo,
        private readonly url: string,
        private readonly hosts: () => readonly HostView[],
        private readonly large: LargePacketCheck,
    ) {
        this.sinceMs = io.clock.monotonicMs();
    }

    /** Resolves to whether names work, as far as it can tell. */
    async run(): Promise<boolean> {
        const { clock, time, watch, feed } = this.io;
        const startMs = time.now();
        const report = (decision: Decision): void => {
            const span = { startMs, endMs: time.now() };
            feed.add({ type: "check", kind: "name", ...decision, ...span });
            if (decision.outcome !== "resolved") feed.hurry();
        };
        const endDoubt = clock.after(WAIT_MS.doubt, () =>
            report({ outcome: this.areCutOff() ? "unclear" : "waiting" }),
        );
        const wasBlocked = this.large.found;
        const decision = await watch.guard(() => this.decide(false));
        endDoubt();
        // A path that loses large packets stops new connections too.
        const blocked =
            (decision?.outcome === "failed" ||
                decision?.outcome === "unclear") &&
            (this.areCutOff() || (await this.large.mayVanish()) || wasBlocked);
        report(decision && !blocked ? decision : { outcome: "unclear" });
        // The page's own start can spoil the first, which is then worth repeating.
        this.everDecided ||= decision !== null;
        const faulty =
            decision?.outcome === "failed" || decision?.outcome === "slow";
        return this.everDecided && !faulty && !decision?.again;
    }

    /** No resolver silences open connections. One that still answers under a name shows that they were not all closed. */
    private areCutOff(): boolean {
        const hosts = this.hosts();
        const silent = hosts.filter(
            ({ answering, answeredMs }) =>
                !answering && answeredMs > this.sinceMs,
        );
        return (
            silent.length >=
                Math.max(CUT_OFF.hosts, CUT_OFF.share * hosts.length) &&
            this.named(({ answering }) => answering).length > 0
        );
    }

    /** Tries a new connection while the open ones are silent. */
    async lookForLife(): Promise<void> {
        const { time, feed } = this.io;
        const sentMs = time.now();
        const alive =
            showsLife(this.url) &&
            (await this.reaches(freshUrl(this.url), WAIT_MS.second));
        if (alive) feed.add(this.usual.lifeOf(sentMs, time.now()));
    }

    /** With `afresh`, nothing that earlier checks found is believed. */
    async decide(afresh: boolean): Promise<Decision> {
        const { time } = this.io;
        const sentMs = time.now();
        if (await this.reaches(freshUrl(this.url), WAIT_MS.first)) {
            this.usual.learn(time.now() - sentMs);
            return this.judgeSpeed(time.now() - sentMs, afresh);
        }
        const rivals = this.rivals();
        const retry = (urls: readonly string[]): Promise<boolean[]> =>
            Promise.all(urls.map((url) => this.reaches(url, WAIT_MS.second)));
        const own = retry(
            Array.from({ length: OWN_RETRIES }, () => freshUrl(this.url)),
        );
        const others = retry(rivals.map(({ url }) => url));
        if ((await own).includes(true))
            return this.judgeSpeed(WAIT_MS.first, afresh);
        const passed = await others;
        // A host whose open connection has fallen silent meanwhile is no control, if there are better ones.
        const anyAnswers = this.named(({ answering }) => answering).length > 0;
        const heard = passed.filter(
            (_, index) => !anyAnswers || rivals[index]?.host?.answering,
        );
        if (heard.length === 0)
            return { outcome: "unclear", again: rivals.length > 0 };
        // One of them may still be in a cache.
        const reached = heard.filter(Boolean).length;
        return {
            outcome: reached * 2 < heard.length ? "failed" : "operator-down",
        };
    }

    /** The check's own name is in no cache, so it may take long. The targets' names are the control. */
    private async judgeSpeed(
        checkMs: number,
        afresh: boolean,
    ): Promise<Decision> {
        const nowMs = this.io.clock.monotonicMs();
        const { cleared } = this;
        const believed = !afresh && nowMs < cleared.untilMs;
        const slowMs = Math.max(
            SLOW.checkMs,
            SLOW.lookupMs + CONNECTION_TRIPS * this.nearestMs(),
        );
        const resolved = (): Decision => ({
            outcome: "resolved",
            unsettled: checkMs >= slowMs && this.unsettledLooks > 0,
        });
        if (
            checkMs < slowMs ||
            (believed && checkMs < cleared.checkMs + SLOW.lookupMs)
        ) {
            // One check that lost a packet must not excuse all that follow.
            cleared.checkMs = Math.min(
                cleared.checkMs,
                (cleared.checkMs + checkMs) / 2,
            );
            this.slowMs = null;
            return resolved();
        }
        const lookups = (
            await Promise.all(this.rivals().map((rival) => this.lookUp(rival)))
        ).flatMap((lookup) => lookup ?? []);
        const most = (some: readonly Lookup[]): boolean =>
            some.length >= 2 && some.length * 2 > lookups.length;
        const slow = lookups.filter(({ leastMs }) => leastMs >= SLOW.lookupMs);
        const quick = most(
            lookups.filter(({ mostMs }) => mostMs < SLOW.lookupMs),
        );
        // With too little to go by, the last finding stands.
        if (most(slow))
            this.slowMs = median(slow.map(({ leastMs }) => leastMs));
        else if (quick) this.slowMs = null;
        if (this.slowMs !== null)
            return { outcome: "slow", lookupMs: this.slowMs };

        const doubtedMs = BELIEVED_MS.shortest * 2 ** this.unsettledLooks;
        this.unsettledLooks = quick ? 0 : this.unsettledLooks + 1;
        this.cleared = {
            checkMs,
            untilMs:
                nowMs +
                Math.min(BELIEVED_MS.longest, quick ? Infinity : doubtedMs),
        };
        return resolved();
    }

    /** Null if it failed, or found its connection still open or its name still in the browser's cache. */
    private async lookUp({ url, host }: Rival): Promise<Lookup | null> {
        if (!host) return null;
        // The control: a request at the same moment, on the host's open connection.
        const [ending, open] = await Promise.all(
            [url, host.target.url].map((one) =>
                tryOnce(this.io, one, WAIT_MS.second),
            ),
        );
        const { times } = host;
        if (
            !open ||
            ending?.outcome !== "answered" ||
            ending.totalMs <= 2 * times.usualMs
        )
            return null;
        const lookup = {
            leastMs:
                ending.totalMs -
                CONNECTION_TRIPS * Math.max(times.slowishMs, open.totalMs),
            mostMs: ending.totalMs - CONNECTION_TRIPS * times.usualMs,
        };
        const nowMs = this.io.clock.monotonicMs();
        if (lookup.leastMs >= SLOW.lookupMs) this.slowAtMs.set(url, nowMs);
        else if (nowMs - (this.slowAtMs.get(url) ?? -Infinity) < CACHED_MS)
            return null;
        return lookup;
    }

    /** The least round trip on this line, or 0 while that is unknown. */
    private nearestMs(): number {
        const ms = Math.min(...this.hosts().map(({ times }) => times.usualMs));
        return ms < Infinity ? ms : 0;
    }

    private named(is: (host: HostView) => boolean): HostView[] {
        return this.hosts().filter(
            (host) => is(host) && !familyOf(host.target.url),
        );
    }

    private rivals(): Rival[] {
        const answering = this.named((host) => host.answering);
        const hosts =
            answering.length > 0
                ? answering
                : this.named((host) => host.reached);
        const nameOf = (url: string): string =>
            new URL(url).hostname.replace(/\.$/, "");
        return rivalUrls(
            hosts.map(({ target }) => target.url),
            freshUrl(this.url),
            // A connection that succeeds stays open, so each look takes other hosts.
            RIVALS * this.turn++,
        ).map((url) => ({
            url,
            host: hosts.find(
                ({ target }) => nameOf(target.url) === nameOf(url),
            ),
        }));
    }

    private async reaches(url: string, waitMs: number): Promise<boolean> {
        return isAnswered(await tryOnce(this.io, url, waitMs));
    }
}
