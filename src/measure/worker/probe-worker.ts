// Probes run here because a worker's timers keep their pace in a hidden tab,
// and its thread is never busy with the page.
import { echo, readText } from "../checks/check-requests";
import { createFetchTransport } from "../requests/fetch-transport";
import { isLocal } from "../requests/local-route";
import type { FromWorker, ToWorker } from "../messages";
import { RelayClient } from "../requests/relay";
import { RoundLoop } from "./round-loop";
import { SYSTEM_CLOCK } from "../requests/transport";

const post = (message: FromWorker): void => self.postMessage(message);
const relay = new RelayClient(post);
let pageUrl = "";
const direct = createFetchTransport();
const loop = new RoundLoop(
    {
        transport: (target, signal) =>
            (pageUrl.startsWith("https:") && isLocal(target)
                ? relay.transport
                : direct)(target, signal),
        readText,
        echo: () => echo(pageUrl),
    },
    SYSTEM_CLOCK,
    {
        onRound: (round) => post({ type: "round", round }),
        onProbes: (batch) =>
            post({
                type: "probes",
                batch: { ...batch, online: navigator.onLine },
            }),
        onGateway: (url) => post({ type: "gateway", url }),
    },
);

self.onmessage = ({ data }: MessageEvent<ToWorker>): void => {
    switch (data.type) {
        case "run":
            pageUrl = data.pageUrl;
            return loop.run(data.plan, data.reachedIds);
        case "stop":
            return loop.stop();
        case "quick-router":
            return loop.extras.router(data.on);
        case "quick-hosts":
            return loop.extras.hosts(data.on);
        case "start-beat":
            return void setInterval(() => post({ type: "beat" }), 1000);
        case "network-changed":
            return loop.networkChanged();
        case "permission-changed":
            return loop.probers.forgetLocalHosts();
        default:
            return relay.receive(data);
    }
};

// The first message tells the page that this script runs.
post({ type: "beat" });
