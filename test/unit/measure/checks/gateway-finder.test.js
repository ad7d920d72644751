import { expect, test } from "vitest";
import { DETECTED_GATEWAY } from "../../../../src/model/target";
import { target } from "../../builders.js";
import { HANG, pass, start, useFakeTime } from "../rig.js";

const a = target("a");
const network = (delays) => (url) =>
    url === a.url ? 20 : (delays[new URL(url).host] ?? HANG);
const RARE = { url: "http://10.1.1.1/" };
useFakeTime();

test("the gateway is the fastest to answer, and is sought again when it falls silent", async () => {
    const rig = start(
        [a, DETECTED_GATEWAY],
        network({ "192.168.0.1": 9, "10.0.0.1": 3 }),
    );
    await pass(10_000);
    rig.delayOf = network({ "192.168.8.1": 2 });
    await pass(14_000);
    expect(rig.gateways).toEqual(["http://10.0.0.1/", "http://192.168.8.1/"]);
    expect(rig.statuses(DETECTED_GATEWAY).at(-1)).toBe("ok");
    expect(rig.statuses(a)).toEqual(Array(11).fill("ok"));
});

test.each([
    ["192.168.178.1", { "192.168.178.1": 2, "10.0.0.1": 80 }],
    ["192.168.1.1", { "192.168.1.1": 4, "192.168.178.1": 2 }],
    ["10.1.1.1", { "10.1.1.1": 300 }],
])("%s is chosen among %j, and no other meanwhile", async (address, delays) => {
    const rig = start([a, DETECTED_GATEWAY], network(delays));
    await pass(10_000);
    expect(rig.gateways).toEqual([`http://${address}/`]);
});

test("the rarer addresses are tried only at the start and when the network changes", async () => {
    const rig = start([a, DETECTED_GATEWAY], network({}));
    await pass(300_000);
    expect(rig.timesOf(RARE)).toHaveLength(1);
    expect(rig.timesOf({ url: "http://192.168.1.1/" }).length).toBeGreaterThan(
        8,
    );
    for (let event = 0; event < 10; event++) {
        rig.loop.obey({ type: "network-changed" });
        await pass(4000);
    }
    expect(rig.timesOf(RARE)).toHaveLength(2);
});

test("a router that falls silent while the internet answers means another network", async () => {
    const rig = start([a, DETECTED_GATEWAY], network({ "192.168.1.1": 2 }));
    await pass(90_000);
    rig.delayOf = network({ "192.168.88.1": 2 });
    await pass(20_000);
    expect(rig.gateways).toEqual([
        "http://192.168.1.1/",
        "http://192.168.88.1/",
    ]);
});

test("an outage of the Wi-Fi starts no wide search", async () => {
    const rig = start([a, DETECTED_GATEWAY], network({ "192.168.1.1": 2 }));
    await pass(90_000);
    rig.delayOf = () => HANG;
    await pass(90_000);
    expect(rig.timesOf(RARE)).toHaveLength(1);
});
