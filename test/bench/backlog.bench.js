import { expect, test } from "vitest";
import { exportJson } from "../e2e/exports.js";
import { runInPage } from "../e2e/in-page.js";
import { onLink } from "../e2e/on-link.js";
import { sleep } from "../e2e/world.js";
import { INTERNET_HOSTS, LOAD_HOST, urlOf } from "../network/packet/hosts.js";
import { median, quantile } from "./figures.js";
import { missedRounds, roundsDuring } from "./stage.js";

const MEASURE_MS = 50_000;
const PAYLOADS = 200;
/** Without habits of their own, so that any lateness is the line's. */
const HOSTS = INTERNET_HOSTS.map((host) => ({
    ...host,
    thinkMs: [0, 0],
    slowShare: 0,
}));

async function errorsOn(page) {
    await sleep(8000);
    const rounds = await roundsDuring(page, () => sleep(MEASURE_MS));
    const errorsMs = rounds.flatMap(({ samples }) =>
        HOSTS.map(
            (host) =>
                (samples[urlOf(host)]?.latencyMs ?? Infinity) -
                host.roundTripMs,
        ),
    );
    return {
        medianErrorMs: median(errorsMs),
        p95ErrorMs: quantile(errorsMs, 0.95),
        p99ErrorMs: quantile(errorsMs, 0.99),
        missedRounds: missedRounds(rounds, HOSTS.length),
    };
}

test.for([
    { down: 5, up: 1 },
    { down: 20, up: 5 },
])("the probes while a backlog of metrics leaves at $down/$up Mbit/s", (mbps) =>
    onLink(
        {
            hosts: [...HOSTS, LOAD_HOST],
            config: { site: "Bench", metricsUrl: "https://load.test/write" },
        },
        async ({ link, open }) => {
            await link.set("provider", { mbps, bufferMs: 400 });
            const page = await open();
            const add = (count) =>
                runInPage(page, "test/e2e/fill-outbox.js", "addBacklog", count);
            const idle = await errorsOn(page);
            await add(PAYLOADS);
            await page.reload();
            const backlog = await errorsOn(page);
            const waiting = await add(0);
            console.table({ idle, backlog: { ...backlog, waiting } });

            expect.soft(waiting).toBeGreaterThan(0);
            expect.soft(waiting).toBeLessThan(PAYLOADS - 20);
            expect.soft(backlog.missedRounds).toBe(0);
            expect
                .soft(backlog.medianErrorMs)
                .toBeLessThan(idle.medianErrorMs + 1);
            expect.soft(backlog.p95ErrorMs).toBeLessThan(idle.p95ErrorMs + 10);
            expect.soft(backlog.p99ErrorMs).toBeLessThan(idle.p99ErrorMs + 10);
            expect((await exportJson(page)).incidents).toEqual([]);
        },
    ),
);
