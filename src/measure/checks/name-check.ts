// Open connections hide DNS, so this asks for a name that no cache can hold.
import type { NameOutcome } from "../../model/measurement";
import type { Target } from "../../model/target";
import type { ProbeIo } from "../worker/probe-io";
import { rivalUrls } from "./rival-urls";
import { showsLife, UsualTime } from "./signs-of-life";

const ID = "name check";
/** A first try only raises the question. The second has time for a resolver's own retries. */
const WAIT_MS = { doubt: 1500, first: 4000, second: 7000 };

export class NameCheck {
    private readonly usual = new UsualTime();
    private turn = 0;
    private everDecided = false;

    /** `witnesses` gives the targets whose names can be tried beside the check's own. */
    constructor(
        private readonly io: ProbeIo,
        private readonly url: string,
        private readonly witnesses: () => readonly Target[],
    ) {}

    /** Resolves to whether names work, as far as it can tell. */
    async run(): Promise<boolean> {
        const { clock, time, watch, feed } = this.io;
        const startMs = time.now();
        const report = (outcome: NameOutcome): void => {
            feed.add({
                type: "check",
                kind: "name",
                outcome,
                startMs,
                endMs: time.now(),
            });
            if (outcome !== "resolved") feed.hurry();
        };
        const endDoubt = clock.after(WAIT_MS.doubt, () => report("waiting"));
        const outcome = await watch.guard(() => this.decide());
        endDoubt();
        report(outcome ?? "unclear");
        // The page's own start can spoil the first, which is then worth repeating.
        this.everDecided ||= outcome !== null;
        return this.everDecided && outcome !== "failed";
    }

    /** Tries a new connection while the open ones are silent. */
    async lookForLife(): Promise<void> {
        const { time, feed } = this.io;
        const sentMs = time.now();
        const alive =
            showsLife(this.url) &&
            (await this.reaches(this.freshUrl(), WAIT_MS.second));
        if (alive) feed.add(this.usual.lifeOf(sentMs, time.now()));
    }

    stop(): void {
        this.io.pool.close(ID);
    }

    private async decide(): Promise<NameOutcome> {
        const { time } = this.io;
        const sentMs = time.now();
        if (await this.reaches(this.freshUrl(), WAIT_MS.first)) {
            this.usual.learn(time.now() - sentMs);
            return "resolved";
        }
        const targets = this.witnesses();
        const rivals = rivalUrls(
            targets.map(({ url }) => url),
            this.freshUrl(),
            this.turn++,
        );
        const [own, ...others] = [this.freshUrl(), ...rivals].map((url) =>
            this.reaches(url, WAIT_MS.second),
        );
        if (await own) return "resolved";
        if (others.length === 0) return "unclear";
        // One of them may still be in a cache.
        const reached = (await Promise.all(others)).filter(Boolean).length;
        return reached * 2 < others.length ? "failed" : "operator-down";
    }

    private freshUrl(): string {
        const [random = 0] = crypto.getRandomValues(new BigUint64Array(1));
        return this.url.replace("*", `nw${random.toString(36)}`);
    }

    private async reaches(url: string, waitMs: number): Promise<boolean> {
        const request = this.io.pool.send({
            id: ID,
            name: ID,
            url,
            role: "internet",
            method: "HEAD",
            pinned: false,
        });
        const ending = await this.io.clock.within(request.ended, waitMs, null);
        request.close();
        return ending?.outcome === "answered";
    }
}
