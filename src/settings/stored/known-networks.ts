import * as v from "valibot";
import type { KnownNetwork, Network } from "../../model/network";
import { NETWORK } from "./network-schema";
import { soundList, type StoredFormat } from "./stored-value";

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

export const BASELINES_FORMAT: StoredFormat<readonly KnownNetwork[]> = {
    key: "baselines",
    label: "usual latencies",
    empty: [],
    parse: (json, sound) => soundList(BASELINES, json, sound),
};

export const NETWORKS_FORMAT: StoredFormat<readonly Network[]> = {
    key: "networks",
    label: "networks and plans",
    version: VERSION,
    empty: [],
    parse: (json, sound) =>
        soundList(
            NETWORK,
            sound(v.looseObject({ version: v.literal(VERSION) }), json)
                ?.networks,
            sound,
        ),
    toJson: (networks) => ({ version: VERSION, networks }),
};
