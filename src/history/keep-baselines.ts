import * as v from "valibot";
import type { KnownNetwork } from "../model/network";
import { writeStored } from "../settings/stored/local-store";
import { readJson, soundItems } from "../settings/stored/stored-json";
import type { SharedMonitor } from "../tabs/shared-monitor";

const KEY = "baselines";
const duration = v.pipe(v.number(), v.minValue(0));
const NETWORK = v.object({
    key: v.string(),
    address: v.optional(v.string()),
    namesWorked: v.optional(v.boolean()),
    savedMs: v.number(),
    baselines: v.array(
        v.tuple([
            v.string(),
            v.object({ medianMs: duration, spreadMs: duration }),
        ]),
    ),
    accepted: v.optional(v.boolean(), false),
});

/** They can be learned again, so whatever is damaged is simply left out. */
export const parseNetworks = (json: unknown): KnownNetwork[] =>
    soundItems(NETWORK, json);

export const loadNetworks = (): KnownNetwork[] => parseNetworks(readJson(KEY));

/** Saves the baselines of known networks as they change. */
export function keepBaselines(monitor: SharedMonitor): void {
    let saved = monitor.status.knownNetworks;
    monitor.listen(({ knownNetworks }) => {
        if (!monitor.leading || knownNetworks === saved) return;
        saved = knownNetworks;
        writeStored(KEY, JSON.stringify(saved));
    });
}
