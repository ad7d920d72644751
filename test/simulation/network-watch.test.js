import { expect, test } from "vitest";
import { target } from "../unit/builders.js";
import { HANG, pass, start, useFakeTime } from "../unit/measure/rig.js";

useFakeTime();
const HOSTS = Array.from({ length: 22 }, (_, index) => target(`h${index}`));
const statusesOf = (rig) => new Set(HOSTS.flatMap(rig.statuses));

test.each([1200, 4000, 20_000])(
    "a network process that starves for %i ms fails no probe",
    async (starvedMs) => {
        const rig = start(HOSTS);
        await pass(10_000);
        for (let turn = 0; turn < 3; turn++) {
            rig.starvedUntilMs = Date.now() + starvedMs;
            await pass(starvedMs + 3000);
        }
        expect(rig.busy).toBe(true);
        expect(statusesOf(rig)).toEqual(new Set(["ok"]));
        expect(
            rig.probes.filter(
                ({ outcome, elapsedMs }) =>
                    outcome !== "answered" || elapsedMs > 100,
            ),
        ).toEqual([]);
        await pass(25_000);
        expect(rig.busy).toBe(false);
    },
);

test("hosts that are silent while the process runs do fail", async () => {
    const rig = start(HOSTS);
    await pass(10_000);
    rig.delayOf = () => HANG;
    await pass(10_000);
    expect([rig.busy, rig.statuses(HOSTS[0]).at(-1)]).toEqual([
        false,
        "timeout",
    ]);
});

test("one hiccup during an outage does not make the device busy", async () => {
    const rig = start(HOSTS);
    await pass(10_000);
    rig.delayOf = () => HANG;
    await pass(10_000);
    rig.stallMs += 400;
    await pass(10_000);
    expect(rig.busy).toBe(false);
});
