// Hosts, and devices at home, whose answers, taken at face value, would name the wrong party.
import { expect, test } from "vitest";
import { far } from "../network/model/blame-cases.js";
import { calmScenario, playerOf } from "../network/model/scenarios.js";
import { about } from "../unit/engine/scripts.js";

const HOME = {
    router: "plain page",
    modem: "always answers",
    doubleNat: false,
    families: "IPv4",
};
const SEEDS = [1, 2];

const network = (seed, hostCount, home) => ({
    ...calmScenario(seed, {
        hostCount,
        baseline: "mobile",
        home: { ...HOME, ...home },
    }),
    checked: true,
    unreached: null,
});
const between = (timeMs, fromS, toS) =>
    timeMs >= fromS * 1000 && timeMs < toS * 1000;
const titlesOf = ({ incidents }) =>
    incidents.map(({ verdict, symptom }) => `${verdict} ${symptom}`).sort();

const BESIDE = {
    "on a calm line": {},
    "beside a slow resolver": { lookupMs: 1500 },
    "on a slow line": { delayMs: 300 },
};

/** What was logged as down, when the hosts of `cutFor` are cut from 80 s to 130 s. */
async function outagesOf(scenario, beside, cutFor) {
    const { incidents } = await playerOf({
        ...scenario,
        plot: (host, timeMs) =>
            far(host) && {
                ...(timeMs > 30_000 && BESIDE[beside]),
                ...cutFor(host, between(timeMs, 80, 130)),
            },
    }).playUntil(160_000);
    return incidents.filter(({ symptom }) => symptom === "down");
}
const ONE_OUTAGE = [
    {
        verdict: "isp",
        startMs: about(80_000, 2000),
        endMs: about(130_000, 4000),
    },
];

test.each(Object.keys(BESIDE))(
    "a blocker that only a cut gives away does not hide its start %s",
    async (beside) => {
        // Windows repeats a refused request, so the router is no yardstick beforehand.
        const scenario = { ...network(1, 5), retransmission: "windows" };
        const outages = await outagesOf(scenario, beside, (host, cut) =>
            host === scenario.internet[1] ? { nearbyMs: 0.01 } : { cut },
        );
        expect(outages).toMatchObject(ONE_OUTAGE);
    },
);

test.each(Object.keys(BESIDE))(
    "an outage that spares one host is the line's %s",
    async (beside) => {
        const outages = await outagesOf(
            network(1, 22),
            beside,
            ({ name }, cut) => ({ cut: cut && name !== "h0" }),
        );
        expect(outages).toMatchObject(ONE_OUTAGE);
    },
);

test("so is one that takes the resolver with it", async () => {
    const outages = await outagesOf(
        network(1, 22),
        "on a calm line",
        ({ name }, cut) => ({ cut: cut && name !== "h0", noNames: cut }),
    );
    expect(outages).toMatchObject(ONE_OUTAGE);
});

test.each(SEEDS)(
    "a modem that is back before the hosts does not clear the home for a page opened in the cut, %i",
    async (seed) => {
        const player = await playerOf({
            ...network(seed, 10, { router: "silent" }),
            plot: (host, timeMs) => ({
                cut: timeMs < (far(host) ? 16e3 : 7e3),
            }),
        }).playUntil(60_000);
        expect(titlesOf(player)).toEqual(["connection down"]);
    },
);

test.each(SEEDS)(
    "Wi-Fi that turns slow during a cut is not taken for slow web pages, %i",
    async (seed) => {
        const player = await playerOf({
            ...network(seed, 10),
            plot: (host, timeMs) => ({
                cut: far(host) && between(timeMs, 80, 125),
                delayMs: timeMs > 80_000 ? 300 : 0,
            }),
        }).playUntil(170_000);
        expect(titlesOf(player)).toEqual(["isp down", "local slow"]);
    },
);

test("a router's page that hangs after a cut does not make a new network of a temporary IPv6 address", async () => {
    const player = await playerOf({
        ...network(1, 10),
        addressAt: (timeMs) => `2001:db8:7::${timeMs < 100_000 ? 1 : 2}`,
        plot: (host, timeMs) => ({
            cut: far(host)
                ? between(timeMs, 100, 130)
                : host.role === "gateway" && between(timeMs, 120, 180),
        }),
    }).playUntil(200_000);
    expect(player.status.addressChanges).toMatchObject([{ sameNetwork: true }]);
});

test.each(SEEDS)(
    "an open IPv6 connection does not show that IPv4 is down, where no handshake passes, %i",
    async (seed) => {
        const player = await playerOf({
            ...network(seed, 22, { families: "both" }),
            plot: (host, timeMs) =>
                far(host) && {
                    noLarge: timeMs > 40_000,
                    address:
                        host.family === 6 || timeMs < 120_000
                            ? "198.51.100.7"
                            : "198.51.100.8",
                },
        }).playUntil(260_000);
        const findings = player.incidents.map(({ finding }) => finding);
        expect(new Set(findings)).toEqual(new Set(["large-packets"]));
    },
);

const AFTER_IPV6 = {
    "service down": (host, { internet }) =>
        host === internet.find(({ family }) => family === 6) && { cut: true },
    "route down": (host, { internet }) =>
        internet.indexOf(host) % 3 === 1 && { cut: true },
    "isp down": ({ name }) => name !== "h0" && { cut: true },
    "isp slow": () => ({ delayMs: 1400 }),
    "dns down": () => ({ noNames: true }),
    "dns slow": () => ({ lookupMs: 1500 }),
};

test.each(Object.keys(AFTER_IPV6))(
    "an IPv6 that stays dead does not hide %s once the hosts have fallen back",
    async (title) => {
        const scenario = network(2, 22, { families: "both" });
        const player = await playerOf({
            ...scenario,
            plot: (host, timeMs) =>
                far(host) && {
                    cut:
                        host.family === 6 &&
                        between(timeMs, 60, host.name === "v6" ? 999 : 85),
                    ...(between(timeMs, 180, 270) &&
                        AFTER_IPV6[title](host, scenario)),
                },
        }).playUntil(340_000);
        expect(player.incidents).toMatchObject([
            { finding: "ipv6", status: "ongoing" },
            { startMs: about(190_000, 25_000), status: "ended" },
        ]);
        expect(titlesOf(player)).toContain(title);
    },
);
