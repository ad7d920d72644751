import { expect, test } from "vitest";
import { BLAME_CASES, playBlameCase } from "../network/model/blame-cases.js";
import { HIDDEN_FAULTS, TWINS } from "../network/model/hidden-cases.js";
import {
    FIRST_ADDRESS,
    INTERNET_HOSTS,
    ROUTER,
} from "../network/packet/hosts.js";
import { seededRandom } from "../network/random.js";
import { about, atProvider, overTcp } from "../unit/engine/scripts.js";

const CASES = { ...HIDDEN_FAULTS, ...TWINS };
const FIBRE_SEED = 5;
const HIT = INTERNET_HOSTS.filter((_, index) => index % 5 < 2).map(
    ({ name }) => name,
);
const onRoute =
    (conditions) =>
    ({ name }) =>
        HIT.includes(name) && conditions;
const checked = (options) =>
    overTcp({
        checks: { addressAt: () => FIRST_ADDRESS, ipv6: true },
        ...options,
    });

test.each(Object.keys(CASES))("%s is logged rightly", async (name) => {
    expect((await playBlameCase(name, FIBRE_SEED, CASES)).right).toBe(true);
});

// Networks on which a rule once went wrong.
test.each([
    ["servers with heavy tails", 3_000_023],
    ["resolver takes 1.5 s", 3_000_018],
    ["resolver takes 1.5 s", 3_000_001],
    ["IPv4 is dead", 3_000_020],
    ["IPv4 is dead", 3_000_015],
    ["IPv4 is dead", 5_000_001],
    ["IPv4 is dead", 5_000_006],
    ["large packets vanish", 7_000_006],
    ["opened on a line that swings", 3_000_003],
    ["9 of 22 hosts lose 14%", 3_000_003],
    ["9 of 22 hosts lose 14%", 3_000_004],
    ["opened on a line that swings", 3_000_001],
    ["opened on a line that swings", 5_000_009],
    ["45 ms of jitter", 5_000_037],
    ["a satellite line", 5_000_030],
    ["9 of 22 hosts lose 14%", 5_000_002],
    ["9 of 22 hosts lose 14%", 5_000_005],
    ["router across a VPN, line cut", 5_000_001],
    ["congested line reconnects", 5_000_013],
    ["interfaces come and go", 5_000_007],
    ["device loses its link", 5_000_004],
    ["new address", 7_000_004],
    ["backup line", 467],
])("%s is logged rightly on the harder network %i", async (name, seed) => {
    const cases = { ...BLAME_CASES, ...CASES };
    expect((await playBlameCase(name, seed, cases)).right).toBe(true);
});

test("a route that gains a little for good is noted once, and is the new normal", async () => {
    const run = await overTcp()
        .play(40)
        .play(400, onRoute({ delayMs: 70 }));
    expect(run.status.routeChanges).toMatchObject([
        { hosts: HIT, addedMs: about(70, 5), startMs: about(40_000, 3000) },
    ]);
    expect([...run.verdicts]).toEqual([]);
    await run.play(40, onRoute({ delayMs: 200 }));
    expect(run.verdict).toMatchObject({ cause: "route", size: about(130, 10) });
});

test.each([
    [130, 0, 130],
    [130, 10, 140],
    [400, 0, 400],
])(
    "a route that gains %i ms, on a line that gains %i, takes about %i ms longer",
    async (routeMs, lineMs, shownMs) => {
        const run = await overTcp()
            .play(25)
            .play(30, ({ name }) => ({
                delayMs: lineMs + (HIT.includes(name) ? routeMs : 0),
            }));
        expect(run.verdict.evidence).toMatch(
            `take about ${shownMs} ms longer than usual`,
        );
    },
);

test("where every host needs the lost family, that is downtime with the finding", async () => {
    const run = await checked()
        .play(30)
        .play(40, (host) => ({
            cut: host.role === "internet" && host.family !== 6,
        }))
        .play(90);
    expect(run.incidents).toMatchObject([
        { finding: "ipv4", downMs: about(40_000, 2500) },
    ]);
});

test.each([
    ["no IPv6", 6],
    ["no IPv4, where names still work", 4],
])(
    "a network with %s has no fault, even when a service fails",
    async (_name, family) => {
        const absent = ({ name }) => ({ cut: name === `v${family}` });
        const run = await checked()
            .play(40, absent)
            .play(40, (host) =>
                host.name === "h3" ? { cut: true } : absent(host),
            );
        expect([...run.verdicts]).toEqual(["service down"]);
    },
);

test("a cut of both families has no finding, nor has the time after it", async () => {
    const hosts = [
        ROUTER,
        ...INTERNET_HOSTS.map((host, index) => ({
            ...host,
            family: index % 2 ? 6 : 4,
        })),
    ];
    const run = await checked({ hosts })
        .play(30)
        .play(25, atProvider({ cut: true }))
        .play(80);
    expect(
        run.incidents.map(({ verdict, finding }) => [verdict, finding]),
    ).toEqual([["isp", undefined]]);
});

test.each([
    ["beyond the router", "isp", atProvider],
    ["on the Wi-Fi", "local", (conditions) => () => conditions],
])(
    "jitter %s is placed, also on a page that is opened in the middle of it",
    async (_name, cause, at) => {
        for (const calmS of [30, 0]) {
            const random = seededRandom(2);
            const run = await overTcp()
                .play(calmS)
                .play(85, (host) =>
                    at({ delayMs: random.between(0, 135) })(host),
                );
            expect(run.verdict).toMatchObject({
                cause,
                kind: "jitter",
                size: about(45, 10),
            });
        }
    },
);

test("on a calm line, the checks of the two families send four requests an hour", async () => {
    const asked = [];
    await checked()
        .play(60)
        .play(
            3600,
            ({ name }, timeMs) =>
                void (
                    /^v[46]$/.test(name) &&
                    asked.push(`${name} ${Math.round(timeMs / 10_000)}`)
                ),
        );
    expect(new Set(asked).size).toBe(4);
});

test("a lossy route is found where every probe leaves before the last is back", async () => {
    const hosts = [
        ROUTER,
        ...INTERNET_HOSTS.map((host) => ({
            ...host,
            roundTripMs: host.roundTripMs + 600,
        })),
    ];
    const run = await overTcp({ hosts, intervalMs: 500, timeoutMs: 250 })
        .play(20)
        .play(70, onRoute({ loss: 0.08 }));
    expect([...run.verdicts]).toContain("route lossy");
});
