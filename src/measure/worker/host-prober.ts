import { CONFIG } from "../../model/config";
import type { Probe } from "../../model/measurement";
import type { Timing } from "../../model/plan";
import type { Sample } from "../../model/sample";
import { isInternet, isWitness, type Target } from "../../model/target";
import { SLOWEST_REFUSAL_MS } from "../checks/refusal-proof";
import { probe } from "../requests/probe";
import type { PooledRequest } from "../requests/request-pool";
import { BackOff } from "./back-off";
import type { HostView, ProbeIo } from "./probe-io";
import { RefusalWitness } from "./refusal-witness";
import { IDLE_MS, SetUpGuess } from "./set-up-guess";
import type { Turn } from "./tick";
import { WarmUp } from "./warm-up";

interface Attempt {
    readonly sample: Sample;
    /** Whether it paid for a new connection. Known once it has ended. */
    readonly setUp: Promise<boolean>;
    /** Reports it as its host's turn in a round. */
    readonly claim: (turn: Probe["turn"]) => void;
}

/** With the ordinary probes, this stays below the browser's 6 connections to a host. */
const MAX_EXTRAS = 2;

/** Takes one host's samples, and knows when a request must not count as one. */
export class HostProber {
    readonly warmUp: WarmUp;
    answering = false;

    /** Goes up whenever the requests in flight stop being valid. */
    private epoch = 0;
    private lastSentMs = -Infinity;
    private extras = 0;
    private failures = 0;
    private readonly backOff = new BackOff();
    private readonly guess = new SetUpGuess();
    readonly refusals: RefusalWitness;
    answeredMs = -Infinity;
    blocked = false;

    constructor(
        public target: Target,
        public reached: boolean,
        private readonly io: ProbeIo,
    ) {
        this.refusals = new RefusalWitness(target, io);
        this.warmUp = new WarmUp(() => this.send(), io.clock);
    }

    /** Whether its answers come from the internet. */
    get watched(): boolean {
        return isInternet(this.target) && !this.blocked;
    }

    get failing(): boolean {
        return this.failures >= CONFIG.downStreak - 1;
    }

    get times(): HostView["times"] {
        return this.guess;
    }

    get showsLatency(): boolean {
        return this.refusals.shows !== "life";
    }

    /**
     * Drops the requests in flight and asks for a new warm-up. A host that was
     * answering may then stay silent for `graceMs` without being recorded.
     */
    reset(graceMs = 0): void {
        this.epoch++;
        this.networkChanged();
        this.warmUp.reset(this.answering ? graceMs : 0);
        this.io.pool.close(this.target.id);
    }

    networkChanged(): void {
        this.backOff.reset();
        this.refusals.doubt();
    }

    /** Asks at its next turn, if it was being spared. */
    askAgain(): void {
        if (this.spared()) this.lastSentMs = -Infinity;
    }

    /** What it did under the old permission no longer says anything. */
    forget(): void {
        this.reached = false;
        this.refusals.forget();
        this.reset();
    }

    /** Stops for good, even if the round under way still holds a turn for it. */
    retire(): void {
        this.reset();
        this.warmUp.retire();
    }

    /** Resolves to null when the host was not measured in this round. Never rejects. */
    async sample(
        { intervalMs, timeoutMs }: Timing,
        { dueMs, timeMs: roundMs }: Turn,
    ): Promise<Sample | null> {
        const { warmUp, epoch } = this;
        // The next turn is too far off to leave the row empty until then.
        if (warmUp.pending && intervalMs > IDLE_MS) await warmUp.pending;
        if (epoch !== this.epoch || !warmUp.ready(timeoutMs)) return null;

        const startMs = this.io.clock.monotonicMs();
        if (this.spared()) return this.skip(roundMs);
        if (!this.showsLatency) return this.lookForLife(intervalMs);
        // Waiting to see whether a spared host only paid for a connection would hold up every round.
        const rested =
            this.failures >= CONFIG.downStreak && intervalMs < IDLE_MS;
        const idle = !rested && startMs - this.lastSentMs > IDLE_MS;
        const previousMs = this.lastSentMs;
        let attempt = await this.attempt(timeoutMs, idle ? "idle" : "busy");
        if (attempt && (await this.paidForSetUp(attempt, timeoutMs, idle))) {
            // What looked like a handshake may have been a cut. A repeat that outlasts
            // the round's last probe would then put a reply into the time of that cut.
            const late = (): boolean =>
                this.io.clock.monotonicMs() > dueMs + intervalMs + timeoutMs;
            if (late()) return null;
            attempt = await this.attempt(timeoutMs, "open");
            // One that has ended is reported as such, not as waiting.
            if (attempt?.sample.status !== "timeout") await attempt?.setUp;
            if (late()) return null;
        }
        if (!attempt || epoch !== this.epoch) return null;
        this.answering = attempt.sample.status === "ok";
        this.failures = this.answering ? 0 : this.failures + 1;
        if (!this.answering)
            this.backOff.noteFailure(
                this.io.silence.answeredMs > previousMs,
                startMs,
            );
        if (this.failures === CONFIG.downStreak - 1 && this.watched)
            this.io.onHostFailing(this.reached);
        if (this.failures === CONFIG.downStreak) this.io.feed.hurry();
        const sample: Sample = this.reached
            ? attempt.sample
            : { status: "unreached" };
        attempt.claim({ roundMs, sample });
        return sample;
    }

    /** Its times are no latency, so it gets no samples. The search for routers still learns of its silence. */
    private lookForLife(intervalMs: number): Sample | null {
        void this.extra(SLOWEST_REFUSAL_MS);
        const silentMs = this.io.clock.monotonicMs() - this.answeredMs;
        return silentMs > CONFIG.downStreak * intervalMs + SLOWEST_REFUSAL_MS
            ? { status: "timeout" }
            : null;
    }

    /** That it has never answered stays true without asking. */
    private skip(roundMs: number): Sample | null {
        if (this.reached) return null;
        this.io.feed.add({
            type: "unreached",
            hostId: this.target.id,
            roundMs,
        });
        return { status: "unreached" };
    }

    /** One request that nobody else hears of. Resolves to its time, or to null if it failed. */
    async ping(waitMs: number): Promise<number | null> {
        const request = this.send();
        const ending = await this.io.clock.within(request.ended, waitMs, null);
        request.close();
        return ending?.outcome === "answered" ? ending.totalMs : null;
    }

    /** Sends a probe that only the stream hears of. */
    async extra(timeoutMs: number): Promise<void> {
        if (
            this.warmUp.phase !== "warm" ||
            this.extras >= MAX_EXTRAS ||
            this.spared()
        )
            return;
        this.extras++;
        await (
            await this.attempt(timeoutMs, "open")
        )?.setUp;
        this.extras--;
    }

    private async paidForSetUp(
        { sample, setUp }: Attempt,
        timeoutMs: number,
        idle: boolean,
    ): Promise<boolean> {
        if (sample.status !== "timeout") return setUp;
        const graceMs = this.guess.limitMs(timeoutMs, idle) - timeoutMs;
        return (
            this.reached &&
            graceMs > 0 &&
            this.io.clock.within(setUp, graceMs, false)
        );
    }

    /** One request. The feed hears of it, and of its end even after the timeout. */
    private async attempt(
        timeoutMs: number,
        connection: "idle" | "busy" | "open",
    ): Promise<Attempt | null> {
        const { epoch, guess, answering } = this;
        const { clock, watch, feed, time } = this.io;
        const [hostId, sentMs] = [this.target.id, time.now()];
        const request = this.send();
        const sample = await watch.guard(async () => {
            const taken = await probe(request, timeoutMs, clock);
            return taken?.status !== "timeout" ||
                (await watch.network.responds())
                ? taken
                : null;
        });
        if (!sample || epoch !== this.epoch) return null;

        let latest = {
            outcome: "waiting" as Probe["outcome"],
            elapsedMs: timeoutMs,
            setUp: false,
        };
        const report = (turn?: Probe["turn"]): void =>
            feed.addProbe({ hostId, sentMs, turn, ...latest });
        if (sample.status === "timeout") report();
        const setUp = watch
            .guard(() => request.ended)
            .then((ending) => {
                if (!ending || epoch !== this.epoch) {
                    latest.outcome = "void";
                    report();
                    return false;
                }
                const { outcome, totalMs } = ending;
                const idle = connection === "idle";
                const paid =
                    outcome === "answered" &&
                    connection !== "open" &&
                    guess.explains(totalMs, timeoutMs, idle);
                if (outcome === "answered")
                    watch.network.noteAnswer(guess.excessMs(totalMs));
                if (outcome === "refused" && this.reached && this.watched)
                    this.io.silence.noteRefusal(totalMs);
                if (outcome === "abandoned" && answering && this.watched)
                    this.io.onProbeHung();
                if (sample.status === "ok" && !idle) guess.learn(totalMs);
                latest = { outcome, elapsedMs: totalMs, setUp: paid && idle };
                report();
                return paid;
            });
        return {
            sample,
            setUp,
            claim: report,
        };
    }

    private spared(): boolean {
        const { target, reached, lastSentMs, io } = this;
        return this.backOff.spares(
            target.role,
            reached,
            lastSentMs,
            io.clock.monotonicMs(),
        );
    }

    private send(): PooledRequest {
        const sentMs = (this.lastSentMs = this.io.clock.monotonicMs());
        const sent = this.io.pool.send(this.target);
        const request = isWitness(this.target)
            ? this.refusals.hear(sent)
            : sent;
        const onAnswer = (): void => {
            this.reached = true;
            this.answeredMs = this.io.clock.monotonicMs();
            this.backOff.reset();
            if (this.watched)
                this.io.silence.noteAnswer(this.failures > 0, sentMs);
        };
        if (this.watched) this.io.silence.noteSent();
        request.answered.then(onAnswer, () => undefined);
        return request;
    }
}
