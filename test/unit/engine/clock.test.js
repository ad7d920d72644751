import { expect, test } from "vitest";
import { SteadyTime } from "../../../src/measure/time/steady-time";
import { lastedMs } from "../../../src/model/alert";
import { sum } from "../../../src/model/figures/statistics";
import { lengthMs } from "../../../src/model/span";
import { VirtualTime } from "../../network/model/virtual-time.js";
import { TIMEOUT } from "../builders.js";
import { about, hit, scripted } from "./scripts.js";

const NOON_MS = 12 * 3_600_000;

test.each([3_600_000, 5000])(
    "an outage during which the clock is set back %i ms keeps its length",
    async (byMs) => {
        const cut = hit(TIMEOUT, "internet");
        const run = await scripted({ hosts: 8, startMs: NOON_MS })
            .play(20)
            .play(10, cut);
        run.player.time.setClock(-byMs);
        await run.play(10, cut).play(45);
        // It is dated by the clock as that now stands.
        const startMs = NOON_MS + 20_000 - byMs;
        const span = {
            startMs: about(startMs),
            endMs: about(startMs + 20_000),
            downMs: about(20_000),
        };
        expect(run.incidents).toMatchObject([
            { ...span, status: "ended", drops: [{ startMs: span.startMs }] },
        ]);
        expect(run.periods[1]).toMatchObject({ ...span, unmeasuredMs: 0 });
        expect(run.status.lastRound.timeMs).toEqual(
            about(run.player.time.clock.wallMs(), 4000),
        );
    },
);

test("a clock set ahead looks like sleep, and that time is in no length", async () => {
    const cut = hit(TIMEOUT, "internet");
    const run = await scripted({ hosts: 8 }).play(20).play(10, cut);
    run.player.time.setClock(3_600_000);
    await run.play(10, cut).play(45);
    // The seconds in which the connections are warmed again are unmeasured too.
    expect(sum(run.incidents.map(lengthMs))).toEqual(about(15_000, 5000));
    expect(lastedMs(run.periods[1])).toEqual(about(15_000, 5000));
});

test("a worker that takes over goes on from the last reading, whatever the clock now says", () => {
    const time = new VirtualTime(NOON_MS);
    const steady = new SteadyTime(time.clock);
    steady.continueFrom({ nowMs: NOON_MS + 3_600_000, setBackMs: 0 });
    expect([steady.now(), steady.setBackMs]).toEqual([
        NOON_MS + 3_600_000,
        3_600_000,
    ]);
});
