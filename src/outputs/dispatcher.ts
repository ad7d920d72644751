import type { AlertEvent } from "../model/alert";
import { testDuring } from "../model/load-test";
import {
    OUTPUT_NAMES,
    type OutputName,
    type OutputSettings,
} from "../settings/config/outputs";
import type { SharedMonitor } from "../tabs/shared-monitor";
import { beat } from "./heartbeat";
import { metricsBatch, MetricsFeed } from "./metrics-feed";
import { CAPACITY, Outbox, type Entry, type Queue } from "./outbox";
import { isSettled, Sender, type Batch } from "./sender";
import { webhookBatch } from "./webhook";

/** Each waits for the answer to the one before, so that they never queue up in the uplink. */
const REQUESTS_A_TURN = { webhook: 1, metrics: 8 };

/** Runs the outputs for as long as one tab leads. */
export class Dispatcher {
    private readonly outbox = new Outbox({
        onPut: (queue) => this.empty.delete(queue),
        onDropped: (queue, count) =>
            this.noteDropped(queue, count, "the outbox is full"),
    });
    private readonly senders = {
        webhook: new Sender("webhook"),
        heartbeat: new Sender("heartbeat"),
        metrics: new Sender("metrics"),
    };
    private readonly running = new Set<string>();
    /** Spares the database a look every second. */
    private readonly empty = new Set<Queue>();
    private feed: MetricsFeed | null = null;
    private settings: OutputSettings = {};
    private wasCut = false;

    constructor(
        private readonly monitor: Pick<
            SharedMonitor,
            "status" | "surelyLeading"
        >,
        private readonly warn: (text: string) => void,
    ) {}

    async tell(
        event: AlertEvent,
        { webhookUrl }: OutputSettings,
    ): Promise<void> {
        if (!webhookUrl || event.type === "raised") return;
        await this.outbox.put("webhook", [{ ...event, queuedMs: Date.now() }]);
        this.senders.webhook.hurry(webhookUrl);
    }

    /** `measuring` says that a batch of probes has just come. */
    step(settings: OutputSettings, measuring: boolean): void {
        const { monitor, outbox, senders } = this;
        const { status } = monitor;
        const { webhookUrl, heartbeatUrl, metricsUrl, site = "" } = settings;
        const nowMs = Date.now();
        const cut = status.phase === "cut";
        for (const name of OUTPUT_NAMES)
            if (this.settings[`${name}Url`] && !settings[`${name}Url`])
                this.turnOff(name);
        this.settings = settings;
        if (metricsUrl && this.wasCut && !cut)
            senders.metrics.hurry(metricsUrl);
        this.wasCut = cut;

        if (heartbeatUrl && measuring)
            this.once("heartbeat", () =>
                beat(senders.heartbeat, heartbeatUrl, nowMs),
            );
        if (webhookUrl)
            this.deliver("webhook", webhookUrl, async () => {
                const { last } = senders.webhook.results.read(webhookUrl);
                const unreached = !last || last.outcome === "unreached";
                return webhookBatch(
                    await this.waiting("webhook", CAPACITY.webhook),
                    settings,
                    { nowMs, status, unreached },
                );
            });
        if (!metricsUrl) return;
        const feed = (this.feed ??= new MetricsFeed(outbox, nowMs));
        this.once("feed", () => feed.step(status, site, nowMs));
        this.deliver("metrics", metricsUrl, async () =>
            testDuring(monitor.status.loadTests, Date.now())
                ? null
                : metricsBatch(await this.waiting("metrics", 10)),
        );
    }

    private async waiting<L extends Queue>(
        queue: L,
        count: number,
    ): Promise<Entry<L>[]> {
        // Marked first, so that a payload that comes during the look is not missed.
        this.empty.add(queue);
        const entries = await this.outbox.oldest(queue, count);
        if (entries.length > 0) this.empty.delete(queue);
        return entries;
    }

    private deliver(
        queue: Queue,
        address: string,
        next: () => Promise<Batch | null>,
    ): void {
        const sender = this.senders[queue];
        if (this.empty.has(queue) || !sender.ready(address, Date.now())) return;
        this.once(queue, async () => {
            for (let sent = 0; sent < REQUESTS_A_TURN[queue]; sent++) {
                const batch = await next();
                if (
                    !batch ||
                    !this.monitor.surelyLeading ||
                    this.settings[`${queue}Url`] !== address
                )
                    return;
                const { keys, request, rest } = batch;
                const { outcome } = await sender.send(address, request);
                if (!isSettled(outcome)) return;
                if (rest) await this.outbox.shorten(keys[0] ?? 0, rest);
                else await this.outbox.remove(queue, keys);
                if (outcome === "refused")
                    this.noteDropped(
                        queue,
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
        this.senders[name].results.forget();
        if (name === "metrics") this.feed = null;
        if (name !== "heartbeat") void this.outbox.clear(name);
    }

    private noteDropped(queue: Queue, count: number, reason: string): void {
        const address = this.settings[`${queue}Url`] ?? "";
        const { results } = this.senders[queue];
        results.change(address, {
            dropped: results.read(address).dropped + count,
        });
        this.warn(
            `Some ${queue === "webhook" ? "webhook messages" : "metrics"} were dropped, because ${reason}. See Alerts.`,
        );
    }
}
