import { expect, test } from "vitest";
import { networkName } from "../../../src/wording/networks";
import { loadTest } from "../builders.js";
import { scripted } from "./scripts.js";

const network = (number, extra) => ({
    id: `network-${number}`,
    addresses: [`203.0.113.${number}`, "203.0.113.77"],
    router: "http://10.9.9.9/",
    seenMs: 0,
    tests: [loadTest(0, 31, 5)],
    ...extra,
});
const PLAN = { downloadMbps: 30, testEveryMinutes: 60 };

test("Clear history keeps every name, plan and merge, and forgets tests and other networks", async () => {
    const networks = [
        network(1, { name: "Office" }),
        network(2, { plan: PLAN }),
        network(3, { mergedInto: "network-1" }),
        network(4),
    ];
    const run = await scripted({
        hosts: 3,
        remembered: { networks, baselines: [] },
    }).play(10);
    const [present, ...others] = run.player.apply({ type: "clear" }).networks;
    expect(present.id).toBe(run.status.networkId);
    expect(others).toEqual(
        networks.slice(0, 3).map((one) => ({
            ...one,
            addresses: one.addresses.slice(0, 1),
            tests: [],
        })),
    );
});

test("a network with no name is not named by an address", () => {
    const networks = [network(1), network(2, { addresses: [] })];
    expect(networks.map(({ id }) => networkName(networks, id))).toEqual([
        "Unnamed network",
        "Unnamed network (2)",
    ]);
});
