import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { build } from "vite";

/**
 * Calls an export of a module once for each list of arguments, and gives the results in order.
 * The module is bundled first, since a worker thread cannot load the source's TypeScript.
 */
export async function onAllCores(entry, name, calls) {
    const [{ output }] = await build({
        configFile: false,
        logLevel: "error",
        build: {
            write: false,
            minify: false,
            lib: { entry, formats: ["cjs"] },
            rolldownOptions: { external: /^node:/ },
        },
    });
    const script = `${output[0].code}
        require("node:worker_threads").parentPort.on("message", async function (args) {
            this.postMessage(await exports.${name}(...args));
        });`;
    const results = [];
    let next = 0;
    const work = async () => {
        const worker = new Worker(script, { eval: true });
        try {
            while (next < calls.length) {
                const index = next++;
                worker.postMessage(calls[index]);
                [results[index]] = await once(worker, "message");
            }
        } finally {
            await worker.terminate();
        }
    };
    await Promise.all(Array.from({ length: availableParallelism() }, work));
    return results;
}
