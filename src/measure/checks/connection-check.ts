// Hosts whose connections hang soon find ones that work, and then show nothing. New connections still do.
import { quantile } from "../../model/figures/statistics";
import type { Ending } from "../requests/request-pool";
import type { HostView, ProbeIo } from "../worker/probe-io";
import { freshUrl } from "./rival-urls";
import { isAnswered, tryOnce } from "./try-once";

/** The browser makes two attempts at each, so with half of all paths dead only one in four hangs. */
const BATCH = { connections: 12, apartMs: 200, waitMs: 6000 };
/** Once one has hung, batches are this large, so that chance does not end a fault of hours. */
const CONNECTIONS_AFTER_HANG = 24;
/** One batch can pass by chance. After this many it rests, unless several more hosts fail. */
const CLEAN = { batches: 2, restMs: 300_000 };
const SEVERAL = 2;
/** A lookup gets lost now and then. It takes this many hangs, in several batches, to rule that out. */
const OFTEN = { hangs: 4, batches: 2, share: 0.1 };
/** On a lossy or slow line, many are late for each that hangs. On a dead path, this share of the rest is within this of the quickest. */
const PROMPT = { share: 0.75, ms: 700 };
/** What the wait must leave beyond the quickest: for one to have hung at all, and to rule out a SYN that was lost twice. */
const SPARE_MS = { hang: 1000, often: 3000 };

/** What the batches of one search have shown. */
class Tally {
    tried = 0;
    hangs = 0;
    batches = 0;
    anyHung = false;
    resumed = false;
}

export class ConnectionCheck {
    private batchesLeft = 0;
    private rest = { untilMs: -Infinity, failing: 0 };
    private probeHung = false;
    private tally = new Tally();

    /** `url` is the name check's, where each name needs a connection of its own. */
    constructor(
        private readonly io: ProbeIo,
        private readonly url: string,
        private readonly hosts: () => readonly HostView[],
    ) {}

    /** On a short list, one lost probe may be all that the hosts show. */
    noteHang(): void {
        this.probeHung = true;
    }

    /** They hung before measuring stopped, which counts for half of the proof. */
    resume(): void {
        this.batchesLeft = CLEAN.batches;
        this.tally = {
            tried: 0,
            hangs: OFTEN.hangs / 2,
            batches: OFTEN.batches / 2,
            anyHung: true,
            resumed: true,
        };
    }

    /** Resolves to false while it has more to try. */
    async run(): Promise<boolean> {
        const { clock, time, feed, silence } = this.io;
        const startMs = time.now();
        // A few hosts that hang together make a silence too, so it waits for that to end.
        if (silence.silent && this.batchesLeft === 0) return !this.probeHung;
        const resting = startMs < this.rest.untilMs;
        const wanted = resting
            ? this.failing() >= this.rest.failing + SEVERAL
            : this.probeHung || this.failing() >= SEVERAL;
        this.probeHung = false;
        if (this.batchesLeft === 0) {
            if (!wanted) return true;
            this.batchesLeft = CLEAN.batches;
            this.tally = new Tally();
        }
        const { tally } = this;
        const length = tally.anyHung
            ? CONNECTIONS_AFTER_HANG
            : BATCH.connections;
        const endings = await Promise.all(
            Array.from({ length }, async (_, index) => {
                await clock.sleep(index * BATCH.apartMs);
                return tryOnce(this.io, freshUrl(this.url), BATCH.waitMs);
            }),
        );
        const timesMs = endings.filter(isAnswered).map((one) => one.totalMs);
        const spareMs = BATCH.waitMs - Math.min(...timesMs);
        const hangs = spareMs > SPARE_MS.hang ? hangsAmong(endings) : 0;
        tally.tried += length;
        if (hangs > 0) {
            if (spareMs > SPARE_MS.often && arePrompt(timesMs)) {
                tally.hangs += hangs;
                tally.batches++;
            }
            const often =
                tally.batches >= OFTEN.batches &&
                tally.hangs >= Math.max(OFTEN.hangs, OFTEN.share * tally.tried);
            const span = { startMs, endMs: time.now() };
            const { resumed } = tally;
            feed.add({ type: "check", kind: "hang", often, resumed, ...span });
            tally.anyHung = true;
            this.batchesLeft = CLEAN.batches;
        } else this.batchesLeft--;
        const failing = Math.max(
            this.failing(),
            resting ? this.rest.failing : 0,
        );
        this.rest = { untilMs: startMs + CLEAN.restMs, failing };
        return this.batchesLeft === 0;
    }

    private failing(): number {
        return this.hosts().filter((host) => host.failing && host.reached)
            .length;
    }
}

/** The control: others got through, both before and after one that hung. */
const hangsAmong = (endings: readonly (Ending | null)[]): number =>
    endings
        .slice(
            endings.findIndex(isAnswered) + 1,
            Math.max(0, endings.findLastIndex(isAnswered)),
        )
        .filter((ending) => !ending).length;

const arePrompt = (timesMs: readonly number[]): boolean =>
    (quantile(timesMs, PROMPT.share) ?? Infinity) <
    Math.min(...timesMs) + PROMPT.ms;
