import * as v from "valibot";
import type { KnownNetwork, Network, Remembered } from "../../model/network";
import { writeStored } from "./local-store";
import { NETWORK } from "./network-schema";
import { isNewerThan, readJson, soundItems } from "./stored-json";

const KEYS = { baselines: "baselines", networks: "networks" };
const VERSION = 3;
const duration = v.pipe(v.number(), v.minValue(0));
const BASELINES = v.object({
    key: v.string(),
    network: v.optional(v.string()),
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
export const parseBaselines = (json: unknown): KnownNetwork[] =>
    soundItems(BASELINES, json);

export function loadKnownNetworks(): Remembered {
    const json = readJson(KEYS.networks);
    return {
        baselines: parseBaselines(readJson(KEYS.baselines)),
        networks: v.is(v.looseObject({ version: v.literal(VERSION) }), json)
            ? soundItems(NETWORK, json.networks)
            : [],
    };
}

export const saveBaselines = (known: readonly KnownNetwork[]): void =>
    void writeStored(KEYS.baselines, JSON.stringify(known));

/** A newer format is never overwritten. */
export function saveNetworks(networks: readonly Network[]): void {
    if (!isNewerThan(VERSION, readJson(KEYS.networks)))
        writeStored(
            KEYS.networks,
            JSON.stringify({ version: VERSION, networks }),
        );
}
