import { CONFIG } from "../../model/config";
import { MAX_LOAD_MS } from "../../model/load-test";
import type { Timing } from "../../model/plan";
import { isInternet } from "../../model/target";
import type { ProbeIo } from "./probe-io";
import type { ProberSet } from "./prober-set";
import { quickRouterStepMs } from "./schedule";

/** A load test needs this many probes a second, and no host gets over two extra ones. */
const LOAD_PROBES_PER_S = 6;
const SAME_HOST_MS = 500;

/** Probes between the rounds, which only the stream hears of. Each series stops by itself. */
export class ExtraProbes {
    private readonly series = new Map<string, symbol>();

    constructor(
        private readonly probers: ProberSet,
        private readonly io: ProbeIo,
        /** Null while measuring is stopped. */
        private readonly timing: () => Timing | null,
    ) {}

    /** To place a fault. */
    router(on: boolean): void {
        void this.repeat(
            "router",
            on ? CONFIG.quickRouterMs : 0,
            ({ intervalMs }) => quickRouterStepMs(intervalMs),
            ({ timeoutMs }) => void this.probers.router()?.extra(timeoutMs),
        );
    }

    /** For a load test, which also wants its batches at once. */
    hosts(on: boolean): void {
        const hosts = this.probers
            .all()
            .filter(({ target, answering }) => answering && isInternet(target));
        const missingPerS = ({ intervalMs }: Timing): number =>
            LOAD_PROBES_PER_S - (1000 * hosts.length) / intervalMs;
        const stepMs = (timing: Timing): number =>
            missingPerS(timing) < 1
                ? SAME_HOST_MS / 2
                : Math.max(
                      1000 / missingPerS(timing),
                      SAME_HOST_MS / Math.max(1, hosts.length),
                  );
        let turn = 0;
        void this.repeat("hosts", on ? MAX_LOAD_MS : 0, stepMs, (timing) => {
            this.io.feed.hurry();
            if (missingPerS(timing) >= 1)
                void hosts[turn++ % hosts.length]?.extra(timing.timeoutMs);
        });
    }

    stop(): void {
        this.series.clear();
    }

    private async repeat(
        name: string,
        forMs: number,
        stepMs: (timing: Timing) => number,
        send: (timing: Timing) => void,
    ): Promise<void> {
        const { clock } = this.io;
        const [own, endMs] = [Symbol(), clock.monotonicMs() + forMs];
        this.series.set(name, own);
        for (
            let timing = this.timing();
            timing && forMs > 0;
            timing = this.timing()
        ) {
            await clock.sleep(stepMs(timing));
            if (this.series.get(name) !== own || clock.monotonicMs() > endMs)
                return;
            send(timing);
        }
    }
}
