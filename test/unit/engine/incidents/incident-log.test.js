import { expect, test } from "vitest";
import { setPaused } from "../../../../src/engine/state/app-state";
import { mergeIncidents } from "../../../../src/model/incident";
import { TIMEOUT } from "../../builders.js";
import { about, hit, story } from "../scripts.js";

const outage = hit(TIMEOUT, "internet");

test("an outage is one incident, from its first bad sample, with one alarm", () => {
    const told = story()
        .tell(20)
        .tell(60, outage)
        .tell(8, hit(TIMEOUT, "h3"))
        .tell(60);
    expect(told.incidents()).toMatchObject([
        {
            startMs: about(20_000),
            endMs: about(80_000),
            downMs: about(60_000),
            verdict: "isp",
            status: "ended",
            brief: false,
        },
    ]);
    expect(told.incidents()[0].hosts).toHaveLength(22);
    expect(told.alarms).toMatchObject([
        { raised: true },
        { raised: false, startMs: about(20_000), endMs: about(80_000) },
    ]);
});

test.each([
    [20, 1],
    [28, 1],
    [32, 2],
])(
    "trouble that returns after %i s makes %i incident(s), and an alarm for each",
    (calmSeconds, count) => {
        const told = story()
            .tell(20)
            .tell(10, outage)
            .tell(calmSeconds)
            .tell(10, outage)
            .tell(60);
        expect(told.incidents().map(({ downMs }) => downMs)).toEqual(
            Array(count).fill(about(20_000 / count)),
        );
        expect(told.alarms).toHaveLength(2 * count);
    },
);

test("one failed round is a brief drop, with no verdict and no alarm", () => {
    const told = story().tell(20).tell(2, outage).tell(60);
    expect(told.incidents()).toMatchObject([
        {
            startMs: about(20_000),
            endMs: about(22_000),
            brief: true,
            status: "ended",
        },
    ]);
    expect([told.alarms, [...told.causes]]).toEqual([[], []]);
});

test.each([
    [
        "a pause",
        ({ state, player }) => {
            setPaused(state, true);
            player.skip(2000);
            setPaused(state, false);
        },
    ],
    ["sleep", (told) => told.player.skip(3_600_000)],
])("%s cuts an incident short", (_name, stop) => {
    const told = story().tell(20).tell(10, outage);
    stop(told);
    told.tell(60);
    expect(told.incidents()).toMatchObject([
        { endMs: about(29_000, 1000), status: "cut-short" },
    ]);
    const { startMs, endMs, unmeasuredMs } = told.alarms[1];
    expect(endMs - startMs - unmeasuredMs).toEqual(about(9000, 1500));
});

test("an incident that a crash left ongoing reads as cut short", () => {
    const stored = story().tell(20).tell(10, outage).incidents();
    expect(
        [mergeIncidents(stored, []), mergeIncidents(stored, stored)].map(
            ([{ status }]) => status,
        ),
    ).toEqual(["cut-short", "ongoing"]);
});

test("restarting the router during an outage does not shift the blame", () => {
    const told = story()
        .tell(20)
        .tell(20, outage)
        .tell(90, () => TIMEOUT)
        .tell(10);
    expect(told.incidents()).toMatchObject([{ verdict: "isp" }]);
});

test("a service that stays down neither hides nor stretches other incidents", () => {
    const dead = hit(TIMEOUT, "h0");
    const told = story()
        .tell(20)
        .tell(100, dead)
        .tell(60, outage)
        .tell(100, dead)
        .tell(20, hit(TIMEOUT, "h0", "h1"))
        .tell(10, dead);
    expect(told.incidents()).toMatchObject([
        {
            verdict: "service",
            hosts: ["h0"],
            startMs: about(21_000, 2000),
            status: "ongoing",
        },
        { verdict: "isp", startMs: about(120_000), endMs: about(180_000) },
        {
            verdict: "service",
            hosts: ["h1"],
            startMs: about(281_000, 2000),
            endMs: about(299_000, 2000),
        },
    ]);
});

test("drops close together with different causes are logged apart", () => {
    const told = story()
        .tell(20)
        .tell(6, outage)
        .tell(10)
        .tell(20, () => TIMEOUT)
        .tell(10);
    expect(told.incidents()).toMatchObject([
        { verdict: "isp", downMs: about(6000) },
        { verdict: "local", downMs: about(20_000) },
    ]);
});

test("a brief drop that touches two rounds raises no alarm", () => {
    const told = story()
        .tell(20)
        .tell(
            20,
            (_name, _role, _number, timeMs) =>
                Math.abs(timeMs - 30_000) < 900 && TIMEOUT,
        );
    expect([told.incidents(), told.alarms]).toMatchObject([
        [{ brief: true }],
        [],
    ]);
});
