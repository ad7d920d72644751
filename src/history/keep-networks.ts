import { saveBaselines, saveNetworks } from "../settings/stored/known-networks";
import type { SharedMonitor } from "../tabs/shared-monitor";

/** Saves the known networks and their baselines as they change. */
export function keepNetworks(monitor: SharedMonitor): void {
    let saved = monitor.status;
    monitor.listen((status) => {
        if (!monitor.leading) return;
        if (status.knownNetworks !== saved.knownNetworks)
            saveBaselines(status.knownNetworks);
        if (status.networks !== saved.networks) saveNetworks(status.networks);
        saved = status;
    });
}
