// Networks and their load tests, as they are stored and exported.
import * as v from "valibot";
import { LOAD_LIMITS, QUEUE_PLACES } from "../../model/load-test";
import { MAX_NETWORK_NAME } from "../../model/network";
import { PLAN_RANGES, type SpeedPlan } from "../../model/speed-plan";

const within = (
    key: keyof SpeedPlan,
): v.OptionalSchema<v.GenericSchema<number>, undefined> => {
    const [min, max] = PLAN_RANGES[key];
    return v.optional(
        v.message(
            v.pipe(v.number(), v.minValue(min), v.maxValue(max)),
            `${key} must be a number from ${min} to ${max}`,
        ),
    );
};

export const SPEED_PLAN = v.strictObject(
    {
        downloadMbps: within("downloadMbps"),
        uploadMbps: within("uploadMbps"),
        testEveryMinutes: within("testEveryMinutes"),
        monthlyCapMb: within("monthlyCapMb"),
    },
    `it can hold only ${Object.keys(PLAN_RANGES).join(", ")}`,
);

const YEAR_10000_MS = 253_402_300_800_000;
export const TIME = v.pipe(
    v.number(),
    v.integer(),
    v.minValue(0),
    v.maxValue(YEAR_10000_MS),
);
export const AMOUNT = v.pipe(v.number(), v.minValue(0), v.maxValue(1e6));
export const NETWORK_ID = v.optional(v.pipe(v.string(), v.maxLength(100)));
const DIRECTION = v.object({
    mbps: AMOUNT,
    addedMs: AMOUNT,
    limit: v.nullable(v.picklist(LOAD_LIMITS)),
});

export const LOAD_TEST = v.object({
    id: v.string(),
    startMs: TIME,
    endMs: TIME,
    running: v.boolean(),
    result: v.nullable(
        v.object({
            download: DIRECTION,
            upload: DIRECTION,
            idleMs: AMOUNT,
            place: v.picklist(QUEUE_PLACES),
            megabytes: AMOUNT,
            server: v.pipe(v.string(), v.maxLength(300)),
        }),
    ),
    network: NETWORK_ID,
    plan: v.optional(SPEED_PLAN),
    scheduled: v.optional(v.boolean()),
});

/** A letter can take two units. */
const NAME = v.pipe(v.string(), v.maxLength(2 * MAX_NETWORK_NAME));

export const NETWORK = v.object({
    id: v.pipe(v.string(), v.startsWith("network-"), v.maxLength(100)),
    name: v.optional(NAME),
    provider: v.optional(v.object({ asn: v.number(), name: NAME })),
    router: v.optional(v.string()),
    addresses: v.array(v.pipe(v.string(), v.ip())),
    seenMs: TIME,
    mergedInto: NETWORK_ID,
    plan: v.optional(SPEED_PLAN),
    tests: v.fallback(v.array(LOAD_TEST), []),
});
