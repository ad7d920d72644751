import type { AppState } from "../core/app-state";
import { createFetchTransport } from "./fetch-transport";
import { localFetchOptions } from "./local-route";
import type { FromWorker, Measurement, ToWorker } from "./messages";
import { RelayServer } from "./relay";

/** The page's handle on the probe worker. */
export class ProbeClient {
    private readonly worker = new Worker(
        new URL("./probe-worker.ts", import.meta.url),
        {
            type: "module",
        },
    );
    private running = false;
    private onBeat: (() => void) | undefined;

    constructor(
        onMeasurement: (measurement: Measurement) => void,
        onCrash: () => void,
    ) {
        const relay = new RelayServer(
            createFetchTransport(localFetchOptions),
            (report) => this.post(report),
        );
        this.worker.onerror = onCrash;
        this.worker.onmessage = ({ data }: MessageEvent<FromWorker>): void => {
            if (data.type === "gateway") onMeasurement(data);
            else if (data.type === "beat") this.onBeat?.();
            else if (data.type !== "round") void relay.receive(data);
            else if (this.running) onMeasurement(data);
        };
        const changed = (): void => this.post({ type: "network-changed" });
        addEventListener("online", changed);
        const { connection } = navigator as { connection?: EventTarget };
        connection?.addEventListener("change", changed);
    }

    /** Probes the state's hosts, or follows a change in them. */
    run({ timing, hosts }: AppState): void {
        this.running = true;
        this.post({
            type: "run",
            plan: { ...timing, targets: hosts.map(({ target }) => target) },
            reachedIds: hosts
                .filter((host) => host.reached)
                .map(({ target }) => target.id),
        });
    }

    stop(): void {
        this.running = false;
        this.post({ type: "stop" });
    }

    /** Lends the worker's timer, which keeps its pace in a hidden tab. */
    everySecond(listener: () => void): void {
        this.onBeat = listener;
        this.post({ type: "start-beat" });
    }

    permissionChanged(): void {
        this.post({ type: "permission-changed" });
    }

    private post(message: ToWorker): void {
        this.worker.postMessage(message);
    }
}
