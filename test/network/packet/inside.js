// Runs in the link's namespace: the wire, its hosts and the site.
import { once } from "node:events";
import { makeCertificate } from "../certificate.js";
import { seededRandom } from "../random.js";
import { startSite } from "../site.js";
import { serveHost } from "./serve-host.js";
import { startWire } from "./wire.js";

const MAX_LIFE_MS = 3_600_000;

// A plain exit would wait for the blocked read of the device.
const end = () => process.kill(process.pid, "SIGKILL");
process.on("disconnect", end);
process.on("uncaughtException", (error) => {
    console.error(error);
    end();
});
setTimeout(end, MAX_LIFE_MS);

const [{ hosts, config, folder, seed }] = await once(process, "message");
const wire = startWire(Number(process.env.TUN_FD), hosts, seededRandom(seed));
const pem = makeCertificate();
const requests = [];
for (const host of hosts) {
    const random = seededRandom(1000 * seed + host.number);
    await serveHost(host, pem, random, (request) => requests.push(request));
}
const site = await startSite({ config, folder });

const COMMANDS = {
    set(place, conditions) {
        wire.set(place, conditions);
        return Date.now();
    },
    requestsTo: (name) => requests.filter((request) => request.name === name),
};
process.on("message", ([command, ...args]) =>
    process.send(COMMANDS[command](...args)),
);
process.send(site.url);
