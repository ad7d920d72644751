import type { AppState } from "../../engine/state/app-state";
import type { FromWorker, Measurement, ToWorker } from "../messages";
import type { RelayServer } from "../requests/relay";
import { startProbeWorker } from "./start-worker";

/** The page's handle on the probe worker. */
export class ProbeClient {
    private readonly worker = startProbeWorker();
    private running = false;
    private quick = { router: false, hosts: false };
    private onBeat: (() => void) | undefined;

    constructor(
        onMeasurement: (measurement: Measurement) => void,
        onCrash: () => void,
    ) {
        let relay: Promise<RelayServer> | undefined;
        const loadRelay = (): Promise<RelayServer> =>
            (relay ??= import("./page-relay").then((part) =>
                part.createPageRelay((report) => this.post(report)),
            ));
        if (location.protocol === "https:") loadRelay().catch(onCrash);
        const receive = ({ data }: MessageEvent<FromWorker>): void => {
            if (data.type === "gateway") onMeasurement(data);
            else if (data.type === "beat") this.onBeat?.();
            else if (data.type !== "round" && data.type !== "probes")
                loadRelay().then((server) => server.receive(data), onCrash);
            else if (this.running) onMeasurement(data);
        };
        this.worker.then((worker) => (worker.onmessage = receive), onCrash);
        const changed = (): void => this.post({ type: "network-changed" });
        addEventListener("online", changed);
        const { connection } = navigator as { connection?: EventTarget };
        connection?.addEventListener("change", changed);
    }

    /** Probes the state's hosts, or follows a change in them. */
    run({ timing, checkPlan, hosts }: AppState): void {
        this.running = true;
        this.post({
            type: "run",
            pageUrl: location.origin,
            plan: {
                ...timing,
                ...checkPlan,
                targets: hosts.map(({ target }) => target),
            },
            reachedIds: hosts
                .filter((host) => host.reached)
                .map(({ target }) => target.id),
        });
    }

    stop(): void {
        this.running = false;
        this.quicken(false, false);
        this.post({ type: "stop" });
    }

    quicken(router: boolean, hosts: boolean): void {
        if (router !== this.quick.router)
            this.post({ type: "quick-router", on: router });
        if (hosts !== this.quick.hosts)
            this.post({ type: "quick-hosts", on: hosts });
        this.quick = { router, hosts };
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
        this.worker.then(
            (worker) => worker.postMessage(message),
            () => undefined,
        );
    }
}
