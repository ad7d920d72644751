import { expect, test, vi } from "vitest";
import { createClock, SYSTEM_CLOCK } from "../../../src/measure/time/clock";
import { Watchdog } from "../../../src/measure/time/watchdog";
import { pass, useFakeTime } from "./rig.js";

useFakeTime();

test("silence is told again and again, but a sleep of the device is none", async () => {
    const told = vi.fn();
    const watchdog = new Watchdog(
        createClock({ ...SYSTEM_CLOCK, monotonicMs: Date.now }),
        6000,
        told,
    );
    watchdog.start();
    await pass(1000);
    vi.setSystemTime(3_600_000);
    await pass(1000);
    watchdog.feed();
    await pass(6000);
    expect(told).toHaveBeenCalledTimes(0);
    await pass(8000);
    expect(told).toHaveBeenCalledTimes(2);
    watchdog.stop();
    await pass(60_000);
    expect(told).toHaveBeenCalledTimes(2);
});
