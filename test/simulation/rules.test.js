// What must hold of any log, on seeded mixtures of faults, reloads, short lists and blockers.
import { expect, test } from "vitest";
import { far } from "../network/model/blame-cases.js";
import { calmScenario, playerOf } from "../network/model/scenarios.js";
import { judgeAnyTwo, judgePair, PAIRS } from "../network/model/mixtures.js";
import { brokenRules } from "../network/model/rules.js";

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

test.each(seeds(24))("mixture %i breaks no rule", async (seed) => {
    expect((await brokenRules(seed)).broken).toEqual([]);
});

test.each([
    ["a reload in a cut that hides slow Wi-Fi", 100_135],
    ["a reload in a cut that hides loss", 100_185],
    ["loss that fades to a trace", 100_250],
    ["a host that strays into a slow route", 100_343],
    ["hosts that stray into a dead route", 100_347],
    ["a dead route whose hosts are excused after a cut", 100_203],
    ["the first probes after a freeze on a slow satellite line", 100_319],
    ["a slow resolver that is not checked between a cut and a reload", 100_376],
    ["a pause in a cut line, behind slow Wi-Fi", 100_451],
    ["Wi-Fi that turns slow just as the line is cut", 100_675],
    ["three hosts that are still getting over a cut", 100_816],
    ["a reload just after a cut that hid slow Wi-Fi", 100_473],
    ["a freeze in a lull of slow Wi-Fi", 100_954],
    ["a freeze of 7 s on a slow satellite line", 101_454],
    ["a freeze of 6 s in which a cut ends", 100_598],
    ["a freeze of 5 s beside a slow resolver", 101_580],
    ["loss by satellite, beside a slow resolver", 101_343],
    ["chance delays from long before a cut", 101_351],
    ["a dead route that goes on unseen after a cut", 101_215],
    ["a modem's answers that a cut held up, on a slow line", 102_422],
    ["a slow resolver that holds up three of five hosts once", 102_201],
    ["a slow resolver that holds up every other host, by satellite", 102_346],
    ["a slow resolver that holds up nearly all hosts once", 100_518],
    ["a slow resolver that does so beside a dead service", 102_250],
    ["a cut that ends just after a pause", 100_881],
    ["the same, behind slow Wi-Fi", 102_358],
    ["a pause while a dead route hides a dead service", 100_655],
    ["loss that looks like new connections, after a pause", 101_695],
    ["one burst on the Wi-Fi, beside loss by satellite", 100_726],
    ["loss that slows two name checks running", 102_052],
    ["loss that slows one name check by satellite", 102_393],
    ["a satellite line that comes back during the sign-in check", 102_156],
    [
        "a refusing router that is found late, after a reload on slow Wi-Fi",
        103_709,
    ],
    ["a router that is first timed on slow Wi-Fi", 103_700],
    ["a router's page that hangs during loss", 103_031],
    ["a router's page that hangs just before a cut", 104_089],
    ["one burst on the Wi-Fi in a slow line, after a pause", 103_327],
    ["late answers as a long cut ends, with both IP families", 103_055],
    ["a blocker that only slow Wi-Fi gives away", 103_468],
    ["a slow line with one host left to answer", 103_748],
    ["the same, until a second one is back", 103_104],
    ["a reload with slow Wi-Fi and a slow route", 106_175],
    ["a cut that only one host has answered before", 105_632],
    ["hosts that renew their connections on a slow line", 105_618],
    ["a freeze while a dead service is still excused", 105_557],
    ["loss by satellite that takes about as long as a slow lookup", 105_471],
    ["loss that begins with two slow name checks", 106_173],
    ["a slow resolver that is slow to be confirmed after a reload", 106_704],
    ["a slow resolver that loss keeps in doubt", 106_249],
    ["new connections that loss and a slow resolver hold up", 106_698],
    [
        "connections that are stuck after a cut, while plain HTTP passes",
        107_269,
    ],
    ["a reload that finds the other of two routers, on slow Wi-Fi", 108_017],
    ["a pause in a cut, 11 s after the last lost packet", 110_979],
    ["a reload in a cut, 28 s after it", 104_729],
    ["a pause in a cut, 39 s after it", 111_781],
    ["one burst on the Wi-Fi before a slow route, by satellite", 110_151],
    ["a blocker that only a cut gives away, beside a slow resolver", 111_944],
    ["the same, where one of ten hosts seems dead first", 112_402],
    ["the same, where the name check fails first", 112_658],
    ["a slow resolver that holds up three of five hosts, beside loss", 110_901],
])("%s breaks no rule", async (_, seed) => {
    expect((await brokenRules(seed)).broken).toEqual([]);
});

test.each([
    ["slow Wi-Fi + line cut", 37],
    ["slow Wi-Fi + dead route", PAIRS.length],
    ["slow provider + slow resolver", PAIRS.length + 4],
    ["loss + dead service", PAIRS.length + 8],
])("%s are both logged, and nobody else is named", async (pair, seed) => {
    expect(await judgePair(seed)).toMatchObject({
        pair,
        both: true,
        wrongParty: false,
    });
});

test.each([
    [["dead IPv6"], "reload", 9, ["ipv6"]],
    [["dead IPv6"], "pause", 4, ["ipv6"]],
    [["MTU black hole"], "reload", 1, ["large-packets"]],
    [["MTU black hole"], "pause", 4, ["large-packets"]],
    [["slow provider", "deep queue"], "reload", 1, ["isp slow"]],
    [["dead IPv6", "line cut"], null, 4, ["ipv6", "isp down"]],
    [["MTU black hole", "line cut"], null, 2, ["isp down", "large-packets"]],
    [["deep queue", "short cuts"], null, 1, ["isp slow", "isp down"]],
    [["dead resolver", "deep queue"], null, 2, ["isp slow"]],
    [["dead resolver", "slow route"], null, 6, ["dns down", "route slow"]],
    [
        ["dead route", "dead uplink"],
        null,
        6,
        ["route down", "some-connections"],
    ],
    [["cut that spares one host"], null, 2, ["isp down"]],
])(
    "%j, with a stop of %s, names nobody else",
    async (names, how, seed, logged) => {
        expect(await judgeAnyTwo(seed, names, how)).toMatchObject({
            logged,
            wrong: [],
        });
    },
);

test.each([
    ["new connections that wait in a deep queue do not hang", 502_262],
    ["the start of a deep queue is no drop on a short list", 502_356],
    ["a host that comes back late from a cut is part of its route", 502_926],
    ["large packets that reached a sign-in page are tried again", 502_398],
    ["the wait for the first round after a pause is no drop", 502_011],
    ["the gaps between one host's answers do not hide a dead IPv6", 502_192],
    ["a resolver that dies with IPv6 makes no service dead", 502_147],
    [
        "hosts that a dead IPv6 keeps silent do not make the rest erratic",
        502_123,
    ],
    ["nor do those that an MTU black hole does", 502_626],
])("%s", async (_, seed) => {
    expect((await judgeAnyTwo(seed)).wrong).toEqual([]);
});

test.each([
    ["reload", 700_000],
    ["reload", 700_002],
    ["pause", 700_004],
    ["pause", 700_006],
])("a dead uplink is one incident across a %s, %i", async (how, seed) => {
    const { logged, earlyMs } = await judgeAnyTwo(seed, ["dead uplink"], how);
    expect(logged).toEqual(["some-connections"]);
    expect(earlyMs).toBeLessThan(35_000);
});

test.each(seeds(4))(
    "light loss that is not yet seen to be over does not break up a slowdown, %i",
    async (seed) => {
        const scenario = calmScenario(seed, {
            hostCount: 22,
            baseline: "fibre",
        });
        const plot = (host, timeMs) =>
            far(host) && {
                loss: timeMs > 60_000 && timeMs < 150_000 ? 0.04 : 0,
                delayMs: timeMs > 200_000 ? 300 : 0,
            };
        const { incidents } = await playerOf({ ...scenario, plot }).playUntil(
            500_000,
        );
        expect(
            incidents.filter(({ startMs }) => startMs > 180_000),
        ).toMatchObject([{ symptom: "slow", status: "ongoing" }]);
    },
);
