import { expect, test } from "vitest";
import { probeSteps } from "../../../../src/engine/judge";
import { ERROR, ok, TIMEOUT } from "../../builders.js";
import { about, atProvider, hit, lineStory, story } from "../scripts.js";

const cutEvery = (periodMs, forMs) => (host, timeMs) =>
    host.role === "internet" && { cut: timeMs % periodMs < forMs };

test.each([1000, 1500, 2500])(
    "each cut of %i ms is logged, in one incident",
    (forMs) => {
        const told = lineStory().tell(34).tell(80, cutEvery(17_000, forMs));
        const drops = [34, 51, 68, 85, 102].map((second) => ({
            startMs: about(second * 1000),
            endMs: about(second * 1000 + forMs),
        }));
        expect(told.incidents()).toMatchObject([
            {
                verdict: "isp",
                symptom: "down",
                brief: false,
                drops,
                evidence: expect.stringMatching(/^5 drops, .* in all/),
            },
        ]);
        expect(told.verdict().headline).toMatch(/keeps dropping/);
        expect(told.tell(40).verdict()).toBeNull();
    },
);

test("cuts of half a second are no drops", () => {
    expect(
        lineStory().tell(34).tell(80, cutEvery(17_000, 500)).incidents(),
    ).toEqual([]);
});

test.each([1300, 3800])(
    "a queue that suddenly adds %i ms is slow, with no downtime",
    (delayMs) => {
        const told = story()
            .tell(30)
            .tell(40, hit(ok(delayMs), "internet"))
            .tell(30);
        expect(told.incidents()).toMatchObject([
            {
                verdict: "isp",
                symptom: "slow",
                downMs: 0,
                startMs: about(30_000),
            },
        ]);
    },
);

test("a drop during a slowdown is logged apart, with its own cause", () => {
    const slow = hit(ok(320), "internet");
    const told = story()
        .tell(30)
        .tell(40, slow)
        .tell(10, () => TIMEOUT)
        .tell(40, slow);
    expect(told.incidents()).toMatchObject([
        { verdict: "isp", symptom: "slow", downMs: 0, status: "ongoing" },
        { verdict: "local", symptom: "down", downMs: about(10_000) },
    ]);
});

test.each([
    ["isp", atProvider({ cut: true })],
    ["local", () => ({ cut: true })],
])(
    "nobody else is blamed while connections recover from an outage: %s",
    (cause, cut) => {
        const told = lineStory().tell(30).tell(60, cut).tell(90);
        expect([...told.verdicts]).toEqual([`${cause} down`]);
        expect(told.incidents()).toHaveLength(1);
    },
);

test("a line that lets one answer through is still down, and for the same reason", () => {
    const told = story()
        .tell(30)
        .tell(20, () => TIMEOUT)
        .tell(
            2,
            (name, role) => role === "internet" && name !== "h3" && TIMEOUT,
        )
        .tell(4, hit(TIMEOUT, "internet"))
        .tell(34, () => TIMEOUT)
        .tell(80);
    expect(told.incidents()).toMatchObject([
        { verdict: "local", downMs: about(60_000, 2500) },
    ]);
});

const twelve = (sample) => (name, role) =>
    role === "internet" && name.slice(1) % 4 > 0 && sample;

test("most hosts refusing is those services' trouble, and most falling silent is the line's", () => {
    const [refused, silent] = [ERROR, TIMEOUT].map((sample) =>
        story({ hosts: 16 }).tell(30).tell(40, twelve(sample)),
    );
    expect([...refused.verdicts]).toEqual(["service down"]);
    expect(refused.incidents().map(({ verdict }) => verdict)).toEqual([
        "service",
    ]);
    expect(silent.verdict().headline).toBe(
        "Your provider's side is partly down",
    );
    expect(silent.incidents().map(({ verdict }) => verdict)).toEqual(["isp"]);
});

test("hosts that all renew their connections at once make no drop, even by satellite", () => {
    const told = story().tell(
        500,
        (_name, role, number) =>
            role === "internet" && ok(number % 100 === 99 ? 1800 : 600),
    );
    expect(told.incidents()).toEqual([]);
});

test("with a 40 s interval, an outage is still named within 15 s", () => {
    const told = story({ intervalMs: 40_000 }).tell(400);
    let namedMs;
    told.player.watch = (state, nowMs) =>
        state.diagnosis.verdict && (namedMs ??= nowMs);
    told.tell(40, () => TIMEOUT);
    expect(namedMs).toBeLessThan(415_000);
});

test("a router that outlives the line by a moment is still to blame", () => {
    const causes = [20, 21, 22].map((calmS) => {
        const told = lineStory()
            .tell(calmS)
            .tell(3, atProvider({ cut: true }))
            .tell(14, () => ({ cut: true }))
            .tell(10);
        return told.incidents()[0].verdict;
    });
    expect(new Set(causes)).toEqual(new Set(["local"]));
});

test("a hiccup of the device behind a deep queue is no drop", () => {
    const queue = atProvider({ delayMs: 1300 });
    const told = lineStory().tell(30).tell(15, queue);
    told.player.skip(1400);
    const probes = told.state.line.readings.flatMap(({ probe }) =>
        probe.outcome === "waiting" ? { ...probe, outcome: "void" } : [],
    );
    Array.from(
        probeSteps(told.state, {
            nowMs: told.player.timeMs,
            online: true,
            busy: false,
            probes,
            checks: [],
            latest: new Map(),
        }),
    );
    told.tell(15, queue).tell(10);
    expect(told.incidents()).toMatchObject([{ symptom: "slow", downMs: 0 }]);
});

test("a cut behind a deep queue is a drop", () => {
    const told = lineStory()
        .tell(30)
        .tell(15, atProvider({ delayMs: 1300 }))
        .tell(5, atProvider({ cut: true }))
        .tell(20, atProvider({ delayMs: 1300 }));
    expect(told.incidents().flatMap(({ drops = [] }) => drops)).toMatchObject([
        { startMs: about(46_000 + 1300) },
    ]);
});
