import { expect, test } from "vitest";
import { HOSTS } from "../network/packet/hosts.js";
import { seededRandom } from "../network/random.js";
import { inTurn } from "../network/model/scenarios.js";
import { ERROR, ok, TIMEOUT } from "../unit/builders.js";
import {
    about,
    atProvider,
    hit,
    overTcp,
    scripted,
} from "../unit/engine/scripts.js";

const cutEvery = (periodMs, forMs) => (host, timeMs) =>
    host.role === "internet" && { cut: timeMs % periodMs < forMs };

test.each([1000, 1500, 2500])(
    "each cut of %i ms is logged, in one incident",
    async (forMs) => {
        const run = await overTcp().play(34).play(80, cutEvery(17_000, forMs));
        const drops = [34, 51, 68, 85, 102].map((second) => ({
            startMs: about(second * 1000),
            endMs: about(second * 1000 + forMs),
        }));
        expect(run.incidents).toMatchObject([
            {
                verdict: "isp",
                symptom: "down",
                brief: false,
                drops,
                evidence: expect.stringMatching(/^5 drops, .* in all/),
            },
        ]);
        expect(run.verdict.headline).toMatch(/keeps dropping/);
        expect((await run.play(40)).verdict).toBeNull();
    },
);

test("cuts of half a second are no drops", async () => {
    expect(
        (await overTcp().play(34).play(80, cutEvery(17_000, 500))).incidents,
    ).toEqual([]);
});

test.each([1300, 3800])(
    "a queue that suddenly adds %i ms is slow, with no downtime",
    async (delayMs) => {
        const run = await scripted()
            .play(30)
            .play(40, hit(ok(delayMs), "internet"))
            .play(30);
        expect(run.incidents).toMatchObject([
            {
                verdict: "isp",
                symptom: "slow",
                downMs: 0,
                startMs: about(30_000),
            },
        ]);
    },
);

test("a drop during a slowdown is logged apart, with its own cause", async () => {
    const slow = hit(ok(320), "internet");
    const run = await scripted()
        .play(30)
        .play(40, slow)
        .play(10, () => TIMEOUT)
        .play(40, slow);
    expect(run.incidents).toMatchObject([
        { verdict: "isp", symptom: "slow", downMs: 0, status: "ongoing" },
        { verdict: "local", symptom: "down", downMs: about(10_000) },
    ]);
});

test.each([
    ["isp", atProvider({ cut: true })],
    ["local", () => ({ cut: true })],
])(
    "nobody else is blamed while connections recover from an outage: %s",
    async (cause, cut) => {
        const run = await overTcp().play(30).play(60, cut).play(90);
        expect([...run.verdicts]).toEqual([`${cause} down`]);
        expect(run.incidents).toHaveLength(1);
    },
);

test("a line that lets one answer through is still down, and for the same reason", async () => {
    const run = await scripted()
        .play(30)
        .play(20, () => TIMEOUT)
        .play(
            2,
            (name, role) => role === "internet" && name !== "h3" && TIMEOUT,
        )
        .play(4, hit(TIMEOUT, "internet"))
        .play(34, () => TIMEOUT)
        .play(80);
    expect(run.incidents).toMatchObject([
        { verdict: "local", downMs: about(60_000, 2500) },
    ]);
});

const twelve = (sample) => (name, role) =>
    role === "internet" && name.slice(1) % 4 > 0 && sample;

test("most hosts refusing is those services' trouble, and most falling silent is the line's", async () => {
    const [refused, silent] = await Promise.all(
        [ERROR, TIMEOUT].map((sample) =>
            scripted({ hosts: 16 }).play(30).play(40, twelve(sample)),
        ),
    );
    expect([...refused.verdicts]).toEqual(["service down"]);
    expect(refused.incidents.map(({ verdict }) => verdict)).toEqual([
        "service",
    ]);
    expect(silent.verdict.headline).toBe("Your provider's side is partly down");
    expect(silent.incidents.map(({ verdict }) => verdict)).toEqual(["isp"]);
});

test("hosts that all renew their connections at once make no drop, even by satellite", async () => {
    const run = await scripted().play(
        500,
        (_name, role, number) =>
            role === "internet" && ok(number % 100 === 99 ? 1800 : 600),
    );
    expect(run.incidents).toEqual([]);
});

test("with a 40 s interval, an outage is still named within 15 s", async () => {
    const run = await scripted({ intervalMs: 40_000 }).play(400);
    let namedMs;
    run.watch = ({ verdict }, nowMs) => verdict && (namedMs ??= nowMs);
    await run.play(40, () => TIMEOUT);
    expect(namedMs).toBeLessThan(415_000);
});

test("a router that outlives the line by a moment is still to blame", async () => {
    const causes = await inTurn(3, async (later) => {
        const calmS = 20 + later;
        const run = await overTcp()
            .play(calmS)
            .play(3, atProvider({ cut: true }))
            .play(14, () => ({ cut: true }))
            .play(10);
        return run.incidents[0].verdict;
    });
    expect(new Set(causes)).toEqual(new Set(["local"]));
});

test("a hiccup of the device behind a deep queue is no drop", async () => {
    const queue = atProvider({ delayMs: 1300 });
    const run = await overTcp().play(30).play(15, queue);
    run.player.time.sleep(1400);

    await run.play(15, queue).play(10);
    expect(run.incidents).toMatchObject([{ symptom: "slow", downMs: 0 }]);
});

test("a cut behind a deep queue is a drop", async () => {
    const run = await overTcp()
        .play(30)
        .play(15, atProvider({ delayMs: 1300 }))
        .play(5, atProvider({ cut: true }))
        .play(20, atProvider({ delayMs: 1300 }));
    expect(run.incidents.flatMap(({ drops = [] }) => drops)).toMatchObject([
        { startMs: about(45_000 + 1300) },
    ]);
});

test.each([16, 36, 78])(
    "connections that open slowly on a swinging line make no drop (seed %i)",
    async (seed) => {
        const random = seededRandom(seed);
        // All but one have yet to connect, so that one answers alone before the rest.
        const hosts = HOSTS.map((host, index) => ({
            ...host,
            needsName: host.role === "internet" && index !== 2 + (seed % 20),
        }));
        const run = await overTcp({ seed, hosts }).play(12, (host) =>
            atProvider({ delayMs: random.between(250, 1150) })(host),
        );
        expect(
            run.incidents.filter(({ symptom }) => symptom === "down"),
        ).toEqual([]);
    },
);

/** Cuts the line for 1.5 s, at eight points of a round. `late` gives how long the next probe of a witness then takes. */
const causesOfBriefCuts = (witnesses, late) =>
    inTurn(8, async (step) => {
        const startMs = 31_000 + 250 * step;
        const waiting = { ...late };
        const run = await scripted({ witnesses }).play(
            42,
            (_name, role, _number, timeMs) => {
                const leftMs = startMs + 1500 - timeMs;
                if (timeMs < startMs || leftMs <= 0) return undefined;
                if (role === "internet") return ok(leftMs + 220);
                const elapsedMs = waiting[role];
                delete waiting[role];
                return elapsedMs && ok(elapsedMs);
            },
        );
        expect(run.incidents).toHaveLength(1);
        return run.incidents[0].verdict;
    });

test.each([
    [["gateway"], { gateway: 900 }],
    [["gateway", "modem"], { gateway: 900 }],
    [["gateway", "modem"], { modem: 900 }],
])(
    "one slow page in a brief drop accuses no device: of %j, %j",
    async (witnesses, late) => {
        const causes = await causesOfBriefCuts(witnesses, late);
        expect(causes).not.toContain("local");
        expect(causes).not.toContain("modem");
    },
);

test.each([
    [["gateway"], { gateway: 1600 }],
    [["gateway", "modem"], { gateway: 900, modem: 900 }],
])(
    "one probe places a brief drop at home if it is very late, or the modem's is late too: of %j, %j",
    async (witnesses, late) => {
        expect(await causesOfBriefCuts(witnesses, late)).toContain("local");
    },
);
