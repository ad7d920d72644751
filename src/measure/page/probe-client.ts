import type { Measurement } from "../../model/measurement";
import type { Status } from "../../model/status";
import type { FromWorker, ToWorker } from "../messages";
import { ordersFor } from "../orders";
import { createFetchTransport } from "../requests/fetch-transport";
import { localFetchOptions } from "../requests/local-route";
import { RelayServer } from "../requests/relay";
import type { LocalAccess } from "./local-access";
import { startProbeWorker } from "./start-worker";

/** The page's handle on the probe worker. */
export class ProbeClient {
    private readonly worker = startProbeWorker();
    private followed: Status | null = null;
    private onBeat: (() => void) | undefined;

    constructor(
        onMeasured: (measurements: readonly Measurement[]) => void,
        onCrash: () => void,
    ) {
        // It sends the probes that the worker may not send itself. Only an HTTPS page needs it.
        const relay =
            location.protocol === "https:"
                ? new RelayServer(
                      createFetchTransport(localFetchOptions),
                      (report) => this.post(report),
                  )
                : null;
        const receive = ({ data }: MessageEvent<FromWorker>): void => {
            if (data.type === "beat") this.onBeat?.();
            else if (data.type === "measured") onMeasured(data.measurements);
            else void relay?.receive(data);
        };
        this.worker.then((worker) => (worker.onmessage = receive), onCrash);
        this.post({ type: "page", url: location.origin });

        const changed = (): void => this.post({ type: "network-changed" });
        addEventListener("online", changed);
        const { connection } = navigator as { connection?: EventTarget };
        connection?.addEventListener("change", changed);
    }

    /** Measures what the Status asks for, or nothing. */
    follow(status: Status | null): void {
        for (const order of ordersFor(this.followed, status)) this.post(order);
        this.followed = status;
    }

    /** Lends the worker's timer, which keeps its pace in a hidden tab. */
    everySecond(listener: () => void): void {
        this.onBeat = listener;
        this.post({ type: "start-beat" });
    }

    setAccess(access: LocalAccess, changed: boolean): void {
        this.post({ type: "local-access", open: access === "open", changed });
    }

    private post(message: ToWorker): void {
        this.worker.then(
            (worker) => worker.postMessage(message),
            () => undefined,
        );
    }
}
