import { restoreSamples } from "../core/app-state";
import { deploymentName } from "../settings/local-store";
import type { SharedMonitor } from "../tabs/shared-monitor";
import { storageFault } from "./store/database";
import { HistoryWriter } from "./store/history-writer";
import { loadWindow } from "./store/restore";

/** Writes what the leading tab measures, and brings back the live window. */
export async function keepHistory(monitor: SharedMonitor): Promise<void> {
    const { state } = monitor;
    const reportFault = (fault: string | null): void => {
        if (fault !== state.storageFault)
            monitor.share({ type: "storage", fault });
    };
    const writer = new HistoryWriter(deploymentName(), reportFault);
    const saved = new WeakSet<object>();
    monitor.listen((event) => {
        if (event.type === "cleared") writer.forget();
        if (!monitor.leading) return;
        for (const { incident } of state.log) {
            if (!saved.has(incident)) writer.addIncident(incident);
            saved.add(incident);
        }
        if (event.type === "round")
            writer.add(
                { ...event.round, loss: state.losses.get(event.round.timeMs) },
                state.hosts.map(({ target }) => target),
            );
        if (event.type === "pause") void writer.flush();
    });
    addEventListener("pagehide", () => void writer.flush());
    document.addEventListener("visibilitychange", () => void writer.flush());
    try {
        restoreSamples(state, await loadWindow(deploymentName(), Date.now()));
    } catch (error) {
        reportFault(storageFault(error));
    }
}
