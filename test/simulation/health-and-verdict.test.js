import fc from "fast-check";
import { expect, test } from "vitest";
import { isLineVerdict } from "../../src/model/fault";
import { statusWording } from "../../src/wording/situations";
import { seededRandom } from "../network/random.js";
import { ERROR, ok, TIMEOUT, UNREACHED } from "../unit/builders.js";
import { about, scripted } from "../unit/engine/scripts.js";

/** Fails `count` of every `period` requests to internet hosts. */
function everyFew(count, period, failure) {
    let sent = 0;
    return (_name, role) =>
        role === "internet" && sent++ % period < count && failure;
}

const FAILURE = fc.constantFrom(TIMEOUT, ERROR, ok(1400));

/** Some hosts fail some of the time, alone or together. */
const PART = fc.record({
    seconds: fc.integer({ min: 2, max: 25 }),
    hostShare: fc.constantFrom(0, 0.2, 0.5, 1),
    probeShare: fc.constantFrom(0.1, 0.3, 1),
    router: fc.boolean(),
    failure: FAILURE,
});

test("the health and the verdict never contradict each other", () =>
    fc.assert(
        fc.asyncProperty(
            fc.integer({ min: 1, max: 10 }),
            fc.array(PART, { minLength: 2, maxLength: 4 }),
            async (hosts, parts) => {
                const run = scripted({ hosts });
                const random = seededRandom(hosts);
                const seen = [];
                run.watch = (status, nowMs) =>
                    seen.push({ ...status, ...statusWording(status, nowMs) });
                await run.play(parts.length % 2 ? 0 : 16);
                for (const {
                    seconds,
                    hostShare,
                    probeShare,
                    router,
                    failure,
                } of parts)
                    await run.play(seconds, (name, role) => {
                        const chosen =
                            role === "internet"
                                ? name.slice(1) < hostShare * hosts
                                : router;
                        return chosen && random() < probeShare && failure;
                    });
                for (const { health, verdict, headline } of seen) {
                    expect(headline === "No fault found").toBe(
                        health === "healthy" && !verdict,
                    );
                    if (isLineVerdict(verdict)) expect(health).toBe("degraded");
                }
            },
        ),
        { seed: 1, numRuns: 25 },
    ));

test("requests that keep failing across the hosts get a verdict, and keep it", () =>
    fc.assert(
        fc.asyncProperty(
            fc.constantFrom(3, 4, 7, 12),
            fc.constantFrom([2, 7], [3, 11], [2, 9], [3, 8]),
            fc.constantFrom(TIMEOUT, ERROR),
            async (hosts, [count, period], failure) => {
                const failing = everyFew(count, period, failure);
                const run = await scripted({ hosts })
                    .play(20)
                    .play(55, failing);
                const symptoms = new Set();
                run.watch = ({ health, verdict }) =>
                    symptoms.add(
                        `${health} ${isLineVerdict(verdict) && verdict.symptom}`,
                    );
                await run.play(15, failing);
                expect([...symptoms]).toEqual(["degraded lossy"]);
                expect(run.verdicts).not.toContain("service down");
            },
        ),
        { seed: 1, numRuns: 12 },
    ));

test.each([
    ["hang", "isp", TIMEOUT],
    ["are refused", "connection", ERROR],
])(
    "2 of every 7 requests that %s are one incident: %s",
    async (_name, cause, failure) => {
        const run = await scripted()
            .play(20)
            .play(30, everyFew(2, 7, failure));
        expect(run.verdict.evidence).toMatch(/(2[6-9]|3[01])% of the requests/);
        await run.play(40);
        expect([[...run.verdicts], run.status.health]).toEqual([
            [`${cause} lossy`],
            "healthy",
        ]);
        expect(run.incidents).toMatchObject([
            {
                startMs: about(20_000, 2000),
                endMs: about(50_000, 2000),
                downMs: 0,
            },
        ]);
    },
);

test.each([
    ["unreached", {}, (name) => name.slice(1) < 2 && UNREACHED],
    [
        "over-timeout",
        { timeoutMs: 100 },
        (name) => name.slice(1) < 2 && ok(150),
    ],
])(
    "a health that stays degraded with no fault is explained: %s",
    async (situation, timing, sampleOf) => {
        const { status } = await scripted({ hosts: 4, ...timing }).play(
            40,
            sampleOf,
        );
        expect(status).toMatchObject({
            health: "degraded",
            verdict: null,
            situation,
        });
    },
);

test.each([4, 7, 30])(
    "most hosts that refuse for %i s and then return are no fault of the line",
    async (seconds) => {
        const run = await scripted({ hosts: 8 })
            .play(20)
            .play(seconds, (name) => name.slice(1) > 1 && ERROR)
            .play(25);
        expect([...run.causes].filter((cause) => cause !== "service")).toEqual(
            [],
        );
    },
);

test("hosts whose first answer was held up are not said to be always late", async () => {
    const run = scripted({ hosts: 4, timeoutMs: 100 });
    const situations = new Set();
    for (let round = 0; round < 5; round++) {
        await run.play(2, (name) => name.slice(1) < 2 && ok(150));
        situations.add(run.status.situation);
    }
    expect([...situations]).not.toContain("over-timeout");
});
