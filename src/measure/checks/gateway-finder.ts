import { failed, type Sample } from "../../model/sample";
import type { ProbeIo } from "../worker/probe-io";
import { RARER_ROUTERS, USUAL_ROUTERS } from "./router-addresses";
import {
    findRouters,
    type FoundRouter,
    type SearchResult,
} from "./router-search";

const RETRY_MS = 30_000;
/** Browsers report a change of network whenever their estimate of its speed moves. */
const WIDE_RETRY_MS = 60_000;
const FAILURES_BEFORE_SEARCH = 2;
/** The browser is at its busiest as the page starts. So an address that could not prove itself is tried again after these times. */
const SECOND_LOOKS_MS = [3000, 4000, 6000, 15_000, 60_000];

interface SecondLook extends SearchResult {
    readonly dueMs: number;
    readonly number: number;
}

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
    private secondLook: SecondLook | null = null;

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
        this.secondLook = null;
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
        if (this.search) return;
        if (!this.silent() || nowMs < this.nextSearchMs) {
            const look = this.secondLook;
            if (look && nowMs >= look.dueMs) void this.lookAgain(look);
            return;
        }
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
        const result = await this.find(urls);
        if (!result) return;
        // A narrow search that finds nothing comes round again by itself.
        if (result.routers.length > 0 || urls !== USUAL_ROUTERS)
            this.planLook(result, 0);
        if (result.routers.length === 0) this.searchedInVain = true;
        else if (this.silent()) this.adopt(result.routers);
    }

    private async lookAgain({
        routers: [known],
        unproven,
        number,
    }: SecondLook): Promise<void> {
        const result = await this.find([
            ...(known ? [known.url] : []),
            ...unproven,
        ]);
        if (!result) return;
        const found = result.routers.filter(({ url }) => url !== known?.url);
        const routers = [...(known ? [known] : []), ...found].slice(0, 2);
        this.planLook(
            {
                routers,
                unproven: result.unproven.filter((url) => url !== known?.url),
            },
            number + 1,
        );
        // The router that is being watched stays the first. The verdict works out which is the outer.
        if (found.length > 0) this.adopt(routers);
    }

    private planLook(result: SearchResult, number: number): void {
        const waitMs = SECOND_LOOKS_MS[number];
        this.secondLook =
            waitMs && result.unproven.length > 0 && result.routers.length < 2
                ? {
                      ...result,
                      number,
                      dueMs: this.io.clock.monotonicMs() + waitMs,
                  }
                : null;
    }

    /** Null if it was given up. */
    private async find(urls: readonly string[]): Promise<SearchResult | null> {
        const { signal } = (this.search = new AbortController());
        const result = await findRouters(this.io, urls, signal);
        if (signal.aborted) return null;
        this.search = null;
        return result;
    }

    private adopt(routers: readonly FoundRouter[]): void {
        this.failures = this.failuresAlone = 0;
        this.onFound(routers);
    }
}
