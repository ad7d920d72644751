import net from "node:net";
import { after, listen } from "./listen.js";

/** A relay that delays every byte, so that handshakes cost round trips too. */
export function startLink(targetPort, roundTripMs) {
    const server = net.createServer({ noDelay: true }, (client) => {
        const upstream = net.connect({
            port: targetPort,
            host: "127.0.0.1",
            noDelay: true,
        });
        // The TCP handshake is instant on loopback, so its round trip is added here.
        const openAtMs = performance.now() + roundTripMs;
        const forward = (from, to) => {
            let queue = Promise.resolve();
            const deliver = (action) => {
                const dueMs =
                    Math.max(performance.now(), openAtMs) + roundTripMs / 2;
                queue = queue
                    .then(
                        () =>
                            new Promise((resolve) =>
                                after(dueMs - performance.now(), resolve),
                            ),
                    )
                    .then(action);
            };
            from.on("data", (data) =>
                deliver(() => to.writable && to.write(data)),
            );
            from.on("close", () => deliver(() => to.destroy()));
            from.on("error", () => from.destroy());
        };
        forward(client, upstream);
        forward(upstream, client);
    });
    return listen(server);
}
