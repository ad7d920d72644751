import { expect, test } from "vitest";
import { Engine } from "../../../src/engine";
import { CONFIG } from "../../../src/model/config";
import { currentSample } from "../../../src/model/status";
import { samplesOf } from "../../../src/model/sample";
import { ok, plan, target, TIMEOUT } from "../builders.js";

const [a, b] = [target("a"), target("b")];

/** The Status after rounds at these times, in which the targets gave these samples. */
function after(
    timesMs,
    targets,
    samples,
    engine = Engine.start(plan(targets)),
) {
    return engine.apply(
        timesMs.flatMap((timeMs) => [
            ...targets.map(({ id }, index) => ({
                type: "probe",
                hostId: id,
                sentMs: timeMs,
                outcome: "answered",
                elapsedMs: 5,
                turn: { roundMs: timeMs, sample: samples[index] },
            })),
            { type: "round", timeMs, intervalMs: 2000 },
        ]),
    );
}

test("CONFIG is frozen", () => {
    expect(() => (CONFIG.intervalMs = 1)).toThrow(TypeError);
});

test("local hosts do not count towards health", () => {
    const targets = [a, target("router", { role: "gateway" })];
    expect(after([0, 2000, 4000], targets, [ok(5), TIMEOUT]).health).toBe(
        "healthy",
    );
});

test("the window is the last 300 s, and an old sample is not current", () => {
    const timesMs = Array.from({ length: 200 }, (_, index) => 2000 * index);
    const {
        rounds,
        hosts: [host],
    } = after(timesMs, [a], [ok(5)]);
    expect(rounds.map(({ timeMs }) => timeMs)).toEqual(timesMs.slice(-151));
    expect(currentSample(host, 400_000).timeMs).toBe(398_000);
    expect(currentSample(host, 460_000)).toBeNull();
});

test("a clock set back leaves the window in time order", () => {
    expect(
        after([2000, 4000, 6000, 3000], [a], [ok(5)]).rounds.map(
            ({ timeMs }) => timeMs,
        ),
    ).toEqual([2000, 3000]);
});

test("a renamed host keeps its samples", () => {
    const engine = Engine.start(plan([a]));
    after([0], [a], [ok(5)], engine);
    const { hosts, rounds } = engine.apply([
        { type: "plan", plan: plan([b, { ...a, name: "Renamed" }]) },
    ]);
    expect(
        hosts.map(({ target }) => [
            target.name,
            samplesOf(rounds, target.id).length,
        ]),
    ).toEqual([
        ["b", 0],
        ["Renamed", 1],
    ]);
});

test.each([
    ["before the first probe has ended", false],
    ["while the device is busy", true],
])("a public address that is read %s is not lost", (_name, busy) => {
    const engine = Engine.start(
        plan([a], { addressUrl: "https://address.test/" }),
    );
    const clock = (nowMs, busy = false) => ({
        type: "clock",
        nowMs,
        setBackMs: 0,
        online: true,
        busy,
    });
    if (busy) {
        after([0], [a], [ok(5)], engine);
        engine.apply([clock(100)]);
    }
    const address = "198.51.100.7";
    engine.apply([
        { type: "check", kind: "address", address, startMs: 100, endMs: 200 },
        clock(300, busy),
    ]);
    after([2000], [a], [ok(5)], engine);
    expect(engine.apply([clock(2100)]).publicAddress).toBe(address);
});

test("a public address from before a long sleep is not taken for the new network's", () => {
    const engine = Engine.start(
        plan([a], { addressUrl: "https://address.test/" }),
    );
    const clock = (nowMs) => ({
        type: "clock",
        nowMs,
        setBackMs: 0,
        online: true,
        busy: false,
    });
    engine.apply([
        {
            type: "check",
            kind: "address",
            address: "198.51.100.7",
            startMs: 100,
            endMs: 200,
        },
        clock(300),
    ]);
    after([3_600_000], [a], [ok(5)], engine);
    expect(engine.apply([clock(3_600_100)]).publicAddress).toBe(null);
});
