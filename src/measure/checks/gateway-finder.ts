import { failed, type Sample } from "../../model/sample";
import type { ProbeIo } from "../worker/probe-io";
import { RARER_ROUTERS, USUAL_ROUTERS } from "./router-addresses";
import { findRouters, type FoundRouter } from "./router-search";

const RETRY_MS = 30_000;
/** Browsers report a change of network whenever their estimate of its speed moves. */
const WIDE_RETRY_MS = 60_000;
const FAILURES_BEFORE_SEARCH = 2;

/** Looks for the router whenever none is known or the known one falls silent. */
export class GatewayFinder {
    /** Whether a search has ended with no answer. */
    searchedInVain = false;
    private failures = FAILURES_BEFORE_SEARCH;
    /** How often the known router has failed while the internet answered. */
    private failuresAlone = 0;
    private nextSearchMs = -Infinity;
    private nextWideMs = -Infinity;
    private newNetwork = true;
    private search: AbortController | null = null;

    constructor(
        private readonly io: ProbeIo,
        private readonly onFound: (routers: readonly FoundRouter[]) => void,
    ) {}

    /** The next search is at once, and tries the rarer addresses too. */
    networkChanged(): void {
        this.nextSearchMs = -Infinity;
        this.newNetwork = true;
    }

    /** Gives up a search under way. The next one starts afresh. */
    reset(): void {
        this.search?.abort();
        this.search = null;
        this.nextWideMs = -Infinity;
        this.networkChanged();
    }

    note(sample: Sample, internetAnswers: boolean): void {
        this.failures = failed(sample) ? this.failures + 1 : 0;
        this.failuresAlone =
            failed(sample) && internetAnswers ? this.failuresAlone + 1 : 0;
        if (this.failuresAlone === FAILURES_BEFORE_SEARCH)
            this.networkChanged();
        if (this.failures > 0) return;
        this.nextSearchMs = -Infinity;
        this.newNetwork = false;
    }

    searchIfDue(): void {
        const nowMs = this.io.clock.monotonicMs();
        if (!this.silent() || this.search || nowMs < this.nextSearchMs) return;
        this.nextSearchMs = nowMs + RETRY_MS;
        const wide = this.newNetwork && nowMs >= this.nextWideMs;
        if (wide) {
            this.newNetwork = false;
            this.nextWideMs = nowMs + WIDE_RETRY_MS;
        }
        const urls = wide
            ? [...USUAL_ROUTERS, ...RARER_ROUTERS]
            : USUAL_ROUTERS;
        void this.searchAmong(urls);
    }

    private silent(): boolean {
        return this.failures >= FAILURES_BEFORE_SEARCH;
    }

    private async searchAmong(urls: readonly string[]): Promise<void> {
        const { signal } = (this.search = new AbortController());
        const routers = await findRouters(this.io, urls, signal);
        if (signal.aborted) return;
        this.search = null;
        if (routers.length === 0) this.searchedInVain = true;
        else if (this.silent()) {
            this.failures = this.failuresAlone = 0;
            this.onFound(routers);
        }
    }
}
