import type { KnownNetwork } from "../engine/state/known-networks";
import { isRecord } from "../settings/lists/json-entries";
import { readStored, writeStored } from "../settings/stored/local-store";
import type { SharedMonitor } from "../tabs/shared-monitor";

const KEY = "baselines";

/** Brings back the baselines of known networks, and saves them as they change. */
export function keepBaselines(monitor: SharedMonitor): void {
    const stored = readStored(KEY);
    let saved: readonly KnownNetwork[] =
        stored.status === "found" ? parseNetworks(stored.text) : [];
    monitor.state.networks.known = saved;
    monitor.listen(() => {
        const { known } = monitor.state.networks;
        if (!monitor.leading || known === saved) return;
        saved = known;
        writeStored(KEY, JSON.stringify(known));
    });
}

/** They can be learned again, so whatever is damaged is simply left out. */
export function parseNetworks(text: string): KnownNetwork[] {
    const isEntry = (entry: unknown): boolean =>
        Array.isArray(entry) &&
        isRecord(entry[1]) &&
        [entry[1].medianMs, entry[1].spreadMs].every(
            (ms) => typeof ms === "number" && ms >= 0,
        );
    const isNetwork = (json: unknown): json is KnownNetwork =>
        isRecord(json) &&
        typeof json.key === "string" &&
        typeof json.savedMs === "number" &&
        Array.isArray(json.baselines) &&
        json.baselines.every(isEntry);
    try {
        const json: unknown = JSON.parse(text);
        return Array.isArray(json) ? json.filter(isNetwork) : [];
    } catch {
        return [];
    }
}
