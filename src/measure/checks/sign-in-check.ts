// A sign-in page stops every HTTPS request, just as an outage does. But it answers any plain-HTTP one.

import type { HostView, ProbeIo } from "../worker/probe-io";
import type { LargePacketCheck } from "./large-packet-check";
import { reportBlockage } from "./report-blockage";
import { plainUrl, rivalUrls } from "./rival-urls";
import { showsLife } from "./signs-of-life";
import { tryOnce } from "./try-once";

const WAIT_MS = 2500;
/** TLS doubles the round trips, so HTTPS must have had the time for as many as a plain answer may take. */
const SECURE_WAIT_MS = 2 * WAIT_MS;
/** A few hosts may be let through, such as those of a payment service. */
const STOPPED_SHARE = 0.85;
/** A browser asks some hosts over HTTPS whatever it is told, so several are tried. */
const TRIED = 4;
/** Connections that died with a change of address hang too, but are given up sooner than this. */
const HANG_MS = 25_000;

export class SignInCheck {
    private found = false;
    private turn = 0;
    private stoppedMs = Infinity;

    /** `controlUrl` is an HTTPS address that is no target. */
    constructor(
        private readonly io: ProbeIo,
        private readonly hosts: () => readonly HostView[],
        private readonly controlUrl: string,
        private readonly large: LargePacketCheck,
    ) {}

    /** Resolves to false while nearly all hosts fail. */
    async run(): Promise<boolean> {
        const startMs = this.io.time.now();
        const secure = this.hosts().filter(({ target }) =>
            showsLife(target.url),
        );
        const failing = secure
            .filter((host) => host.failing)
            .map(({ target }) => target.url);
        const stopped =
            failing.length >= Math.max(2, STOPPED_SHARE * secure.length);
        this.stoppedMs = stopped
            ? Math.min(this.stoppedMs, this.io.clock.monotonicMs())
            : Infinity;
        const first = (TRIED * this.turn++) % failing.length;
        const found =
            stopped &&
            (await this.isAnsweredFor(
                [...failing.slice(first), ...failing.slice(0, first)].slice(
                    0,
                    TRIED,
                ),
            ));
        // A turn can fall on hosts that cannot be asked, so only the hosts' return ends it.
        if (found || (this.found && !stopped))
            reportBlockage(
                this.io,
                "intercepted",
                found ? "found" : "gone",
                startMs,
            );
        this.found = stopped && (found || this.found);
        return !stopped;
    }

    /** HTTPS must fail between two plain answers, or the line has merely come back. */
    private async isAnsweredFor(urls: readonly string[]): Promise<boolean> {
        const plain = urls.map(plainUrl);
        const endings = (
            some: readonly string[],
            waitMs = WAIT_MS,
        ): Promise<unknown[]> =>
            Promise.all(
                some.map(
                    async (url) =>
                        (await tryOnce(this.io, url, waitMs))?.outcome,
                ),
            );
        const plainPasses = async (): Promise<boolean> =>
            (await endings(plain)).filter((one) => one === "answered").length >=
            2;
        if (!(await plainPasses())) return false;
        // After a cut, every connection that was open can be stuck, so new ones are tried too.
        const others = [this.controlUrl, ...rivalUrls(urls, null, 0)];
        const secure = await endings([...urls, ...others], SECURE_WAIT_MS);
        return (
            !secure.includes("answered") &&
            (secure.every((one) => one === "refused") ||
                (await this.hangs())) &&
            plainPasses()
        );
    }

    /** A deep queue lets late answers through, and a path that loses large packets stops handshakes too. */
    private async hangs(): Promise<boolean> {
        const failing = this.hosts().filter((host) => host.failing);
        const sinceMs = Math.max(
            this.stoppedMs,
            ...failing.map(({ answeredMs }) => answeredMs),
        );
        const long = this.io.clock.monotonicMs() - sinceMs > HANG_MS;
        return long && !(await this.large.mayVanish());
    }
}
