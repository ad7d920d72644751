// Runs in the browser.
import { openDatabase } from "../../src/history/store/database";
import { Recorder } from "../../src/history/store/recorder";
import { floorTo } from "../../src/history/store/records";
import { DAY_MS, HOUR_MS } from "../../src/model/span";
import { seededRandom } from "../network/random.js";

/**
 * Records `hours` of noisy samples up to `untilAgoMs` ago, with `incidents` in them, and copies of their
 * summaries back to `summaryDays`. The first host has one spike and one failure,
 * at the given times, and nothing is measured during `gap`. With `usualMs`, all hosts are equally far.
 */
export async function seedHistory({
    urls,
    hours,
    untilAgoMs = 600_000,
    summaryDays = 0,
    spikeMs,
    failureMs,
    gap = [0, 0],
    incidents = [],
    router,
    usualMs,
}) {
    const database = await openDatabase("netwatch:/");
    const random = seededRandom(5);
    const series = urls.map((url) => ({
        id: url,
        url,
        name: new URL(url).host,
        role: "internet",
    }));
    if (router)
        series.push({
            id: router,
            url: router,
            name: "router",
            role: "gateway",
        });
    const endMs = Date.now() - untilAgoMs;
    const startMs = floorTo(endMs - hours * HOUR_MS, HOUR_MS);
    const recorder = new Recorder();
    const save = async (store, records) => {
        const transaction = database.transaction(store, "readwrite");
        await Promise.all([
            ...records.map((record) => transaction.store.put(record)),
            transaction.done,
        ]);
    };

    for (let timeMs = startMs; timeMs < endMs; timeMs += 2000) {
        if (timeMs >= gap[0] && timeMs < gap[1]) continue;
        const samples = new Map(
            urls.map((url, index) => [
                url,
                {
                    status: "ok",
                    latencyMs:
                        (usualMs ?? 20 + 9 * index) +
                        Math.min(30, random.exponential(3)),
                },
            ]),
        );
        if (timeMs === floorTo(spikeMs, 2000))
            samples.set(urls[0], { status: "ok", latencyMs: 888 });
        if (timeMs === floorTo(failureMs, 2000))
            samples.set(urls[0], { status: "timeout" });
        if (router)
            samples.set(router, {
                status: "ok",
                latencyMs: 2 + random.exponential(1),
            });
        const during = incidents.find(
            (one) => timeMs >= one.startMs && timeMs < one.endMs,
        );
        for (const url of during ? urls : [])
            samples.set(
                url,
                during.symptom === "down"
                    ? { status: "timeout" }
                    : {
                          status: "ok",
                          latencyMs:
                              samples.get(url).latencyMs +
                              90 +
                              random.exponential(30),
                      },
            );
        recorder.add({ timeMs, intervalMs: 2000, samples }, series);
    }
    const { chunks, digests } = recorder.drain();
    await save("chunks", chunks);
    await save("incidents", incidents);
    await save("digests", digests);
    const older = [];
    for (
        let hourMs = startMs - HOUR_MS;
        hourMs > endMs - summaryDays * DAY_MS;
        hourMs -= HOUR_MS
    ) {
        older.push({ ...digests[0], startMs: hourMs });
    }
    await save("digests", older);
    database.close();
}
