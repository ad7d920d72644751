// A path that loses large packets stops every new HTTPS connection, since a handshake
// has them, and spares the small probes on open ones. So this sends something large over
// an open connection, just after something small has passed.
import type { CheckOutcome } from "../../model/check-up";
import type { BlockageState } from "../../model/measurement";
import { operatorOf } from "../../model/operator";
import type { Target } from "../../model/target";
import type { Cancel } from "../time/clock";
import type { HostView, ProbeIo } from "../worker/probe-io";
import { reportBlockage } from "./report-blockage";
import { plainUrl } from "./rival-urls";
import { showsLife } from "./signs-of-life";
import { randomLabel, readOnce, tryOnce } from "./try-once";

/** Enough for a full packet even after compression, and less than servers allow an address. */
const PADDING_LENGTH = 3000;
const DOWNLOAD_BYTES = 4000;
const WAIT_MS = { small: 2000, doubt: 1000, large: 3500 };
/** A pass is believed for this long, and a fault is tried again after this long. */
const AGAIN_MS = { passed: 60_000, vanished: 10_000 };
/** One server may simply sit on a long address. */
const UPLOAD_HOSTS = 2;

type Outcome = CheckOutcome<"large-packets">;
/** Sends something small or large one way. */
type Way = (large: boolean, waitMs: number) => Promise<Outcome>;

export class LargePacketCheck {
    downloadUrl: string | undefined;
    /** Whether hosts may be asked over plain HTTP. */
    plainHttp = false;
    /** The ways on which they vanished. Those connections are stuck, so no others are spent. */
    private blocked: Way[] = [];
    /** They have vanished, and none has passed since. */
    found = false;
    /** One vanished in the last try, which then settled nothing. */
    private doubted = false;
    private running: Promise<Outcome> | null = null;
    private turn = 0;
    private passedMs = -Infinity;
    private cancel: Cancel | undefined;

    constructor(
        private readonly io: ProbeIo,
        private readonly hosts: () => readonly HostView[],
    ) {}

    /** Whether they may be what stops new connections. A recent pass is believed, until an outage may have changed the path. */
    async mayVanish(): Promise<boolean> {
        const { clock, silence } = this.io;
        const dueMs = clock.monotonicMs() - AGAIN_MS.passed;
        if (this.passedMs <= Math.max(dueMs, silence.outageEndMs))
            await this.run();
        return this.found || this.doubted;
    }

    run(): Promise<Outcome> {
        return (this.running ??= this.decideAndReport().finally(
            () => (this.running = null),
        ));
    }

    /** They vanished before measuring stopped. */
    resume(): void {
        this.found = true;
        void this.run();
    }

    stop(): void {
        this.cancel?.();
        this.blocked = [];
        this.found = false;
    }

    private async decideAndReport(): Promise<Outcome> {
        const { clock, watch, time } = this.io;
        const startMs = time.now();
        let told = this.found;
        const report = (state: BlockageState): void => {
            told = true;
            reportBlockage(this.io, "large-packets", state, startMs);
        };
        this.cancel?.();
        const outcome =
            (await watch.guard(() => this.decide(() => report("suspected")))) ??
            "unclear";
        if (outcome === "pass") this.passedMs = clock.monotonicMs();
        this.found =
            outcome === "vanish" || (this.found && outcome === "unclear");
        this.doubted = told && outcome === "unclear";
        if (outcome === "vanish") report("found");
        else this.blocked = [];
        if (this.found)
            this.cancel = clock.after(AGAIN_MS.vanished, () => void this.run());
        else if (told) report("gone");
        return outcome;
    }

    private async decide(suspect: () => void): Promise<Outcome> {
        if (this.blocked.length === 0) {
            const attempt = async (way: Way): Promise<Outcome> => {
                if ((await way(false, WAIT_MS.small)) !== "pass")
                    return "unclear";
                const endDoubt = this.io.clock.after(WAIT_MS.doubt, suspect);
                return way(true, WAIT_MS.large).finally(endDoubt);
            };
            const directions = await Promise.all(
                [this.downloads(), this.uploads()].map(async (ways) => {
                    let outcome: Outcome =
                        ways.length > 0 ? "vanish" : "unclear";
                    for (const way of ways) {
                        const own = await attempt(way);
                        if (own !== "vanish") outcome = own;
                        if (own === "pass") break;
                    }
                    return { ways, outcome };
                }),
            );
            this.blocked = directions.flatMap(({ ways, outcome }) =>
                outcome === "vanish" ? ways : [],
            );
            if (this.blocked.length === 0)
                return directions.some(({ outcome }) => outcome === "pass")
                    ? "pass"
                    : "unclear";
        }
        const startMs = this.io.clock.monotonicMs();
        const again = await Promise.all(
            this.blocked.map((way) => way(true, WAIT_MS.large)),
        );
        if (again.includes("pass")) return "pass";
        // The control: small probes were answered all the while, or a small request passes now.
        const { answeredMs, outageEndMs, silent } = this.io.silence;
        const steady =
            (this.found || outageEndMs < startMs) &&
            answeredMs > startMs + (silent ? WAIT_MS.doubt : -WAIT_MS.large);
        return steady ||
            (await this.blocked[0]?.(false, WAIT_MS.small)) === "pass"
            ? "vanish"
            : "unclear";
    }

    private downloads(): Way[] {
        const url = this.downloadUrl;
        if (!url?.includes("{bytes}")) return [];
        return [
            async (large, waitMs) => {
                const bytes = large ? DOWNLOAD_BYTES : 1;
                const text = await readOnce(
                    this.io,
                    url.replaceAll("{bytes}", String(bytes)),
                    waitMs,
                );
                if (text === null) return "vanish";
                return text.length * 4 >= bytes ? "pass" : "unclear";
            },
        ];
    }

    private uploads(): Way[] {
        // One host must be left as the control.
        const open = oneEach(
            this.hosts().filter(({ answering }) => answering),
        ).slice(1);
        return (
            open.length > 0 ? open.slice(-UPLOAD_HOSTS) : this.plainHosts()
        ).map((target) => async (large, waitMs) => {
            const ending = await tryOnce(
                this.io,
                large ? padded(target.url) : target.url,
                waitMs,
                target,
            );
            if (!ending) return "vanish";
            return ending.outcome === "answered" ? "pass" : "unclear";
        });
    }

    /** Once the open connections are gone, only plain HTTP gets as far as a request. A browser refuses it for some hosts, so they take turns. */
    private plainHosts(): Target[] {
        const secure = oneEach(this.plainHttp ? this.hosts() : []).filter(
            ({ url }) => showsLife(url),
        );
        const first = this.turn++ % secure.length;
        return [...secure.slice(first), ...secure.slice(0, first)]
            .slice(0, UPLOAD_HOSTS)
            .map((target) => ({ ...target, url: plainUrl(target.url) }));
    }
}

/** One host of each operator. */
const oneEach = (hosts: readonly HostView[]): Target[] => [
    ...new Map(
        hosts.map(({ target }) => [operatorOf(target.url), target]),
    ).values(),
];

function padded(address: string): string {
    const url = new URL(address);
    let padding = "";
    while (padding.length < PADDING_LENGTH) padding += randomLabel();
    url.search += `${url.search ? "&" : ""}netwatch-padding=${padding}`;
    return url.href;
}
