// Minutes of simulated time through the engine, with the checks on.
import { expect, test } from "vitest";
import { awaitsAddress } from "../../src/engine/state/public-address";
import { INTERNET_HOSTS, MODEM, ROUTER } from "../network/packet/hosts.js";
import { about, atProvider, overTcp } from "../unit/engine/scripts.js";

const [HOME, OFFICE] = ["198.51.100.7", "192.0.2.44"];
const kinds = (run) =>
    run.incidents.map(({ verdict, symptom }) => `${verdict} ${symptom}`);

/** A run with both checks on. Its public address is `run.address`. */
function checked(options) {
    const run = overTcp({
        ...options,
        checks: { addressAt: () => run.address },
    });
    run.address = HOME;
    return run;
}

test("a dead resolver is named within 45 s, blames no host, and is no downtime", async () => {
    const run = await checked()
        .play(34)
        .play(44, () => ({ noNames: true }));
    expect(run.verdict).toMatchObject({ cause: "dns", symptom: "down" });
    expect(run.status.health).toBe("degraded");
    // By now the hosts that close after 100 requests have failed too.
    await run.play(200, () => ({ noNames: true })).play(40);
    expect([...run.verdicts]).toEqual(["dns down"]);
    expect(run.incidents).toMatchObject([
        { verdict: "dns", downMs: 0, status: "ended" },
    ]);
});

test("a name check that has never worked here accuses nobody", async () => {
    expect(kinds(await checked().play(100, () => ({ noNames: true })))).toEqual(
        [],
    );
});

test.each([
    ["a cut", { cut: true }, "isp down"],
    ["a deep queue", { delayMs: 2500 }, "isp slow"],
    ["heavy loss", { loss: 0.3 }, "isp lossy"],
])(
    "%s fails the name check, and is no DNS fault",
    async (_name, conditions, kind) => {
        const run = await checked()
            .play(30)
            .play(100, atProvider(conditions))
            .play(40);
        expect(kinds(run)).toContain(kind);
        expect(run.causes).not.toContain("dns");
    },
);

test("where every connection is HTTP/2, the name check sees the line return", async () => {
    const hosts = [
        ROUTER,
        MODEM,
        ...INTERNET_HOSTS.filter(({ http2 }) => http2),
    ];
    const run = await checked({ hosts })
        .play(30)
        .play(6, atProvider({ cut: true, address: OFFICE }));
    run.address = OFFICE;
    await run.play(70, atProvider({ address: OFFICE }));
    expect(run.incidents).toMatchObject([
        {
            verdict: "isp",
            downMs: about(6000, 1200),
            evidence: expect.stringMatching(/address changed/),
        },
    ]);
});

test("without any check, dead connections still blame nobody", async () => {
    const run = await overTcp()
        .play(30)
        .play(8, atProvider({ cut: true, address: OFFICE }))
        .play(70, atProvider({ address: OFFICE }));
    expect([...run.causes]).toEqual(["isp"]);
    expect(run.incidents).toMatchObject([{ downMs: about(8000, 1500) }]);
});

test("a host that never comes back from a drop is down from then on", async () => {
    const run = await checked()
        .play(30)
        .play(4, atProvider({ cut: true }))
        .play(85, ({ name }) => ({ cut: name === "h4" }));
    expect(run.incidents[1]).toMatchObject({
        verdict: "service",
        hosts: ["h4"],
        startMs: about(44_000, 3000),
    });
});

test.each([
    ["another address is another network", OFFICE, []],
    ["the same address is the same network", HOME, ["isp slow"]],
])("after a night away, %s", async (_name, address, expected) => {
    const run = await checked().play(90);
    run.player.time.sleep(30_000_000);
    run.address = address;
    expect(kinds(await run.play(70, atProvider({ delayMs: 120 })))).toEqual(
        expected,
    );
});

test("a pool of addresses makes one record, and does not hide a slowdown", async () => {
    const run = await checked().play(30);
    for (let turn = 0; turn < 8; turn++) {
        run.address = `192.0.2.${turn}`;
        await run.play(60, atProvider({ delayMs: turn < 3 ? 0 : 200 }));
    }
    expect(run.status.addressChanges).toMatchObject([{ from: HOME, count: 8 }]);
    expect(run.incidents).toMatchObject([
        { symptom: "slow", status: "ongoing" },
    ]);
});

test.each([30, 0])(
    "a sign-in page after %i s teaches no baseline",
    async (calmS) => {
        const hosts = [
            ROUTER,
            ...INTERNET_HOSTS.map((host, index) => ({
                ...host,
                slowShare: 0.01,
                plain: [1, 3, 5].includes(index),
            })),
        ];
        const run = await checked({ hosts })
            .play(calmS)
            .play(
                100,
                ({ role, plain }) =>
                    role === "internet" &&
                    (plain ? { nearbyMs: 3 } : { refused: true }),
            );
        expect(run.verdict.nextStep).toMatch(/sign-in/);
        await run.play(90);
        expect([...run.verdicts]).toEqual(["connection down"]);
        expect(run.incidents).toMatchObject([{ downMs: about(100_000, 2000) }]);
    },
);

test("an address that was read just before the first probe leaves nothing in doubt", () => {
    const state = { publicAddress: { address: HOME, readMs: 9000 } };
    const line = (sinceMs) => ({ sinceMs, drops: [] });
    expect([
        awaitsAddress(state, line(10_500), 30_000),
        awaitsAddress(state, line(20_000), 30_000),
    ]).toEqual([false, true]);
});
