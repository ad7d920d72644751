// What a guided test comes to. It travels in links that people keep, so it is a format. It holds
// codes and figures, which are worded when it is shown: a forged link cannot put words in our mouth.
import * as v from "valibot";
import { FINDINGS, PLACES, SYMPTOMS } from "../../model/fault";
import { isNewerThan } from "../../settings/stored/stored-json";

const PROBLEMS = [
    ...SYMPTOMS,
    ...FINDINGS,
    "dns",
    "dns-slow",
    "queue",
    "far",
    "hosts",
] as const;
export const CHANGES = ["vpn-off", "cable", "nearer", "other"] as const;
export const RESULT_PREFIX = "#result=";
export const LIMITS = {
    link: 2000,
    problems: 3,
    hosts: 3,
    name: 20,
    minutes: 30,
};

const within = (max: number): v.GenericSchema<number> =>
    v.pipe(v.number(), v.minValue(0), v.maxValue(max));
const FIGURE = v.nullable(within(100_000));
const ANSWER = v.picklist(["yes", "no", "unsure"]);
const RUN = v.object({
    atMs: within(4e12),
    minutes: within(LIMITS.minutes),
    outcome: v.picklist(["ok", "fault", "unknown"]),
    calls: v.picklist(["good", "fair", "poor"]),
    /** The one that matters most comes first. */
    problems: v.pipe(
        v.array(v.strictTuple([v.picklist(PROBLEMS), v.picklist(PLACES)])),
        v.maxLength(LIMITS.problems),
    ),
    /** The sender's hosts that failed. */
    hosts: v.pipe(
        v.array(v.pipe(v.string(), v.maxLength(2 * LIMITS.name))),
        v.maxLength(LIMITS.hosts),
    ),
    latencyMs: FIGURE,
    jitterMs: FIGURE,
    lossPercent: v.nullable(within(100)),
    /** Download and upload in Mbit/s, and the latency that they added. Null if the load test failed. */
    load: v.nullish(v.strictTuple([within(1e6), within(1e6), within(100_000)])),
    routerSeen: v.boolean(),
    wifi: ANSWER,
    vpn: ANSWER,
    /** What was changed before this run. */
    change: v.optional(v.picklist(CHANGES)),
});
const RESULT = v.object({
    version: v.literal(4),
    runs: v.pipe(v.array(RUN), v.minLength(1), v.maxLength(2)),
    address: v.optional(v.pipe(v.string(), v.ip())),
});

export type TestRun = v.InferOutput<typeof RUN>;
export type TestResult = v.InferOutput<typeof RESULT>;
export type Problem = TestRun["problems"][number];
export type Setting = Pick<TestRun, "wifi" | "vpn" | "change">;

/** Base64 for URLs, at which no chat program ends a link. */
export function resultLink(result: TestResult, pageUrl: string): string {
    const bytes = String.fromCharCode(
        ...new TextEncoder().encode(JSON.stringify(result)),
    );
    const text = btoa(bytes)
        .replaceAll("+", "-")
        .replaceAll("/", "_")
        .replaceAll("=", "");
    return `${testLink(pageUrl)}${RESULT_PREFIX}${text}`;
}

export const testLink = (pageUrl: string): string =>
    `${pageUrl.replace(/[?#].*/, "")}?view=test`;

/** The result, or the reason why it cannot be read. */
export function readResult(fragment: string): TestResult | string {
    if (fragment.length > LIMITS.link)
        return "This link is longer than any result, which has under 2,000 characters.";
    try {
        const bytes = atob(
            fragment
                .slice(RESULT_PREFIX.length)
                .replaceAll("-", "+")
                .replaceAll("_", "/"),
        );
        const json: unknown = JSON.parse(
            new TextDecoder().decode(
                Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)),
            ),
        );
        return isNewerThan(4, json)
            ? "This result comes from a newer NetWatch. Ask for its text instead."
            : v.parse(RESULT, json);
    } catch {
        return "This link is damaged or cut off. Ask for it again.";
    }
}
