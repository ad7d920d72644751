import type { AppState } from "../engine/state/app-state";
import type { AlertEvent } from "../model/alert";
import { testDuring } from "../model/load-test";
import {
    OUTPUT_NAMES,
    type OutputName,
    type OutputSettings,
} from "../settings/config/outputs";
import { Courier, isSettled, type Batch } from "./sender";
import { beat } from "./heartbeat";
import { metricsBatch, MetricsFeed } from "./metrics-feed";
import { CAPACITY, Outbox, type Entry, type Lane } from "./outbox";
import { webhookBatch, type Circumstances } from "./webhook";

/** Each waits for the answer to the one before, so that they never queue up in the uplink. */
const LETTERS_A_TURN = { webhook: 1, metrics: 8 };

/** Runs the outputs for as long as one tab leads. */
export class Dispatcher {
    private readonly outbox = new Outbox({
        onPut: (lane) => this.empty.delete(lane),
        onDropped: (lane, count) =>
            this.noteDropped(lane, count, "the outbox is full"),
    });
    private readonly couriers = {
        webhook: new Courier("webhook"),
        heartbeat: new Courier("heartbeat"),
        metrics: new Courier("metrics"),
    };
    private readonly running = new Set<string>();
    /** Spares the database a look every second. */
    private readonly empty = new Set<Lane>();
    private feed: MetricsFeed | null = null;
    private settings: OutputSettings = {};
    private wasCut = false;

    constructor(
        private readonly state: AppState,
        private readonly mayAct: () => boolean,
        private readonly warn: (text: string) => void,
    ) {}

    async tell(
        event: AlertEvent,
        { webhookUrl }: OutputSettings,
    ): Promise<void> {
        if (!webhookUrl || event.type === "raised") return;
        await this.outbox.put("webhook", [{ ...event, queuedMs: Date.now() }]);
        this.couriers.webhook.hurry(webhookUrl);
    }

    /** `measuring` says that a batch of probes has just come. */
    step(settings: OutputSettings, measuring: boolean): void {
        const { state, outbox, couriers } = this;
        const { webhookUrl, heartbeatUrl, metricsUrl, site = "" } = settings;
        const nowMs = Date.now();
        const line = lineState(state);
        for (const name of OUTPUT_NAMES)
            if (this.settings[`${name}Url`] && !settings[`${name}Url`])
                this.turnOff(name);
        this.settings = settings;
        if (metricsUrl && this.wasCut && line !== "cut")
            couriers.metrics.hurry(metricsUrl);
        this.wasCut = line === "cut";

        if (heartbeatUrl && measuring)
            this.once("heartbeat", () =>
                beat(couriers.heartbeat, heartbeatUrl, nowMs),
            );
        if (webhookUrl)
            this.deliver("webhook", webhookUrl, async () => {
                const { last } = couriers.webhook.results.read(webhookUrl);
                const unreached = !last || last.outcome === "unreached";
                return webhookBatch(
                    await this.waiting("webhook", CAPACITY.webhook),
                    settings,
                    { nowMs, line, unreached },
                );
            });
        if (!metricsUrl) return;
        const feed = (this.feed ??= new MetricsFeed(state, outbox, nowMs));
        this.once("feed", () => feed.step(site, nowMs));
        this.deliver("metrics", metricsUrl, async () =>
            testDuring(state.loadTests, Date.now())
                ? null
                : metricsBatch(await this.waiting("metrics", 10)),
        );
    }

    private async waiting<L extends Lane>(
        lane: L,
        count: number,
    ): Promise<Entry<L>[]> {
        // Marked first, so that a parcel that comes during the look is not missed.
        this.empty.add(lane);
        const entries = await this.outbox.oldest(lane, count);
        if (entries.length > 0) this.empty.delete(lane);
        return entries;
    }

    private deliver(
        lane: Lane,
        address: string,
        next: () => Promise<Batch | null>,
    ): void {
        const courier = this.couriers[lane];
        if (this.empty.has(lane) || !courier.ready(address, Date.now())) return;
        this.once(lane, async () => {
            for (let sent = 0; sent < LETTERS_A_TURN[lane]; sent++) {
                const batch = await next();
                if (
                    !batch ||
                    !this.mayAct() ||
                    this.settings[`${lane}Url`] !== address
                )
                    return;
                const { keys, letter, rest } = batch;
                const { outcome } = await courier.send(address, letter);
                if (!isSettled(outcome)) return;
                if (rest) await this.outbox.shorten(keys[0] ?? 0, rest);
                else await this.outbox.remove(lane, keys);
                if (outcome === "refused")
                    this.noteDropped(
                        lane,
                        keys.length,
                        "the server refused them",
                    );
            }
        });
    }

    private once(job: string, work: () => Promise<void>): void {
        if (this.running.has(job)) return;
        this.running.add(job);
        void work().finally(() => this.running.delete(job));
    }

    private turnOff(name: OutputName): void {
        this.couriers[name].results.forget();
        if (name === "metrics") this.feed = null;
        if (name !== "heartbeat") void this.outbox.clear(name);
    }

    private noteDropped(lane: Lane, count: number, reason: string): void {
        const address = this.settings[`${lane}Url`] ?? "";
        const { results } = this.couriers[lane];
        results.change(address, {
            dropped: results.read(address).dropped + count,
        });
        this.warn(
            `Some ${lane === "webhook" ? "webhook messages" : "metrics"} were dropped, because ${reason}. See Alerts.`,
        );
    }
}

/** After a drop, rounds go on failing while connections catch up. That is no trouble any more. */
function lineState({
    line,
    diagnosis,
    health,
}: AppState): Circumstances["line"] {
    if (line && line.search.openSinceMs !== null) return "cut";
    const cause = diagnosis?.verdict?.cause;
    const failing =
        health.level === "degraded" &&
        health.badRounds > 0 &&
        line?.drops.length === 0;
    return (cause && cause !== "service") || failing ? "troubled" : "well";
}
