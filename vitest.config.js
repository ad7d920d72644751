import { defineConfig } from "vitest/config";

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
                    name: "e2e",
                    include: ["test/e2e/*.test.js"],
                    // Browsers that compete for cores disturb each other's timing.
                    fileParallelism: false,
                    // Those on the packet link mostly wait, and three fit on two cores.
                    maxConcurrency: 3,
                    testTimeout: 150_000,
                    hookTimeout: 60_000,
                    expect: { poll: { timeout: 15_000, interval: 100 } },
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
