import { restoreSamples } from "../engine/state/app-state";
import { CONFIG } from "../model/config";
import type { Target } from "../model/target";
import { deploymentName } from "../settings/stored/local-store";
import type { SharedMonitor } from "../tabs/shared-monitor";
import { AWAY_MS } from "../tabs/wake-gate";
import { roundsSince, unstoredMs } from "./query/source";
import { storageFault } from "./store/database";
import { HistoryWriter } from "./store/history-writer";
import { liveLog, mergeLogs, recordsOf } from "./store/log";
import { askToPersist } from "./store/persistence";
import { loadLog, loadWindow } from "./store/restore";

/** Writes what the leading tab measures, and brings back the live window. */
export async function keepHistory(monitor: SharedMonitor): Promise<void> {
    const { state } = monitor;
    const reportFault = (fault: string | null): void => {
        if (fault !== state.storageFault)
            monitor.share({ type: "storage", fault });
    };
    const writer = new HistoryWriter(deploymentName(), reportFault);
    const series = (): Target[] => state.hosts.map(({ target }) => target);
    let saved = new WeakSet<object>();
    /** When this tab last had news, and when it last had some as a follower. */
    let heardMs = performance.now();
    let mirroredMs = monitor.leading ? null : Date.now();
    const noteAbsence = (): void => {
        if (performance.now() - heardMs > AWAY_MS) writer.doubtUnsaved();
    };
    // A tab that crashes, or is closed on a busy device, does not get to save its last rounds.
    const inherit = (beforeMs: number): void => {
        if (mirroredMs === null) return;
        if (!state.storageFault)
            writer.inherit(
                roundsSince(state, mirroredMs - unstoredMs(state)).filter(
                    ({ timeMs }) => timeMs < beforeMs,
                ),
                series(),
            );
        mirroredMs = null;
    };
    const flush = (): void => {
        noteAbsence();
        // A new leader has carried the incidents on.
        if (!monitor.surelyLeading) {
            writer.forgetLog();
            saved = new WeakSet();
        }
        void writer.flush();
    };
    monitor.listen((event) => {
        noteAbsence();
        heardMs = performance.now();
        if (event.type === "cleared") writer.forget();
        if (event.type === "snapshot") flush();
        if (!monitor.leading) {
            mirroredMs = Date.now();
            return;
        }
        for (const record of recordsOf(liveLog(state))) {
            if (!saved.has(record)) writer.addToLog(record);
            saved.add(record);
        }
        if (event.type === "round") {
            const { round } = event;
            // By now the tab before has written whatever it could.
            inherit(round.timeMs);
            writer.add(
                { ...round, loss: state.losses.get(round.timeMs) },
                series(),
            );
        }
        if (event.type === "pause" || event.type === "load") {
            inherit(Infinity);
            void writer.flush();
        }
    });
    // This part loads after the first rounds may have come.
    for (const round of roundsSince(state, monitor.leadingSinceMs))
        writer.add(round, series());
    addEventListener("pagehide", flush);
    document.addEventListener("visibilitychange", flush);
    void askToPersist("silently");
    try {
        restoreSamples(state, await loadWindow(deploymentName(), Date.now()));
        const stored = await loadLog(deploymentName(), 20);
        state.loadTests = mergeLogs(stored, liveLog(state)).loadTests.filter(
            ({ endMs }) => endMs > Date.now() - CONFIG.windowMs,
        );
    } catch (error) {
        reportFault(storageFault(error));
    }
}
