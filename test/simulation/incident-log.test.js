import { expect, test } from "vitest";
import { forgetOldIncidents } from "../../src/engine/incidents/incident-log";
import { mergeIncidents } from "../../src/model/incident";
import { TIMEOUT } from "../unit/builders.js";
import {
    about,
    atProvider,
    hit,
    overTcp,
    scripted,
} from "../unit/engine/scripts.js";

const outage = hit(TIMEOUT, "internet");

test("an outage is one incident, from its first bad sample, with one degraded period", async () => {
    const run = await scripted()
        .play(20)
        .play(60, outage)
        .play(8, hit(TIMEOUT, "h3"))
        .play(60);
    expect(run.incidents).toMatchObject([
        {
            startMs: about(20_000),
            endMs: about(80_000),
            downMs: about(60_000),
            verdict: "isp",
            status: "ended",
            brief: false,
        },
    ]);
    expect(run.incidents[0].hosts).toHaveLength(22);
    expect(run.periods).toMatchObject([
        { open: true },
        { open: false, startMs: about(20_000), endMs: about(80_000) },
    ]);
});

test.each([
    [20, 1],
    [28, 1],
    [32, 2],
])(
    "trouble that returns after %i s makes %i incident(s), and one degraded period for each",
    async (calmSeconds, count) => {
        const run = await scripted()
            .play(20)
            .play(10, outage)
            .play(calmSeconds)
            .play(10, outage)
            .play(60);
        expect(run.incidents.map(({ downMs }) => downMs)).toEqual(
            Array(count).fill(about(20_000 / count)),
        );
        expect(run.periods).toHaveLength(2 * count);
    },
);

test("one failed round is a brief drop, with no verdict and no degraded period", async () => {
    const run = await scripted().play(20).play(2, outage).play(60);
    expect(run.incidents).toMatchObject([
        {
            startMs: about(20_000),
            endMs: about(22_000),
            brief: true,
            status: "ended",
        },
    ]);
    expect([run.periods, [...run.causes]]).toEqual([[], []]);
});

test.each([
    [
        "a pause",
        ({ player }) => {
            player.apply({ type: "pause", paused: true });
            player.time.sleep(2000);
            player.apply({ type: "pause", paused: false });
        },
    ],
    ["sleep", (run) => run.player.time.sleep(3_600_000)],
])("%s cuts an incident short", async (_name, stop) => {
    const run = await scripted().play(20).play(10, outage);
    stop(run);
    await run.play(60);
    expect(run.incidents).toMatchObject([
        { endMs: about(29_000, 1000), status: "cut-short" },
    ]);
    const { startMs, endMs, unmeasuredMs } = run.periods[1];
    expect(endMs - startMs - unmeasuredMs).toEqual(about(9000, 1500));
});

test("an incident that a crash left ongoing reads as cut short", async () => {
    const stored = (await scripted().play(20).play(10, outage)).incidents;
    expect(
        [mergeIncidents(stored, []), mergeIncidents(stored, stored)].map(
            ([{ status }]) => status,
        ),
    ).toEqual(["cut-short", "ongoing"]);
});

test("restarting the router during an outage does not shift the blame", async () => {
    const run = await scripted()
        .play(20)
        .play(20, outage)
        .play(90, () => TIMEOUT)
        .play(10);
    expect(run.incidents).toMatchObject([{ verdict: "isp" }]);
});

test("a service that stays down neither hides nor stretches other incidents", async () => {
    const dead = hit(TIMEOUT, "h0");
    const run = await scripted()
        .play(20)
        .play(100, dead)
        .play(60, outage)
        .play(100, dead)
        .play(20, hit(TIMEOUT, "h0", "h1"))
        .play(10, dead);
    expect(run.incidents).toMatchObject([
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

test("drops close together with different causes are logged apart", async () => {
    const run = await scripted()
        .play(20)
        .play(6, outage)
        .play(10)
        .play(20, () => TIMEOUT)
        .play(10);
    expect(run.incidents).toMatchObject([
        { verdict: "isp", downMs: about(6000) },
        { verdict: "local", downMs: about(20_000) },
    ]);
});

const SPELLS = {
    slow: { delayMs: 250 },
    lossy: { loss: 0.12 },
};
const PLACES = { local: (conditions) => () => conditions, isp: atProvider };

test.each([
    ["local slow", 10, "isp lossy"],
    ["isp lossy", 10, "local slow"],
    ["isp slow", 0, "local lossy"],
    ["local slow", 15, "isp slow"],
    ["isp slow", 15, "local slow"],
    ["local slow", 0, "isp slow"],
    ["local lossy", 20, "isp lossy"],
    ["isp lossy", 20, "local lossy"],
])(
    "%s and, %i s later, %s are each charged to their own party",
    async (first, calmS, second) => {
        const [one, other] = [first, second].map((verdict) => {
            const [cause, symptom] = verdict.split(" ");
            return PLACES[cause](SPELLS[symptom]);
        });
        const { incidents } = await overTcp()
            .play(60)
            .play(150, one)
            .play(calmS)
            .play(150, other)
            .play(60);
        expect(
            incidents.map(({ verdict, symptom }) => `${verdict} ${symptom}`),
        ).toEqual([first, second]);
        expect(incidents).toMatchObject([
            { endMs: about(210_000, 45_000), status: "ended" },
            { startMs: about(210_000 + 1000 * calmS, 45_000) },
        ]);
    },
);

test("spells of one party stay one incident, whatever their symptoms", async () => {
    const { incidents } = await overTcp()
        .play(60)
        .play(60, PLACES.local(SPELLS.slow))
        .play(10)
        .play(90, PLACES.local(SPELLS.lossy))
        .play(60);
    expect(incidents).toMatchObject([{ verdict: "local" }]);
});

test("a brief drop that touches two rounds opens no degraded period", async () => {
    const run = await scripted()
        .play(20)
        .play(
            20,
            (_name, _role, _number, timeMs) =>
                Math.abs(timeMs - 30_000) < 900 && TIMEOUT,
        );
    expect([run.incidents, run.periods]).toMatchObject([[{ brief: true }], []]);
});

test("a full log lets go only of incidents that cannot go on", () => {
    const logged = (id, status, endMs) => ({ incident: { id, status, endMs } });
    const log = [
        ...Array.from({ length: 60 }, (_, index) =>
            logged(index, "ongoing", 0),
        ),
        logged("long over", "ended", 0),
        logged("may return", "ended", 990_000),
    ];
    expect(forgetOldIncidents(log, 1_000_000)).toEqual([
        logged("long over", "ended", 0),
    ]);
    expect(log).toHaveLength(61);
});
