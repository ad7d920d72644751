import { expect, test } from "vitest";
import { target } from "../unit/builders.js";
import { HANG, pass, REFUSE, start, useFakeTime } from "../unit/measure/rig.js";

const [a, b] = [target("a"), target("b")];
const [router, modem] = ["gateway", "modem"].map((role) =>
    target(role, { role }),
);
const only = (host, delayMs) => (url) => (url === host.url ? delayMs : 20);
const gapsAfter = (timesMs, fromMs) =>
    timesMs
        .slice(1)
        .flatMap((atMs, index) =>
            timesMs[index] > fromMs ? atMs - timesMs[index] : [],
        );
useFakeTime();

test.each([modem, router])(
    "a $role whose page hangs is asked once in 15 s, until it answers",
    async (device) => {
        const rig = start([a, device]);
        await pass(10_000);
        rig.delayOf = only(device, HANG);
        await pass(90_000);
        const gapsMs = gapsAfter(rig.timesOf(device), 20_000);
        expect(gapsMs.length).toBeGreaterThan(2);
        expect(Math.min(...gapsMs)).toBeGreaterThanOrEqual(15_000);

        rig.delayOf = () => 20;
        await pass(40_000);
        expect(
            Math.max(...gapsAfter(rig.timesOf(device), 120_000)),
        ).toBeLessThan(4000);
    },
);

test("the router is not spared while everything is silent, since it must testify", async () => {
    const rig = start([a, router]);
    await pass(10_000);
    rig.delayOf = () => HANG;
    await pass(90_000);
    expect(Math.max(...gapsAfter(rig.timesOf(router), 0))).toBeLessThan(4000);
});

test("a host that stays unreached while others answer is asked less often, and still reads unreached", async () => {
    const rig = start([a, b], only(b, REFUSE));
    await pass(120_000);
    expect(
        Math.min(...gapsAfter(rig.timesOf(b), 40_000)),
    ).toBeGreaterThanOrEqual(15_000);
    expect(rig.statuses(b)).toEqual(rig.statuses(a).map(() => "unreached"));
});

test("a service that fails keeps its pace, and so do all hosts of a page opened during an outage", async () => {
    const rig = start([a, b], () => REFUSE);
    await pass(60_000);
    rig.delayOf = () => 20;
    await pass(10_000);
    rig.delayOf = only(b, HANG);
    await pass(60_000);
    expect(Math.max(...gapsAfter(rig.timesOf(b), 0))).toBeLessThan(4000);
});

test("a router that answers late is not spared, since it is not hung", async () => {
    const rig = start([a, router]);
    await pass(10_000);
    rig.delayOf = only(router, 2600);
    await pass(60_000);
    expect(Math.max(...gapsAfter(rig.timesOf(router), 0))).toBeLessThan(4000);
});

test("a spared host does not hold up the rounds", async () => {
    const modem = target("modem", { role: "modem" });
    const rig = start([target("a"), modem]);
    await pass(10_000);
    rig.delayOf = (url) => (url === modem.url ? HANG : 20);
    for (let second = 0; second < 40; second++) {
        await pass(1000);
        expect(Date.now() - rig.rounds.at(-1).timeMs).toBeLessThan(5500);
    }
});

test("a host that stays unreached is asked ever less often, and at once on another network", async () => {
    const rig = start([a, b], only(b, REFUSE));
    await pass(600_000);
    const gapsMs = gapsAfter(rig.timesOf(b), 100_000);
    expect(gapsMs).toEqual(gapsMs.toSorted((x, y) => x - y));
    expect(gapsMs.at(-1)).toBeGreaterThan(70_000);
    rig.delayOf = () => 20;
    rig.loop.obey({ type: "network-changed" });
    await pass(6000);
    expect(rig.statuses(b).at(-1)).toBe("ok");
});
