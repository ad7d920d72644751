import { expect, test } from "vitest";
import {
    HOSTS,
    INTERNET_HOSTS,
    MODEM,
    ROUTER,
} from "../network/packet/hosts.js";
import { ok } from "../unit/builders.js";
import { atProvider, hit, overTcp, scripted } from "../unit/engine/scripts.js";

test.each([3000, 9000, 30_000])(
    "300 ms added for a third of every %i ms is unsteady, and no loss",
    async (periodMs) => {
        const run = await overTcp()
            .play(90)
            .play(
                60,
                (_host, timeMs) =>
                    timeMs % periodMs < periodMs / 3 && { delayMs: 300 },
            );
        expect([...run.verdicts]).toEqual(["local unsteady"]);
        expect(run.status.lossPercent).toBeNull();
    },
);

test("a stall in step with the rounds is unsteady, and no service's fault", async () => {
    const stalled = (_name, role, _number, timeMs) =>
        role === "internet" && ok(20 + Math.max(0, 350 - (timeMs % 2000)));
    expect([
        ...(await scripted().play(30).play(180, stalled)).verdicts,
    ]).toEqual(["isp unsteady"]);
});

test("a slowdown leaves nothing behind: no unsteadiness, loss or slow service", async () => {
    const run = await overTcp()
        .play(30)
        .play(120, atProvider({ delayMs: 230 }))
        .play(120);
    expect([[...run.verdicts], run.incidents.length]).toEqual([
        ["isp slow"],
        1,
    ]);
});

test("a page opened on slow Wi-Fi says so, and sees it end", async () => {
    const run = await overTcp().play(30, () => ({ delayMs: 240 }));
    expect(run.verdict).toMatchObject({ cause: "local", symptom: "slow" });
    expect([
        (await run.play(30)).verdict,
        [...(await run.play(120)).verdicts],
    ]).toEqual([null, ["local slow"]]);
});

test("a page opened behind a queue of over a second says so", async () => {
    expect([
        ...(await overTcp().play(40, atProvider({ delayMs: 1300 }))).verdicts,
    ]).toEqual(["isp slow"]);
});

const farther = (byMs) =>
    INTERNET_HOSTS.map((host) => ({
        ...host,
        roundTripMs: host.roundTripMs + byMs,
    }));
const SLOW_PAGE = { ...ROUTER, thinkMs: [300, 400] };

test.each([
    ["a router with a slow web page", [SLOW_PAGE, ...INTERNET_HOSTS]],
    ["a satellite line", [ROUTER, ...farther(580)]],
    ["both", [SLOW_PAGE, ...farther(580)]],
    ["a list of only far hosts", [ROUTER, ...farther(200)]],
    [
        "those and a slow page, beside a quick modem",
        [SLOW_PAGE, MODEM, ...farther(200)],
    ],
])("%s is no fault", async (_name, hosts) => {
    expect((await overTcp({ hosts }).play(90)).incidents).toEqual([]);
});

async function reopened({ hosts = HOSTS, awayMs = 86_400_000 }, conditions) {
    const { remembered } = await overTcp().play(90);
    return await overTcp({ hosts, remembered, startMs: awayMs }).play(
        30,
        conditions,
    );
}

test("baselines from yesterday show a slowdown that began before the page was opened", async () => {
    expect(
        (await reopened({}, atProvider({ delayMs: 150 }))).verdict,
    ).toMatchObject({
        cause: "isp",
        symptom: "slow",
    });
});

test.each([
    [
        "another router",
        { hosts: [{ ...ROUTER, name: "other" }, MODEM, ...INTERNET_HOSTS] },
        () => 150,
    ],
    [
        "hosts that moved each its own way",
        {},
        ({ roundTripMs }) => 300 - roundTripMs - (roundTripMs % 7) * 25,
    ],
    ["two months' absence", { awayMs: 60 * 86_400_000 }, () => 150],
])("they are not used after %s", async (_name, options, delayOf) => {
    const run = await reopened(
        options,
        (host) => host.role === "internet" && { delayMs: delayOf(host) },
    );
    expect(run.incidents).toEqual([]);
});

test("on a line that is as it was, stored baselines serve after three replies, so a route that then slows is seen", async () => {
    const { remembered } = await overTcp().play(90);
    const run = await overTcp({ remembered, startMs: 86_400_000, seed: 2 })
        .play(4)
        .play(70, ({ name }) => /^h[1-9]$/.test(name) && { delayMs: 130 });
    expect(run.incidents).toMatchObject([
        { verdict: "route", symptom: "slow" },
    ]);
});

test.each([0, 25, 45])(
    "a line that has gained %i ms since yesterday is calm from its first seconds",
    async (delayMs) => {
        const { remembered } = await overTcp().play(90);
        for (let seed = 2; seed < 7; seed++) {
            const run = overTcp({ remembered, startMs: 86_400_000, seed });
            await run.play(60, atProvider({ delayMs }));
            expect([...run.verdicts, ...run.incidents]).toEqual([]);
        }
    },
);

test("a slowdown that the user calls normal ends, and stays ended", async () => {
    const slow = hit(ok(260), "gateway", "modem", "internet");
    const run = await scripted().play(90).play(90, slow);
    run.player.apply({ type: "accept-as-normal" });
    await run.play(120, slow);
    expect([run.verdict, run.incidents]).toMatchObject([
        null,
        [{ symptom: "slow", status: "ended" }],
    ]);

    const next = scripted({ remembered: run.remembered });
    expect((await next.play(60, slow)).incidents).toEqual([]);
});
