import { LoadRun, obstacleTo } from "../../measure/load/load-run";
import { CAP_MB, type LoadOrder } from "../../measure/load/plan";
import { SYSTEM_CLOCK } from "../../measure/time/clock";
import type { LoadTest } from "../../model/load-test";
import { SoloMonitor } from "../../tabs/solo-monitor";
import { startCheckUp } from "../dialogs/start-check-up";
import { TestLog } from "./test-log";
import type { Setting, TestRun } from "./test-result";

export interface TestOrder extends Setting {
    readonly minutes: number;
    readonly asked: readonly string[];
    readonly stunUrl: string | false;
    readonly load: Omit<LoadOrder, "capBytes"> | false;
}

/** By then, the hosts that a check needs as controls are known. */
const CHECK_UP_AFTER_MS = 20_000;

/** Measures, checks and, if asked, loads the line. Leaves the monitor paused. */
export async function runTest(
    monitor: SoloMonitor,
    { stunUrl, load, ...order }: TestOrder,
    onLoad: () => void,
): Promise<TestRun> {
    const atMs = Date.now();
    const log = new TestLog(monitor.status);
    const stopLogging = monitor.listen((status) => log.follow(status));
    // A phone would otherwise lock its screen, which stops the page.
    const lock =
        "wakeLock" in navigator
            ? navigator.wakeLock.request("screen").catch(() => null)
            : null;

    let [hiddenMs, checked] = [0, false];
    for (
        let lastMs = atMs;
        lastMs < atMs + 60_000 * order.minutes;
        lastMs = Date.now()
    ) {
        const hidden = document.hidden;
        await SYSTEM_CLOCK.sleep(500);
        if (hidden) hiddenMs += Date.now() - lastMs;
        if (!checked && Date.now() > atMs + CHECK_UP_AFTER_MS)
            checked = !!startCheckUp(monitor, stunUrl);
    }
    stopLogging();

    const loading = load && { ...load, capBytes: 1e6 * CAP_MB.usual };
    let loaded: LoadTest | null = null;
    if (loading && !document.hidden && !obstacleTo(monitor.status, loading)) {
        onLoad();
        // The card says when it has no speeds.
        loaded = await new LoadRun(monitor, loading, [])
            .run(new AbortController().signal, () => undefined)
            .catch(() => null);
    }
    monitor.send({ type: "pause", paused: true });
    void lock?.then((held) => held?.release());
    return log.judge({
        ...order,
        atMs,
        hiddenMs,
        load: loading ? (loaded?.result ?? null) : undefined,
    });
}
