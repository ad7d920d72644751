// A path that loses large packets stops every new HTTPS connection, since a handshake
// has them, and spares the small probes on open ones. So this sends something large over
// an open connection, just after something small has passed.
import type { CheckOutcome } from "../../model/check-up";
import type { BlockageState } from "../../model/measurement";
import { operatorOf } from "../../model/operator";
import type { Cancel } from "../time/clock";
import type { HostView, ProbeIo } from "../worker/probe-io";
import { reportBlockage } from "./report-blockage";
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
    /** The ways on which they vanished. Those connections are stuck, so no others are spent. */
    private blocked: Way[] = [];
    /** They have vanished, and none has passed since. */
    found = false;
    private running: Promise<Outcome> | null = null;
    private passedMs = -Infinity;
    private cancel: Cancel | undefined;

    constructor(
        private readonly io: ProbeIo,
        private readonly hosts: () => readonly HostView[],
    ) {}

    /** Unless it has just passed. */
    async runIfDue(): Promise<Outcome> {
        return this.io.clock.monotonicMs() - this.passedMs < AGAIN_MS.passed
            ? "pass"
            : this.run();
    }

    run(): Promise<Outcome> {
        return (this.running ??= this.decideAndReport().finally(
            () => (this.running = null),
        ));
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
        if (this.found) {
            if (outcome === "vanish") report("found");
            this.cancel = clock.after(AGAIN_MS.vanished, () => void this.run());
        } else {
            if (told) report("gone");
            this.blocked = [];
        }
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
                    let outcome: Outcome = "unclear";
                    for (const way of ways)
                        if ((outcome = await attempt(way)) !== "vanish") break;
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
        // The control: small probes were answered all the while.
        const { answeredMs, returnedMs, silent } = this.io.silence;
        const steady = this.found || (!silent && returnedMs < startMs);
        return steady && answeredMs > startMs - WAIT_MS.large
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
        const answering = this.hosts().filter(({ answering }) => answering);
        const byOperator = new Map(
            answering.map(({ target }) => [operatorOf(target.url), target]),
        );
        // One host must be left as the control.
        return [...byOperator.values()]
            .slice(1)
            .slice(-UPLOAD_HOSTS)
            .map((target) => async (large, waitMs) => {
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
}

function padded(address: string): string {
    const url = new URL(address);
    let padding = "";
    while (padding.length < PADDING_LENGTH) padding += randomLabel();
    url.search += `${url.search ? "&" : ""}netwatch-padding=${padding}`;
    return url.href;
}
