import { expect, test } from "vitest";
import { far, playBlameCase } from "../network/model/blame-cases.js";
import { OVERLAPS } from "../network/model/overlap-cases.js";
import { calmScenario, playerOf } from "../network/model/scenarios.js";

const FIBRE_SEED = 5;

test.each(Object.keys(OVERLAPS))("%s is logged rightly", async (name) => {
    const { right, incidents } = await playBlameCase(
        name,
        FIBRE_SEED,
        OVERLAPS,
    );
    expect(right, incidents.map(({ evidence }) => evidence).join("\n")).toBe(
        true,
    );
});

test("a temporary IPv6 address that is renewed does not hide that IPv6 has worked", async () => {
    expect(
        await playBlameCase("IPv6 fails soon after a drop", 300_009, OVERLAPS),
    ).toMatchObject({ right: true });
});

test("150 ms more on every answer is slow by satellite too", async () => {
    const name =
        "the router's page is slower than the internet, and the modem on time";
    expect(await playBlameCase(name, 313, OVERLAPS)).toMatchObject({
        baseline: "satellite",
        right: true,
    });
});

test.each([304, 309, 318])(
    "loss under HTTP/3 is placed and measured where most hosts are near, %i",
    async (seed) => {
        const { incidents } = await playBlameCase(
            "6% loss under HTTP/3",
            seed,
            OVERLAPS,
        );
        expect(incidents).toMatchObject([{ verdict: "isp", symptom: "lossy" }]);
        expect(Math.abs(incidents[0].lossPercent - 6)).toBeLessThan(1.8);
    },
);

test.each([300, 301, 307, 308])(
    "a filter that shows only in its second round replaces all that was logged of its first, %i",
    async (seed) => {
        const name =
            "it freezes one connection first, and then nearly all together";
        expect(await playBlameCase(name, seed, OVERLAPS)).toMatchObject({
            right: true,
        });
    },
);

/** Half of all connections hang from the first minute on. */
async function withDeadUplink(scenario, untilMs, isStuck = () => false) {
    const plot = (host, timeMs) =>
        far(host) &&
        timeMs > 60_000 && { deadShare: 0.5, cut: isStuck(host, timeMs) };
    const player = playerOf({
        ...scenario,
        checked: true,
        unreached: null,
        plot,
    });
    return (await player.playUntil(untilMs)).incidents;
}
const STILL_HANGING = [{ finding: "some-connections", status: "ongoing" }];

test.each([
    [10, 7],
    [10, 12],
    [10, 16],
    [10, 5],
    [10, 14],
    [3, 3],
])(
    "a dead uplink stays named once %i hosts have found good connections, %i",
    async (hostCount, seed) => {
        const scenario = calmScenario(seed, {
            hostCount,
            baseline: "fibre",
            home: { families: "IPv4" },
        });
        expect(await withDeadUplink(scenario, 700_000)).toMatchObject(
            STILL_HANGING,
        );
    },
);

test.each([
    ["nearly every connection, as a new address would", 526, 5, {}],
    [
        "the check of one IP family",
        505,
        10,
        { http2: true, maxRequests: 1000, idleMs: 60_000 },
    ],
])(
    "a dead uplink is named though it first hits %s",
    async (_, seed, hostCount, habits) => {
        const scenario = calmScenario(seed, { hostCount });
        for (const host of scenario.internet) Object.assign(host, habits);
        expect(await withDeadUplink(scenario, 300_000)).toMatchObject(
            STILL_HANGING,
        );
    },
);

test("a host whose attempts to connect all take the dead uplink is not named", async () => {
    const scenario = calmScenario(1, { hostCount: 22, baseline: "fibre" });
    // On real TCP, the browser waits for those for up to two minutes.
    const isStuck = (host, timeMs) =>
        host === scenario.internet[8] && timeMs > 110_000 && timeMs < 215_000;
    expect(await withDeadUplink(scenario, 260_000, isStuck)).toMatchObject(
        STILL_HANGING,
    );
});

test("one near host among far ones is not blocked because the router is slow to refuse", async () => {
    const home = { router: "closed port", modem: "none", doubleNat: false };
    const scenario = calmScenario(1, { hostCount: 5, baseline: "fibre", home });
    scenario.internet.forEach((host, index) => {
        host.roundTripMs = index === 0 ? 3 : 150;
    });
    const { status } = await playerOf({
        ...scenario,
        retransmission: "windows",
    }).playUntil(90_000);
    expect(status.hosts.filter(({ blocked }) => blocked)).toEqual([]);
});
