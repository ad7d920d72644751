import { defineConfig } from "vitest/config";

const E2E = {
    testTimeout: 150_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 15_000, interval: 100 } },
};
/** These judge times, or fill a core, so no other file runs beside them. The rest mostly wait. */
const TIMED = [
    "blame",
    "blame-stories",
    "firefox",
    "history-store",
    "line",
    "live-view",
    "load",
    "long-loss",
    "long-stories",
    "night",
    "sampling",
    "sparkline",
    "tabs",
    "webkit",
].map((name) => `test/e2e/${name}.test.js`);

export default defineConfig({
    test: {
        projects: [
            {
                test: {
                    name: "unit",
                    include: ["test/unit/**/*.test.js"],
                    setupFiles: ["test/unit/setup.js"],
                    pool: "threads",
                    // Files share their imports, and the code that has been optimised.
                    isolate: false,
                    unstubGlobals: true,
                    maxWorkers: 2,
                    testTimeout: 15_000,
                },
            },
            {
                test: {
                    ...E2E,
                    name: "e2e-alone",
                    include: TIMED,
                    fileParallelism: false,
                    // Those on the packet link mostly wait, and three fit on two cores.
                    maxConcurrency: 3,
                    sequence: { groupOrder: 1 },
                },
            },
            {
                test: {
                    ...E2E,
                    name: "e2e-paired",
                    include: ["test/e2e/*.test.js"],
                    exclude: TIMED,
                    maxWorkers: 2,
                    sequence: { groupOrder: 2 },
                },
            },
            {
                test: {
                    name: "bench",
                    include: ["test/bench/*.bench.js"],
                    fileParallelism: false,
                    testTimeout: 45 * 60_000,
                    hookTimeout: 60_000,
                    expect: { poll: { timeout: 15_000 } },
                },
            },
        ],
    },
});
