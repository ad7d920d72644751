import { failed, type Sample } from "../../core/sample";
import { DETECTED_GATEWAY } from "../../core/target";
import { within } from "../deadline";
import type { ProbeIo } from "../host-prober";

const CANDIDATES = [
    "192.168.1.1",
    "192.168.0.1",
    "192.168.8.1",
    "10.0.0.1",
].map((address) => `http://${address}/`);
const SEARCH_ID = "gateway search";
const SEARCH_MS = 3000;
const RETRY_MS = 30_000;
const FAILURES_BEFORE_SEARCH = 2;

/** Looks for the router whenever none is known or the known one falls silent. */
export class GatewayFinder {
    /** Whether a search has ended with no answer. */
    searchedInVain = false;
    private failures = FAILURES_BEFORE_SEARCH;
    private nextSearchMs = -Infinity;

    constructor(
        private readonly io: ProbeIo,
        private readonly onFound: (url: string) => void,
    ) {}

    /** Lifts the wait between searches. */
    hurry(): void {
        this.nextSearchMs = -Infinity;
    }

    note(sample: Sample): void {
        this.failures = failed(sample) ? this.failures + 1 : 0;
        if (this.failures === 0) this.hurry();
    }

    searchIfDue(): void {
        const nowMs = this.io.clock.monotonicMs();
        if (!this.silent() || nowMs < this.nextSearchMs) return;
        this.nextSearchMs = nowMs + RETRY_MS;
        void this.search();
    }

    private silent(): boolean {
        return this.failures >= FAILURES_BEFORE_SEARCH;
    }

    private async search(): Promise<void> {
        const attempts = CANDIDATES.map((url) => ({
            url,
            request: this.io.pool.send({
                ...DETECTED_GATEWAY,
                id: SEARCH_ID,
                url,
            }),
        }));
        const first = Promise.any(
            attempts.map(({ url, request }) =>
                request.answered.then(() => url),
            ),
        );
        const url = await within(first, SEARCH_MS, null).catch(() => null);
        for (const { request } of attempts) request.close();
        if (url === null) this.searchedInVain = true;
        else if (this.silent()) this.onFound(url);
    }
}
