import { expect, test } from "vitest";
import { ok, plan, target } from "../unit/builders.js";
import { HANG, pass, REFUSE, start, useFakeTime } from "../unit/measure/rig.js";

const [a, b] = [target("a"), target("b")];
useFakeTime();

test("one unrecorded request comes first, then rounds on a fixed grid with spread starts", async () => {
    const rig = start([a, b]);
    await pass(4900);
    expect(rig.sent.map(({ atMs }) => atMs)).toEqual([
        0, 500, 1000, 1500, 3000, 4000,
    ]);
    await pass(200_000);
    expect(rig.rounds.map(({ timeMs }) => timeMs)).toEqual(
        rig.rounds.map((_, index) => 1000 + 2000 * index),
    );
    expect([...rig.rounds[0].samples.values()]).toEqual([ok(20), ok(20)]);
});

test("a long list is spread over the whole interval, and its rounds still arrive whole and in order", async () => {
    const many = Array.from({ length: 200 }, (_, index) => target(`h${index}`));
    const rig = start(many);
    await pass(5000);
    rig.delayOf = (url) => (url === many[199].url ? HANG : 20);
    await pass(7000);
    const startsMs = rig.sent
        .map(({ atMs }) => atMs)
        .filter((atMs) => atMs >= 5000 && atMs < 7000);
    expect(startsMs).toEqual(
        Array.from({ length: 200 }, (_, index) => 5000 + 10 * index),
    );
    expect(
        rig.rounds.map(({ timeMs, samples }) => [timeMs, samples.size]),
    ).toEqual([3000, 5000, 7000, 9000].map((timeMs) => [timeMs, 200]));
});

test("a long interval still gives its first figures at once", async () => {
    const rig = start([a, b], () => 20, { intervalMs: 60_000 });
    await pass(3000);
    expect(rig.rounds).toHaveLength(1);
});

test.each([
    ["timeout", HANG],
    ["timeout", 1001],
    ["error", REFUSE],
])(
    "a failure is %s, and leaves the rest of the round alone",
    async (status, delayMs) => {
        const rig = start([a, b]);
        await pass(2900);
        rig.delayOf = (url) => (url === a.url ? delayMs : 20);
        await pass(2000);
        expect([rig.statuses(a), rig.statuses(b)]).toEqual([
            ["ok", status],
            ["ok", "ok"],
        ]);
    },
);

test("a host is unreached until it answers, however late", async () => {
    const rig = start([a, b], (url) => (url === a.url ? REFUSE : 1500));
    await pass(9000);
    expect([new Set(rig.statuses(a)), new Set(rig.statuses(b))]).toEqual([
        new Set(["unreached"]),
        new Set(["timeout"]),
    ]);
});

test("a request lives for 6 s past its timeout", async () => {
    const rig = start([a], () => HANG);
    await pass(20_000);
    expect(rig.sent.slice(0, 5).map(({ livedMs }) => livedMs)).toEqual(
        Array(5).fill(7000),
    );
});

test.each([
    { hosts: 1, intervalMs: 500, timeoutMs: 250, limit: 5 },
    { hosts: 150, intervalMs: 2000, timeoutMs: 1000, limit: 150 + 64 },
])(
    "requests in flight stay bounded with $hosts hanging hosts",
    async ({ hosts, limit, ...timing }) => {
        const rig = start(
            Array.from({ length: hosts }, (_, index) => target(`h${index}`)),
            () => HANG,
            timing,
        );
        await pass(12_000);
        expect(rig.rounds.length).toBeGreaterThan(2);
        expect(rig.mostOpen).toBeLessThanOrEqual(limit);
    },
);

test.each(["wallJumpMs", "stallMs"])(
    "an hour's sleep seen as %s is a gap, even while Wi-Fi comes back",
    async (field) => {
        const rig = start([a, b]);
        await pass(3010);
        rig[field] = 3_600_000;
        rig.delayOf = () => REFUSE;
        await pass(6000);
        rig.delayOf = () => 20;
        await pass(10_000);
        expect(new Set([...rig.statuses(a), ...rig.statuses(b)])).toEqual(
            new Set(["ok"]),
        );
        expect(rig.rounds[1].timeMs).toBeGreaterThan(3_609_000);
        expect(rig.rounds.length).toBeLessThan(7);
    },
);

test("a network that stays away after sleep is reported", async () => {
    const rig = start([a]);
    await pass(2500);
    rig.wallJumpMs = 60_000;
    rig.delayOf = () => HANG;
    await pass(20_000);
    expect(rig.statuses(a).at(-1)).toBe("timeout");
});

test("a short stall voids only the probe that it overlaps", async () => {
    const rig = start([a]);
    await pass(3010);
    // Fake timers know nothing of the stall, so it is taken back once the probe has seen it.
    rig.stallMs = 600;
    await pass(20);
    rig.stallMs = 0;
    await pass(4000);
    expect(rig.rounds.map(({ timeMs }) => timeMs)).toEqual([1000, 5000]);
});

test("stopping ends every request and records nothing", async () => {
    const rig = start([a, b], () => 400);
    await pass(3100);
    rig.loop.obey({ type: "stop" });
    const before = [rig.sent.length, rig.rounds.length, 0];
    await pass(10_000);
    expect([rig.sent.length, rig.rounds.length, rig.open]).toEqual(before);
});

test("a removed target gets no more requests, and the grid holds", async () => {
    const rig = start([a, b]);
    await pass(3100);
    rig.run(plan([a]));
    await pass(3800);
    expect(
        rig.sent.filter(({ url, atMs }) => url === b.url && atMs > 3100),
    ).toEqual([]);
    expect(rig.rounds.map(({ timeMs }) => timeMs)).toEqual([1000, 3000, 5000]);
});

test("a late answer reaches the stream with its true time", async () => {
    const rig = start([a]);
    await pass(2900);
    rig.delayOf = () => 1300;
    await pass(5000);
    expect(rig.probes.filter(({ sentMs }) => sentMs === 3000)).toMatchObject([
        { outcome: "waiting", elapsedMs: 1000 },
        { outcome: "answered", elapsedMs: 1300 },
    ]);
    expect(rig.statuses(a).slice(0, 2)).toEqual(["ok", "timeout"]);
});

test.each([
    { intervalMs: 40_000, timeoutMs: 1000, roundTripMs: 380 },
    { intervalMs: 2000, timeoutMs: 1000, roundTripMs: 380 },
    { intervalMs: 500, timeoutMs: 250, roundTripMs: 100 },
    { intervalMs: 30_000, timeoutMs: 1000, roundTripMs: 20 },
])(
    "a new connection is neither a failure nor a figure every $intervalMs ms",
    async ({ roundTripMs, ...timing }) => {
        // The host closes a connection after 5 requests or 20 idle seconds.
        let [lastMs, served] = [-Infinity, 0];
        const delayOf = () => {
            const open = served < 5 && Date.now() - lastMs < 20_000;
            [lastMs, served] = [Date.now(), open ? served + 1 : 1];
            return roundTripMs * (open ? 1 : 3);
        };
        const rig = start([a], delayOf, timing);
        await pass(20 * timing.intervalMs);
        const samples = rig.rounds.flatMap((round) => [
            ...round.samples.values(),
        ]);
        expect(samples.length).toBeGreaterThan(15);
        expect(samples).toEqual(samples.map(() => ok(roundTripMs)));
    },
);

test("a probe that waited out a cut is not repeated into its old round", async () => {
    // This tab takes over 10 s before the line is back.
    const rig = start(
        Array.from({ length: 22 }, (_, index) => target(`host${index}`)),
        () => Math.max(0, 10_000 - Date.now()) + 20,
    );
    for (const prober of rig.loop.probers.all()) prober.reached = true;
    await pass(20_000);
    const firstAnswered = rig.rounds.find(({ samples }) =>
        [...samples.values()].some(({ status }) => status === "ok"),
    );
    expect(firstAnswered.timeMs).toBeGreaterThanOrEqual(7000);
});

test.each([9700, 10_400, 11_100, 11_800])(
    "a cut that ends at %i ms puts no reply into a round that was over by then",
    async (backMs) => {
        // Slow answers before the cut make its last second look like a handshake.
        const rig = start(
            Array.from({ length: 22 }, (_, index) => target(`host${index}`)),
            () =>
                Date.now() < 6000 ? 430 : Math.max(0, backMs - Date.now()) + 20,
        );
        await pass(20_000);
        const firstBack = rig.rounds.find(
            ({ timeMs, samples }) =>
                timeMs >= 6000 &&
                [...samples.values()].some(({ status }) => status === "ok"),
        );
        expect(firstBack.timeMs + 2000 + 1000).toBeGreaterThan(backMs);
    },
);

test("only the router is probed more often, at most 4 times a second, and that stops by itself", async () => {
    const [router, modem] = ["gateway", "modem"].map((role) =>
        target(role, { role }),
    );
    const rig = start([router, modem, a]);
    await pass(5000);
    rig.loop.obey({ type: "quick-router", on: true });
    await pass(95_000);
    const { timesOf } = rig;
    const timesMs = timesOf(router);
    expect(timesMs.length).toBeGreaterThan(200);
    expect(
        Math.min(
            ...timesMs.slice(4).map((atMs, index) => atMs - timesMs[index]),
        ),
    ).toBeGreaterThanOrEqual(1000);
    expect(timesMs.filter((atMs) => atMs > 66_000).length).toBeLessThanOrEqual(
        18,
    );
    expect(timesOf(modem).length).toBeLessThanOrEqual(51);
    expect(rig.statuses(router).length).toBeLessThanOrEqual(50);
});

test("a load test tops up a thin stream, and that stops by itself", async () => {
    const rig = start([a, b]);
    await pass(5000);
    rig.loop.obey({ type: "quick-hosts", on: true });
    await pass(60_000);
    const sentIn = (fromMs) =>
        rig.sent.filter(({ atMs }) => atMs >= fromMs && atMs < fromMs + 10_000)
            .length;
    expect([sentIn(11_000), sentIn(51_000)]).toEqual([50, 10]);
});
