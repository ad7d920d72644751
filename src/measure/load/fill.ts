// Fills one direction of the line, with transfers that grow until the rate levels off.
import { sum } from "../../model/figures/statistics";
import { SYSTEM_CLOCK } from "../time/clock";
import { Throughput } from "./throughput";
import type { Transfer } from "./transfers";

const FIRST_BYTES = 32_000;
const LEAST_BYTES = 8000;
/** Cloudflare refuses larger ones at times. */
const MOST_BYTES = 25_000_000;
/** It refuses those between these two as well. */
const REFUSED_BYTES = { above: 10_000_000, below: 20_000_000 };
/** A transfer can build no more queue than it lasts. */
const TRANSFER_MS = 2000;
const STEP_MS = 250;
/** Browsers open six connections to a host. The last two join only while the rate still rises. */
const STREAMS = { first: 2, usual: 4, most: 6, usualAtMs: 750, mostAtMs: 2500 };
const GROWTH_MS = 4000;
/** An upload that is cut off can only be estimated, so the end does not count. */
const TAIL_MS = 1000;
/** The least time that shows whether the rate has levelled off and a queue has built. */
const LEAST_MS = 5000;
const STALL_MS = 6000;

export interface FillOrder {
    readonly transfer: Transfer;
    readonly durationMs: number;
    readonly budgetBytes: number;
    /** The message for a server that falls silent. */
    readonly stalled: string;
    readonly nowMs: () => number;
    readonly onRate: (mbps: number) => void;
}

/** Times count from the start of the fill. */
export interface Filled {
    readonly fromMs: number;
    readonly toMs: number;
    readonly mbps: number;
    readonly bytes: number;
    readonly capped: boolean;
}

interface Stream {
    /** Asked for or sent, and not yet known to have crossed. */
    owedBytes: number;
    lastMs: number;
    bytesPerMs: number;
}

export class Filler {
    private readonly throughput = new Throughput();
    private readonly streams: Stream[] = [];
    private readonly ending = new AbortController();
    private readonly startMs: number;
    private movedBytes = 0;
    private endMs = Infinity;
    private failure: Error | null = null;

    constructor(private readonly order: FillOrder) {
        this.startMs = order.nowMs();
    }

    async run(): Promise<Filled> {
        const { durationMs, onRate, stalled } = this.order;
        while (!this.ending.signal.aborted) {
            this.grow();
            await SYSTEM_CLOCK.sleep(STEP_MS);
            const nowMs = this.nowMs();
            const silentMs =
                nowMs - Math.max(...this.streams.map(({ lastMs }) => lastMs));
            const over = nowMs >= durationMs;
            if (silentMs > (over ? STALL_MS / 2 : STALL_MS))
                this.fail(new Error(stalled));
            if (over) this.end();
            onRate(
                this.mbps(
                    Math.max(0, nowMs - 1000),
                    Math.min(nowMs, this.endMs),
                ),
            );
        }
        if (this.failure) throw this.failure;
        const fromMs = Math.min(GROWTH_MS, 0.35 * this.endMs);
        const toMs = this.endMs - Math.min(TAIL_MS, 0.1 * this.endMs);
        return {
            fromMs,
            toMs,
            mbps: this.mbps(fromMs, toMs),
            bytes: this.spentBytes(),
            capped: this.endMs < LEAST_MS,
        };
    }

    fail(error: Error): void {
        if (!this.ending.signal.aborted) this.failure = error;
        this.end();
    }

    private end(): void {
        this.endMs = Math.min(this.endMs, this.nowMs());
        this.ending.abort();
    }

    private nowMs(): number {
        return this.order.nowMs() - this.startMs;
    }

    private spentBytes(): number {
        return (
            this.movedBytes +
            sum(this.streams.map(({ owedBytes }) => owedBytes))
        );
    }

    /** A transfer that is still out is taken to go on as its last did, as far as its size allows. */
    private mbps(fromMs: number, toMs: number): number {
        const untilMs = Math.min(this.nowMs(), this.endMs);
        const pending = new Throughput();
        for (const { owedBytes, lastMs, bytesPerMs } of this.streams)
            pending.add(
                Math.min(owedBytes, bytesPerMs * (untilMs - lastMs)),
                lastMs,
                untilMs,
            );
        return this.throughput.mbps(fromMs, toMs) + pending.mbps(fromMs, toMs);
    }

    private grow(): void {
        const nowMs = this.nowMs();
        const rising =
            nowMs >= STREAMS.mostAtMs &&
            nowMs < GROWTH_MS &&
            this.mbps(nowMs - 1000, nowMs) >
                1.25 * this.mbps(nowMs / 2 - 1000, nowMs / 2 - 500);
        const wanted = rising
            ? STREAMS.most
            : nowMs >= STREAMS.usualAtMs
              ? STREAMS.usual
              : STREAMS.first;
        while (this.streams.length < wanted)
            this.runStream().catch((error: Error) => this.fail(error));
    }

    private async runStream(): Promise<void> {
        const { transfer, budgetBytes } = this.order;
        const stream = { owedBytes: 0, lastMs: this.nowMs(), bytesPerMs: 0 };
        this.streams.push(stream);
        for (let bytes = FIRST_BYTES; !this.ending.signal.aborted;) {
            const leftBytes = budgetBytes - this.spentBytes();
            if (leftBytes < LEAST_BYTES) return this.end();
            // Sharing out what is left keeps all streams busy until it is gone.
            bytes = Math.round(
                Math.max(
                    LEAST_BYTES,
                    Math.min(bytes, leftBytes / STREAMS.usual),
                ),
            );
            if (bytes < REFUSED_BYTES.below)
                bytes = Math.min(bytes, REFUSED_BYTES.above);
            const sentMs = this.nowMs();
            stream.owedBytes = bytes;
            await transfer(bytes, this.ending.signal, (moved) =>
                this.count(stream, moved),
            );
            stream.owedBytes = 0;
            stream.bytesPerMs = bytes / Math.max(1, this.nowMs() - sentMs);
            bytes = Math.min(
                MOST_BYTES,
                4 * bytes,
                stream.bytesPerMs * TRANSFER_MS,
            );
        }
    }

    private count(stream: Stream, bytes: number): void {
        if (this.ending.signal.aborted) return;
        const nowMs = this.nowMs();
        this.throughput.add(bytes, stream.lastMs, nowMs);
        this.movedBytes += bytes;
        const unasked = bytes > stream.owedBytes;
        stream.owedBytes = Math.max(0, stream.owedBytes - bytes);
        stream.lastMs = nowMs;
        // A server that picks the size itself has more on its way, perhaps half a second's worth.
        const comingBytes = (500 * this.movedBytes) / Math.max(nowMs, 100);
        if (unasked && this.spentBytes() + comingBytes > this.order.budgetBytes)
            this.end();
    }
}
