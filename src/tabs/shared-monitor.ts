import {
    acceptAsNormal,
    applyPlan,
    clearSamples,
    createState,
    setGatewayUrl,
    setPaused,
    type AppState,
} from "../engine/state/app-state";
import { CONFIG } from "../model/config";
import { testDuring, withLoadTest } from "../model/load-test";
import { applyRound, probeSteps } from "../engine/judge";
import { ProbeClient } from "../measure/page/probe-client";
import { deploymentName } from "../settings/stored/local-store";
import { randomId } from "../settings/stored/random-id";
import type { SettingsStore } from "../settings/settings-store";
import { seekLeadership } from "./leadership";
import {
    PROTOCOL,
    type SharedEvent,
    type Snapshot,
    type TabMessage,
} from "./messages";
import { StepQueue } from "./step-queue";
import { WakeGate } from "./wake-gate";

type Listener = (change: SharedEvent | Snapshot) => void;

const isMeasured = ({ type }: SharedEvent): boolean =>
    type === "round" || type === "probes";

/** One monitor for all tabs of a deployment. The leader probes; the others mirror it. */
export class SharedMonitor {
    readonly state: AppState;
    readonly probes: ProbeClient;
    leading = false;
    /** When this tab last took the lead. Infinity while it follows. */
    leadingSinceMs = Infinity;
    private readonly listeners = new Set<Listener>();
    private readonly gate = new WakeGate<SharedEvent>(() => performance.now());
    private readonly queue = new StepQueue();
    private outrank: Promise<(() => void) | void> | undefined;
    readonly tabId = randomId();
    private readonly name = `${deploymentName()}:tabs-${PROTOCOL}`;
    private readonly channel = new BroadcastChannel(this.name);

    constructor(
        private readonly settings: SettingsStore,
        private readonly onCrash: () => void,
    ) {
        this.state = createState(settings.plan);
        this.probes = new ProbeClient(
            (report) =>
                this.gate.pass(report).forEach((event) => this.measured(event)),
            onCrash,
        );
        settings.onChange = (): void => this.shareSettings();
    }

    /** With `freshConfig`, this tab's config.json replaces that of older tabs. */
    start(freshConfig: boolean): void {
        const { tabId } = this;
        this.channel.onmessage = ({ data }: MessageEvent<TabMessage>): void =>
            this.receive(data);
        this.post({
            type: "hello",
            tabId,
            deployed: freshConfig ? this.settings.deployed : null,
        });
        seekLeadership(this.name, {
            tabId,
            onChange: (leading) => this.lead(leading),
            everySecond: (listener) => this.probes.everySecond(listener),
        }).catch(this.onCrash);
    }

    /** Not just after this tab was frozen, when another may have taken over. */
    get surelyLeading(): boolean {
        return this.leading && !this.gate.inDoubt;
    }

    /** Listeners are called, in order, after each change has been applied. Returns a function that removes it. */
    listen(listener: Listener): () => void {
        this.listeners.add(listener);
        return () => void this.listeners.delete(listener);
    }

    /** Applies an event here and in every other tab. Only measurements can take a moment. */
    share(event: SharedEvent): void {
        this.post(event);
        this.apply(event);
    }

    /** A round that met a load test is neither drawn nor stored. */
    private measured(event: SharedEvent): void {
        const round = event.type === "round" && event.round;
        if (
            !round ||
            !testDuring(
                this.state.loadTests,
                round.timeMs,
                round.timeMs + round.intervalMs,
            )
        )
            this.share(event);
    }

    private shareSettings(): void {
        const { deployed, choices } = this.settings;
        this.share({ type: "settings", deployed, choices });
    }

    private lead(leading: boolean): void {
        this.queue.finish();
        this.leading = leading;
        this.leadingSinceMs = leading
            ? Math.min(this.leadingSinceMs, Date.now())
            : Infinity;
        if (leading)
            this.outrank ??= import("./older-tabs").then(
                (part) => part.outrankOlderTabs(deploymentName(), this.tabId),
                this.onCrash,
            );
        if (leading) this.sendSnapshot(null);
        else this.post({ type: "hello", tabId: this.tabId, deployed: null });
        this.steerProbes();
    }

    private receive(message: TabMessage): void {
        if (message.type === "hello") {
            if (!this.leading) return;
            if (message.deployed) {
                this.settings.deployed = message.deployed;
                this.shareSettings();
            }
            this.sendSnapshot(message.tabId);
        } else if (message.type === "snapshot") {
            if (this.leading || (message.forTabId ?? this.tabId) !== this.tabId)
                return;
            this.queue.finish();
            Object.assign(this.state, message.state);
            this.settings.adopt(message);
            this.tell(message);
        } else if (!this.leading || !isMeasured(message)) {
            this.apply(message);
        }
    }

    private apply(event: SharedEvent): void {
        const { queue } = this;
        queue.add(this.steps(event), () => this.tell(event));
        // A hidden page's timers are throttled.
        if (
            isMeasured(event) &&
            this.state.hosts.length > CONFIG.fewHosts &&
            !document.hidden
        )
            queue.proceed();
        else queue.finish();
    }

    private *steps(event: SharedEvent): Generator<void> {
        const { state } = this;
        switch (event.type) {
            case "round":
                applyRound(state, event.round);
                break;
            case "probes":
                yield* probeSteps(state, event.batch);
                void this.outrank?.then((announce) => announce?.());
                this.quicken();
                break;
            case "load":
                state.loadTests = withLoadTest(state.loadTests, event.test);
                this.quicken();
                break;
            case "normal":
                acceptAsNormal(state);
                break;
            case "gateway":
                setGatewayUrl(state, event.url);
                break;
            case "pause":
                setPaused(state, event.paused);
                this.steerProbes();
                break;
            case "settings":
                this.settings.adopt(event);
                applyPlan(state, this.settings.plan);
                this.steerProbes();
                break;
            case "storage":
                state.storageFault = event.fault;
                break;
            case "cleared":
                clearSamples(state);
        }
    }

    private tell(change: SharedEvent | Snapshot): void {
        for (const listener of this.listeners) listener(change);
    }

    private quicken(): void {
        const { loadTests, diagnosis } = this.state;
        const test = testDuring(loadTests, Date.now());
        if (this.leading)
            this.probes.quicken(
                (test ? test.running : diagnosis?.quickRouter.on) ?? false,
                test?.running ?? false,
            );
    }

    private steerProbes(): void {
        if (this.leading && !this.state.paused)
            return this.probes.run(this.state);
        this.probes.stop();
        this.gate.reset();
    }

    private sendSnapshot(forTabId: string | null): void {
        // The other tabs have been sent these events, and must not miss what they do.
        this.queue.finish();
        const { deployed, choices } = this.settings;
        this.post({
            type: "snapshot",
            forTabId,
            state: this.state,
            deployed,
            choices,
        });
    }

    private post(message: TabMessage): void {
        this.channel.postMessage(message);
    }
}
