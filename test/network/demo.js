import { startDemo } from "./demo/site.js";

const { url } = await startDemo({
    port: Number(process.env.PORT ?? 8080),
    onFault: ({ label }) => console.log(`Simulating: ${label}`),
});
console.log(`The demo is at ${url} (Ctrl-C stops it)`);
