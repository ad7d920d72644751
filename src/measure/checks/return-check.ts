// After a long cut, all of the browser's attempts to connect to a host wait up to a
// minute to be repeated. A connection under another name shows at once whether its route is back.
import type { HostView, ProbeIo } from "../worker/probe-io";
import { rivalUrls } from "./rival-urls";
import { isAnswered, tryOnce } from "./try-once";

/** Fewer hosts are no route, and after a shorter silence they come back by themselves. */
const SILENT = { hosts: 3, ms: 15_000 };
/** Time for a slow lookup and a handshake. */
const WAIT_MS = 4000;
/** After this many turns in vain, it is not only their old connections. */
const MISSES = 2;

export class ReturnCheck {
    private turn = 0;
    private misses = 0;
    private reportedMs = -Infinity;

    constructor(
        private readonly io: ProbeIo,
        private readonly hosts: () => readonly HostView[],
    ) {}

    /** Resolves to false while several hosts fail and others answer. */
    async run(): Promise<boolean> {
        const { clock, time, feed, silence } = this.io;
        const [startMs, nowMs] = [time.now(), clock.monotonicMs()];
        // One report for each silence: hosts that stay silent after it have a fault after all.
        const failing = this.hosts().filter(
            ({ failing, reached, answeredMs }) =>
                failing && reached && answeredMs > this.reportedMs,
        );
        if (failing.length < SILENT.hosts) {
            this.misses = 0;
            return true;
        }
        const silent = failing.filter(
            ({ answeredMs }) => nowMs - answeredMs > SILENT.ms,
        );
        // A host or two that still answer leave short silences between them.
        const cut = silence.silent && nowMs - silence.answeredMs > WAIT_MS;
        if (silent.length < SILENT.hosts || cut) return false;
        // Each attempt that hangs holds one of a host's six connections, so they take turns.
        const urls = silent.map(({ target }) => target.url);
        const [first, ...rest] = rivalUrls(urls, null, this.turn++);
        const passes = async (url: string): Promise<boolean> =>
            isAnswered(await tryOnce(this.io, url, WAIT_MS));
        if (!first) return true;
        const back =
            (await passes(first)) &&
            (await Promise.all(rest.map(passes))).includes(true);
        this.misses = back ? 0 : this.misses + 1;
        if (back) this.reportedMs = nowMs;
        if (back || this.misses >= MISSES)
            feed.add({
                type: "check",
                kind: back ? "return" : "no-return",
                startMs,
                endMs: time.now(),
            });
        return back;
    }
}
