import { expect, test } from "vitest";
import { queryRange } from "../../../../src/history/query/query";
import { timeTotals } from "../../../../src/model/figures/time-totals";
import { liveLine } from "../../../../src/ui/live/connection/live-line";
import { liveRows } from "../../../../src/ui/live/hosts/row-model";
import { incident, ok, plan, round, target, TIMEOUT } from "../../builders.js";
import { readerOf } from "../memory-history.js";

const HOSTS = [target("a"), target("b")];
/** An hour at 20 ms, with loss and swings from 10:00 to 20:00, and an outage from 30:00 to 31:00. */
const ROUNDS = Array.from({ length: 1800 }, (_, index) => {
    const lossy = index >= 300 && index < 600;
    const sample =
        index >= 900 && index < 930
            ? TIMEOUT
            : ok(lossy && index % 2 ? 400 : 20);
    return round(2000 * index, HOSTS, [sample, sample], {
        loss: { trials: 2, lost: lossy ? 0.4 : 0 },
    });
});
const OWN = [
    incident(600, 1200, { symptom: "lossy", ownDoing: true }),
    incident(1800, 1860, { ownDoing: true }),
];

test.each([false, true])(
    "one's own doing is drawn, and is in no figure (from summaries: %s)",
    async (quick) => {
        const query = { fromMs: 0, toMs: 3_600_000, columns: 60, quick };
        const all = await queryRange(await readerOf(HOSTS, ROUNDS), query);
        expect([all.lossPercent, all.hosts[0].summary.failed]).toEqual([
            3.3, 30,
        ]);
        const data = await queryRange(
            await readerOf(HOSTS, ROUNDS, OWN),
            query,
        );
        expect(data).toMatchObject({
            lossPercent: 0,
            line: { jitterMs: 0, slices: all.line.slices },
            hosts: HOSTS.map(() => ({
                summary: { failed: 0, latency: { maxMs: 20 } },
            })),
        });
    },
);

test("so it is in the live window", () => {
    const status = {
        plan: plan(HOSTS),
        hosts: HOSTS.map((host) => ({ target: host })),
        rounds: ROUNDS.slice(500, 650),
        lossPercent: 9,
    };
    const rows = liveRows(status, 1_300_000, OWN);
    expect(rows[0].summary.latency.maxMs).toBe(20);
    expect(liveLine(status, rows, 1_300_000, OWN)).toMatchObject({
        line: { jitterMs: 0 },
        lossPercent: null,
    });
});

test("it counts neither as good time nor as bad", () => {
    expect(
        timeTotals(OWN, { startMs: 0, endMs: 3_600_000 }, 3_600_000),
    ).toMatchObject({ leftOutMs: 660_000, downMs: 0, impairedMs: 0 });
});
