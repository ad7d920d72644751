import { restoreSamples } from "../core/app-state";
import type { Target } from "../core/target";
import { deploymentName } from "../settings/local-store";
import type { SharedMonitor } from "../tabs/shared-monitor";
import { roundsSince } from "./query/source";
import { storageFault } from "./store/database";
import { HistoryWriter } from "./store/history-writer";
import { liveLog, recordsOf } from "./store/log";
import { loadWindow } from "./store/restore";

/** Writes what the leading tab measures, and brings back the live window. */
export async function keepHistory(monitor: SharedMonitor): Promise<void> {
    const { state } = monitor;
    const reportFault = (fault: string | null): void => {
        if (fault !== state.storageFault)
            monitor.share({ type: "storage", fault });
    };
    const writer = new HistoryWriter(deploymentName(), reportFault);
    const series = (): Target[] => state.hosts.map(({ target }) => target);
    const saved = new WeakSet<object>();
    monitor.listen((event) => {
        if (event.type === "cleared") writer.forget();
        if (!monitor.leading) return;
        for (const record of recordsOf(liveLog(state))) {
            if (!saved.has(record)) writer.addToLog(record);
            saved.add(record);
        }
        if (event.type === "round")
            writer.add(
                { ...event.round, loss: state.losses.get(event.round.timeMs) },
                series(),
            );
        if (event.type === "pause") void writer.flush();
    });
    // This part loads after the first rounds may have come.
    for (const round of roundsSince(state, monitor.leadingSinceMs))
        writer.add(round, series());
    addEventListener("pagehide", () => void writer.flush());
    document.addEventListener("visibilitychange", () => void writer.flush());
    try {
        restoreSamples(state, await loadWindow(deploymentName(), Date.now()));
    } catch (error) {
        reportFault(storageFault(error));
    }
}
