import { startDemoNetwork } from "./demo-network.js";
import { startSite } from "./site.js";

const { config } = await startDemoNetwork(({ label, seconds }) =>
    console.log(`Simulating for ${seconds} s: ${label}`),
);
const site = await startSite({
    config,
    port: Number(process.env.PORT ?? 8080),
});
// A folder of its own keeps the demo's data apart from that of make run.
console.log(`The demo is at ${site.url}demo/ (Ctrl-C stops it)`);
