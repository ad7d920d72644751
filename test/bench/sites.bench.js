import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { metricsBatch } from "../../src/outputs/metrics-feed";
import { DEFAULT_TARGETS } from "../../src/settings/default-targets";
import { composeFlags, startVictoriaMetrics } from "../e2e/metrics-servers.js";
import { request } from "../e2e/programs.js";
import { simulatedStep } from "../e2e/simulated-site.js";
import { seededRandom } from "../network/random.js";

const [SITES, STEPS, AT_ONCE] = [1000, 120, 8];

/** Cut up as a browser sends it. */
function requestsOf(payload) {
    const batch = metricsBatch([{ key: 0, payload }], "", 0);
    return batch ? [batch.request.body, ...requestsOf(batch.rest)] : [];
}

test("an hour of 1,000 sites into one VictoriaMetrics", async () => {
    const server = await startVictoriaMetrics(composeFlags());
    const random = seededRandom(1);
    const names = [...DEFAULT_TARGETS.map(({ name }) => name), "Local Gateway"];
    const fromMs = Math.floor(Date.now() / 30_000) * 30_000 - 3_690_000;
    const latencyOf = (index) =>
        Math.round(100 + 100 * index + random.between(0, 60)) / 10;
    let [sentBytes, requests, writingMs] = [0, 0, 0];
    for (let step = 0; step < STEPS; step++) {
        const bodies = Array.from({ length: SITES }, (_, site) =>
            simulatedStep(`Branch office ${site}`, fromMs + 30_000 * step, {
                names,
                latencyOf,
                down: random() < 0.002,
            }),
        ).flatMap(requestsOf);
        requests += bodies.length;
        for (const body of bodies) sentBytes += Buffer.byteLength(body);
        // Only the writing is timed.
        const startMs = performance.now();
        await Promise.all(
            Array.from({ length: AT_ONCE }, async () => {
                while (bodies.length > 0) await server.write(bodies.pop());
            }),
        );
        writingMs += performance.now() - startMs;
    }
    const counted = async () => {
        await server.flush();
        const [{ value }] = await server.query("query", {
            query: "sum(sum_over_time(netwatch_target_count[2h]))",
        });
        return Number(value[1]);
    };
    await expect
        .poll(counted, { interval: 1000 })
        .toBe(SITES * STEPS * names.length * 15);
    const { text } = await request(server.port, "/metrics");
    const points = Number(
        /vm_rows_inserted_total{type="influx"} (\d+)/.exec(text)[1],
    );
    const diskBytes = parseInt(
        execFileSync("du", ["-sb", server.folder], { encoding: "utf8" }),
    );
    console.table({
        requestsPerS: Math.round((1000 * requests) / writingMs),
        pointsPerS: Math.round((1000 * points) / writingMs),
        timesRealTime: Math.round(3_600_000 / writingMs),
        sentBytesPerSiteHour: Math.round(sentBytes / SITES),
        diskBytesPerSiteHour: Math.round(diskBytes / SITES),
    });
});
