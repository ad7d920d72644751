// Minutes of simulated time through the core, with the checks on. They need no browser.
import { expect, test } from "vitest";
import { awaitsAddress } from "../../src/engine/state/public-address";
import { ModelledChecks } from "../network/model/checks.js";
import { INTERNET_HOSTS, MODEM, ROUTER } from "../network/packet/hosts.js";
import { about, atProvider, lineStory } from "../unit/engine/scripts.js";

const [HOME, OFFICE] = ["198.51.100.7", "192.0.2.44"];
const kinds = (told) =>
    told.incidents().map(({ verdict, symptom }) => `${verdict} ${symptom}`);

/** A story with both checks on. Its public address is `told.address`. */
function checked(options) {
    const told = lineStory(options);
    told.address = HOME;
    told.player.checks = new ModelledChecks(
        (...probe) => told.player.send(...probe),
        0,
        () => told.address,
    );
    return told;
}

test("a dead resolver is named within 45 s, blames no host, and is no downtime", () => {
    const told = checked()
        .tell(34)
        .tell(44, () => ({ noNames: true }));
    expect(told.verdict()).toMatchObject({ cause: "dns", symptom: "down" });
    expect(told.state.health.level).toBe("degraded");
    // By now the hosts that close after 100 requests have failed too.
    told.tell(200, () => ({ noNames: true })).tell(40);
    expect([...told.verdicts]).toEqual(["dns down"]);
    expect(told.incidents()).toMatchObject([
        { verdict: "dns", downMs: 0, status: "ended" },
    ]);
});

test("a name check that has never worked here accuses nobody", () => {
    expect(kinds(checked().tell(100, () => ({ noNames: true })))).toEqual([]);
});

test.each([
    ["a cut", { cut: true }, "isp down"],
    ["a deep queue", { delayMs: 2500 }, "isp slow"],
    ["heavy loss", { loss: 0.3 }, "isp lossy"],
])(
    "%s fails the name check, and is no DNS fault",
    (_name, conditions, kind) => {
        const told = checked()
            .tell(30)
            .tell(100, atProvider(conditions))
            .tell(40);
        expect(kinds(told)).toContain(kind);
        expect(told.causes).not.toContain("dns");
    },
);

test("where every connection is HTTP/2, the name check sees the line return", () => {
    const hosts = [
        ROUTER,
        MODEM,
        ...INTERNET_HOSTS.filter(({ http2 }) => http2),
    ];
    const told = checked({ hosts })
        .tell(30)
        .tell(6, atProvider({ cut: true, address: OFFICE }));
    told.address = OFFICE;
    told.tell(70, atProvider({ address: OFFICE }));
    expect(told.incidents()).toMatchObject([
        {
            verdict: "isp",
            downMs: about(6000, 1200),
            evidence: expect.stringMatching(/address changed/),
        },
    ]);
});

test("without any check, dead connections still blame nobody", () => {
    const told = lineStory()
        .tell(30)
        .tell(8, atProvider({ cut: true, address: OFFICE }))
        .tell(70, atProvider({ address: OFFICE }));
    expect([...told.causes]).toEqual(["isp"]);
    expect(told.incidents()).toMatchObject([{ downMs: about(8000, 1500) }]);
});

test("a host that never comes back from a drop is down from then on", () => {
    const told = checked()
        .tell(30)
        .tell(4, atProvider({ cut: true }))
        .tell(85, ({ name }) => ({ cut: name === "h4" }));
    expect(told.incidents()[1]).toMatchObject({
        verdict: "service",
        hosts: ["h4"],
        startMs: about(44_000, 3000),
    });
});

test.each([
    ["another address is another network", OFFICE, []],
    ["the same address is the same network", HOME, ["isp slow"]],
])("after a night away, %s", (_name, address, expected) => {
    const told = checked().tell(90);
    told.player.skip(30_000_000);
    told.address = address;
    expect(kinds(told.tell(70, atProvider({ delayMs: 120 })))).toEqual(
        expected,
    );
});

test("a pool of addresses makes one record, and does not hide a slowdown", () => {
    const told = checked().tell(30);
    for (let turn = 0; turn < 8; turn++) {
        told.address = `192.0.2.${turn}`;
        told.tell(60, atProvider({ delayMs: turn < 3 ? 0 : 200 }));
    }
    expect(told.state.addressChanges).toMatchObject([{ from: HOME, count: 8 }]);
    expect(told.incidents()).toMatchObject([
        { symptom: "slow", status: "ongoing" },
    ]);
});

test.each([30, 0])("a sign-in page after %i s teaches no baseline", (calmS) => {
    const hosts = [
        ROUTER,
        ...INTERNET_HOSTS.map((host, index) => ({
            ...host,
            slowShare: 0.01,
            plain: [1, 3, 5].includes(index),
        })),
    ];
    const told = checked({ hosts })
        .tell(calmS)
        .tell(
            100,
            ({ role, plain }) =>
                role === "internet" &&
                (plain ? { nearbyMs: 3 } : { refused: true }),
        );
    expect(told.verdict().nextStep).toMatch(/sign-in/);
    told.tell(90);
    expect([...told.verdicts]).toEqual(["connection down"]);
    expect(told.incidents()).toMatchObject([{ downMs: about(100_000, 2000) }]);
});

test("an address that was read just before the first probe leaves nothing in doubt", () => {
    const state = { publicAddress: { address: HOME, readMs: 9000 } };
    const line = (sinceMs) => ({ sinceMs, drops: [] });
    expect([
        awaitsAddress(state, line(10_500), 30_000),
        awaitsAddress(state, line(20_000), 30_000),
    ]).toEqual([false, true]);
});
