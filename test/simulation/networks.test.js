import { expect, test } from "vitest";
import { AlertWatch } from "../../src/alerts/alert-watch";
import { DAY_MS } from "../../src/model/span";
import { currentNetwork } from "../../src/model/status";
import { DEFAULT_CHOICES } from "../../src/settings/stored/alert-choices";
import { networkName } from "../../src/wording/networks";
import { calmScenario, playerOf } from "../network/model/scenarios.js";
import { HOSTS, ROUTER } from "../network/packet/hosts.js";
import { loadTest } from "../unit/builders.js";
import { atProvider, overTcp } from "../unit/engine/scripts.js";

const [HOME, HOME_LATER, OFFICE] = [
    "198.51.100.7",
    "203.0.113.9",
    "192.0.2.44",
];
const ASNS = { 198: 64500, 203: 64500, 192: 64501 };

/** A page whose public address is `run.address`. The lookups that it makes are in `run.asked`. */
function opened(address, { answers = true, ...options } = {}) {
    const providerAnswer = (url) => {
        const name = new URL(url).searchParams.get("name");
        run.asked.push(name);
        const data = name.startsWith("AS")
            ? `1 | | | | Provider ${name.slice(2, 7)}`
            : `${ASNS[name.split(".")[3]]} | x`;
        return answers ? JSON.stringify({ Answer: [{ data }] }) : "";
    };
    const run = overTcp({
        hosts: HOSTS.slice(0, 10),
        checks: { addressAt: () => run.address, providerAnswer },
        ...options,
    });
    return Object.assign(run, { address, asked: [] });
}
const nameOf = ({ status }) =>
    status.networkId && networkName(status.networks, status.networkId);
const reconnect = (run, address) =>
    run
        .play(5, atProvider({ cut: true }))
        .then(() => Object.assign(run, { address }).play(40));

test("a new address from the same provider is the same network, another provider's is another, and each is asked once", async () => {
    const run = await opened(HOME).play(30);
    const names = [nameOf(run)];
    for (const address of [HOME_LATER, OFFICE, HOME])
        names.push(nameOf(await reconnect(run, address)));
    expect(names).toEqual([
        "Provider 64500",
        "Provider 64500",
        "Provider 64501",
        "Provider 64500",
    ]);
    expect(run.status.networks).toHaveLength(2);
    expect(run.asked.filter((name) => name.includes("origin"))).toHaveLength(3);

    const next = await opened(OFFICE, {
        remembered: run.remembered,
        startMs: DAY_MS,
    }).play(10);
    expect([nameOf(next), next.asked]).toEqual(["Provider 64501", []]);
});

test("the same provider behind another router is another network", async () => {
    const first = await opened(HOME).play(30);
    const hosts = [{ ...ROUTER, name: "other" }, ...HOSTS.slice(2, 10)];
    const next = await opened(HOME_LATER, {
        hosts,
        remembered: first.remembered,
        startMs: DAY_MS,
    }).play(15);
    expect(nameOf(next)).toBe("Provider 64500 (2)");
});

test("without an answer, networks go by their addresses", async () => {
    const run = await opened(HOME, { answers: false }).play(30);
    expect([
        nameOf(run),
        nameOf(await reconnect(run, OFFICE)),
        run.asked.length,
    ]).toEqual(["Unnamed network", "Unnamed network (2)", 2]);
});

test.each([
    ["soon after", 60_000, true],
    ["a day later", DAY_MS, false],
])(
    "an outage on a page that is opened %s is put down to the last network: %#",
    async (_name, startMs, atOnce) => {
        const first = await opened(HOME).play(30);
        const next = await opened(HOME, {
            remembered: first.remembered,
            startMs,
        }).play(40, atProvider({ cut: true }));
        expect(next.incidents[0].network).toBe(
            atOnce ? first.status.networkId : "unknown",
        );
        expect((await next.play(75)).incidents[0].network).toBe(
            first.status.networkId,
        );
    },
);

test("merged networks share a name, a plan and their tests, and cannot merge in a circle", async () => {
    const run = await opened(HOME).play(30);
    const home = run.status.networkId;
    const office = (await reconnect(run, OFFICE)).status.networkId;
    run.player.apply(
        {
            type: "edit-network",
            id: home,
            changes: { name: "Home", plan: { downloadMbps: 50 } },
        },
        { type: "merge-network", id: office, intoId: home },
        { type: "merge-network", id: home, intoId: office },
        { type: "load-test", test: loadTest(0, 40, 10, { network: office }) },
    );
    expect(currentNetwork(run.status)).toMatchObject({
        id: home,
        name: "Home",
        plan: { downloadMbps: 50 },
        tests: [{ startMs: 0 }],
    });
    run.player.apply({ type: "merge-network", id: office, intoId: null });
    expect(nameOf(run)).toBe("Provider 64501");
});

test("three slow tests in a row alert once, and a good one recovers", async () => {
    const run = await opened(HOME).play(30);
    const { networkId: network } = run.status;
    run.player.apply({
        type: "edit-network",
        id: network,
        changes: { plan: { downloadMbps: 100 } },
    });
    const [watch, events] = [new AlertWatch([]), []];
    run.watch = (status, nowMs, round) =>
        events.push(...watch.step(status, round, DEFAULT_CHOICES, nowMs));
    const counts = [];
    for (const mbps of [50, 95, 50, 60, 40, 30, 95]) {
        run.player.apply({
            type: "load-test",
            test: loadTest(run.player.timeMs, mbps, 10, { network }),
        });
        await run.play(60);
        counts.push(events.filter(({ type }) => type !== "explained").length);
    }
    expect(counts).toEqual([0, 0, 0, 0, 1, 1, 2]);
    expect(events.at(-1)).toMatchObject({
        type: "recovered",
        alert: { cause: "speed", title: "Speed under 70% of the plan" },
    });
});

test("a family that was lost on one network is not missed on the next, which never had it", async () => {
    const scenario = calmScenario(3, {
        hostCount: 10,
        baseline: "fibre",
        home: { families: "both" },
    });
    const moved = (timeMs) => timeMs > 150_000;
    const player = playerOf({
        ...scenario,
        checked: true,
        unreached: null,
        // There, the hosts are reached over IPv4.
        plot: (host, timeMs) =>
            host.family === 6 && {
                cut: timeMs > 60_000 && (host.name === "v6" || !moved(timeMs)),
            },
        addressAt: (timeMs) => (moved(timeMs) ? "192.0.2.44" : "198.51.100.7"),
    });
    await player.playUntil(140_000);
    expect(player.status.verdict).toMatchObject({ finding: "ipv6" });

    player.freeze(60_000);
    await player.playUntil(330_000);
    expect(player.status.verdict).toBeNull();
});
