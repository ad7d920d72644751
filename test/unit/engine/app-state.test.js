import { expect, test } from "vitest";
import { applyPlan, createState } from "../../../src/engine/state/app-state";
import { CONFIG } from "../../../src/model/config";
import {
    orderHosts,
    sortingLatencyMs,
} from "../../../src/ui/live/hosts/host-order";
import {
    currentSample,
    windowSamples,
} from "../../../src/engine/state/host-state";
import { applyRound } from "../../../src/engine/judge";
import { ok, plan, round, target, TIMEOUT } from "../builders.js";

const [a, b] = [target("a"), target("b")];

function hostAfter(samples) {
    const state = createState(plan([a]));
    samples.forEach((sample, index) =>
        applyRound(state, round(index * 2000, [a], [sample])),
    );
    return state.hosts[0];
}

test("CONFIG is frozen", () => {
    expect(() => (CONFIG.intervalMs = 1)).toThrow(TypeError);
});

test("local hosts do not count towards health", () => {
    const targets = [a, target("router", { role: "gateway" })];
    const state = createState(plan(targets));
    for (const timeMs of [0, 2000, 4000])
        applyRound(state, round(timeMs, targets, [ok(5), TIMEOUT]));
    expect(state.health.level).toBe("healthy");
});

test("the window is the last 300 s, and an old sample is not current", () => {
    const host = hostAfter(Array(200).fill(ok(5)));
    expect(windowSamples(host, 400_000)).toHaveLength(150);
    expect(currentSample(host, 400_000).timeMs).toBe(398_000);
    expect(currentSample(host, 460_000)).toBeNull();
});

test("a clock set back leaves the window in time order", () => {
    const state = createState(plan([a]));
    for (const timeMs of [2000, 4000, 6000, 3000])
        applyRound(state, round(timeMs, [a], [ok(5)]));
    expect(
        windowSamples(state.hosts[0], 3000).map(({ timeMs }) => timeMs),
    ).toEqual([2000, 3000]);
});

test("a renamed host keeps its samples", () => {
    const state = createState(plan([a]));
    applyRound(state, round(0, [a], [ok(5)]));
    applyPlan(state, plan([b, { ...a, name: "Renamed" }]));
    expect(
        state.hosts.map((host) => [
            host.target.name,
            windowSamples(host, 0).length,
        ]),
    ).toEqual([
        ["b", 0],
        ["Renamed", 1],
    ]);
});

test.each([
    ["a spike", [ok(10), ok(10), ok(900)], 10],
    ["one failure", [ok(10), ok(10), TIMEOUT], 10],
    ["two failures", [ok(10), TIMEOUT, TIMEOUT], null],
])("the sorting latency after %s", (_name, samples, expected) => {
    expect(sortingLatencyMs(hostAfter(samples))).toBe(expected);
});

test.each([
    ["noise on most replies", [40, 52, 49, 55, 51, 39, 50], 40],
    ["a small lasting rise", [50, 52, 49, 55, 51, 50, 50], 49],
    ["a small lasting fall", [30, 32, 29, 31, 31, 30, 30], 32],
    ["four replies that leap", [40, 40, 40, 90, 90, 90, 90], 90],
])("the sorting latency of a 40 ms host after %s", (_name, ms, expected) => {
    expect(sortingLatencyMs(hostAfter(ms.map((one) => ok(one))), 40)).toBe(
        expected,
    );
});

test("pins come first by name, failing hosts last, and near ties stay put", () => {
    const hosts = [
        ["down", null],
        ["slow", 90],
        ["Z", 1, true],
        ["tie 1", 20.5],
        ["tie 2", 20],
        ["a", null, true],
        ["fast", 5],
    ];
    const ordered = orderHosts(
        hosts.map(([name, latencyMs, pinned]) => ({ name, latencyMs, pinned })),
    );
    expect(ordered.map(({ name }) => name)).toEqual([
        "a",
        "Z",
        "fast",
        "tie 1",
        "tie 2",
        "slow",
        "down",
    ]);
});
