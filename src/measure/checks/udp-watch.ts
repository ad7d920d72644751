// When UDP stops, hosts that speak HTTP/3 hang for a few seconds, and then answer over TCP.

import type { HostView, ProbeIo } from "../worker/probe-io";
import { reportBlockage } from "./report-blockage";

/** The first try lasts until the browser has gone over to TCP. */
const WAIT_MS = { doubt: 600, first: 6000, second: 2500 };

export class UdpWatch {
    /** On some networks UDP never passes, which the check-up tells. */
    private worked = false;
    private lost = false;

    constructor(
        private readonly io: ProbeIo,
        private readonly url: string,
        private readonly hosts: () => readonly HostView[],
    ) {}

    networkChanged(): void {
        this.worked = this.lost;
    }

    /** It was lost before measuring stopped. */
    resume(): void {
        this.worked = this.lost = true;
    }

    /** Resolves to false while UDP is lost. */
    async run(): Promise<boolean> {
        const { clock, time, silence, stun } = this.io;
        const [startMs, wasLost] = [time.now(), this.lost];
        const failing = (): number =>
            this.hosts().filter((host) => host.failing && host.reached).length;
        const hung = new Set<HostView>();
        const suspect = (): void => {
            for (const host of this.hosts())
                if (host.failing && host.reached) hung.add(host);
            if (this.worked && hung.size > 0)
                reportBlockage(this.io, "udp", "suspected", startMs);
        };
        const endDoubt = clock.after(WAIT_MS.doubt, suspect);
        let passes = await stun(this.url, WAIT_MS.first);
        endDoubt();
        const told = wasLost || (this.worked && hung.size > 0);
        // It may have met a drop, so it is tried again once the hosts are back.
        if (!passes && told && !wasLost)
            passes = await stun(this.url, WAIT_MS.second);
        this.worked ||= passes;

        // The control: the hosts that hung answer again, which behind a dead route they would not.
        const back = [...hung].filter(({ answering }) => answering).length;
        this.lost =
            !passes &&
            told &&
            (wasLost ||
                (back * 2 > hung.size &&
                    back > failing() &&
                    silence.returnedMs < clock.monotonicMs() - WAIT_MS.doubt &&
                    !silence.silent));
        if (told)
            reportBlockage(
                this.io,
                "udp",
                this.lost ? "found" : "gone",
                startMs,
            );
        return !this.lost;
    }
}
