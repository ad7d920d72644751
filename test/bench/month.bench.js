import { expect, test } from "vitest";
import { scratchFolder } from "../e2e/programs.js";
import { storedStarts } from "../e2e/stored-database.js";
import { button } from "../e2e/world.js";
import { onStage, usedMb } from "./stage.js";

const DAYS = Number(process.env.DAYS ?? 30);
/** The engine judges every round, so with 24 hosts the month would take an hour. */
const HOSTS = 8;
/** Samples are kept in chunks of five minutes, for a week and up to four hours. */
const MOST_CHUNKS = 12 * (7 * 24 + 4);

/** Replaces the clock and the probe worker, and nothing else, so that days pass in seconds. */
function fastForward() {
    let nowMs = Math.floor(Date.now() / 2000) * 2000;
    let probes;
    let targets = [];
    Date.now = () => nowMs;
    // There is no other tab to tell.
    BroadcastChannel.prototype.postMessage = () => {};
    const RealWorker = Worker;
    window.Worker = function (url, options) {
        if (options.name !== "probes") {
            // The history's workers prune by the clock too.
            const source = `import "data:text/javascript,Date.now = () => ${nowMs}"; import "${url}";`;
            const script = new Blob([source], { type: "text/javascript" });
            return new RealWorker(URL.createObjectURL(script), {
                type: "module",
            });
        }
        setTimeout(() => probes.onmessage());
        return (probes = {
            postMessage: ({ plan }) => (targets = plan?.targets ?? targets),
        });
    };

    // Real rounds never come faster than they can be written.
    let written;
    const { transaction } = IDBDatabase.prototype;
    IDBDatabase.prototype.transaction = function (...parameters) {
        const begun = transaction.apply(this, parameters);
        written = new Promise((resolve) => {
            for (const end of ["complete", "abort"])
                begun.addEventListener(end, resolve);
        });
        return begun;
    };

    const sampleOf = (index, minute) => {
        if (minute % 240 < 3 || (index === minute % 7 && minute % 500 < 2))
            return { status: "timeout" };
        const latencyMs =
            10 + 9 * index + Math.random() * 9 + (minute % 360 > 350 ? 300 : 0);
        return { status: "ok", latencyMs: Math.round(latencyMs * 10) / 10 };
    };
    window.liveOneDay = async () => {
        for (let round = 0; round < 23 * 1800; round++) {
            const minute = Math.floor(round / 30) + 5;
            const samples = new Map(
                targets.map(({ id }, index) => [id, sampleOf(index, minute)]),
            );
            const timeMs = nowMs;
            nowMs += 2000;
            const ended = [...samples].map(([hostId, sample], index) => ({
                type: "probe",
                hostId,
                sentMs: timeMs + 40 * index,
                outcome: sample.latencyMs ? "answered" : "abandoned",
                elapsedMs: sample.latencyMs ?? 1000,
                turn: { roundMs: timeMs, sample },
            }));
            const measurements = [
                ...ended,
                {
                    type: "clock",
                    nowMs,
                    setBackMs: 0,
                    online: true,
                    busy: false,
                },
                { type: "round", timeMs, intervalMs: 2000 },
            ];
            probes.onmessage({ data: { type: "measured", measurements } });
            if (round % 450 > 0) continue;
            await new Promise((resolve) => setTimeout(resolve, 5));
            await written;
        }
        // An hour's sleep.
        nowMs += 3_600_000;
    };
}

test("a month of outages, edits and sleeps levels off", () =>
    onStage(
        { hosts: HOSTS, profile: scratchFolder() },
        async ({ context, open }) => {
            await context.addInitScript(fastForward);
            const page = await open();
            const session = await context.newCDPSession(page);
            const days = [];
            for (let day = 1; day <= DAYS; day++) {
                await button(page, "Targets").click();
                await button(page, "Remove").last().click();
                await page.getByLabel("Paste a list").fill(`day${day}.test`);
                await button(page, "Save").click();
                await page.evaluate(() => window.liveOneDay());
                await button(page, "24 h").click();
                await page.waitForFunction(
                    () => !document.querySelector("#hosts").ariaBusy,
                );
                await button(page, "5 min").click();
                for (let pass = 0; pass < 2; pass++)
                    await session.send("HeapProfiler.collectGarbage");
                const { usedSize } = await session.send("Runtime.getHeapUsage");
                const { nodes } = await session.send("Memory.getDOMCounters");
                days.push({
                    day,
                    heapMb: Number((usedSize / 1e6).toFixed(2)),
                    nodes,
                    chunks: (await storedStarts(page, "chunks")).length,
                    storedMb: Number((await usedMb(page)).toFixed(1)),
                });
            }
            console.table(days.filter(({ day }) => day === 1 || day % 5 === 0));
            const [middle, last] = [days[DAYS >> 1], days.at(-1)];
            expect(await page.locator("#incident-count").innerText()).toMatch(
                /\d+\+? incidents/,
            );
            expect.soft(last.heapMb / middle.heapMb).toBeLessThan(1.1);
            expect.soft(last.nodes / middle.nodes).toBeLessThan(1.05);
            for (const { day, chunks, storedMb } of days) {
                expect.soft(chunks).toBeLessThanOrEqual(MOST_CHUNKS);
                expect
                    .soft(storedMb)
                    .toBeLessThanOrEqual(8 * Math.min(day, 7) + 0.2 * day);
            }
        },
    ));
