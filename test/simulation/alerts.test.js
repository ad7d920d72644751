import { expect, test } from "vitest";
import { AlertWatch } from "../../src/alerts/alert-watch";
import { lastedMs } from "../../src/model/alert";
import { DEFAULT_CHOICES } from "../../src/settings/stored/alert-choices";
import { ok, TIMEOUT } from "../unit/builders.js";
import { about, hit, scripted } from "../unit/engine/scripts.js";

const CUT = hit(TIMEOUT, "internet");
const SLOW_VPN = hit(ok(200), "h3");
const VPN_LIMIT = {
    limits: [{ targetId: "https://h3.test/", overMs: 150, forS: 120 }],
};

/** A run whose alerts are noted in `events`, without those that only the webhook hears of. */
function watched(rules = {}, inherited = [], startMs = 0) {
    const run = scripted({ hosts: 10, startMs });
    let watch = new AlertWatch(inherited);
    run.choices = { ...DEFAULT_CHOICES, ...rules };
    run.events = [];
    run.types = () => run.events.map(({ type }) => type);
    /** A new page, which finds the open alerts in storage. */
    run.reloaded = (afterMs = 4000) =>
        watched(
            rules,
            JSON.parse(JSON.stringify(watch.open.all)),
            run.player.timeMs + afterMs,
        );
    run.takeOver = () => {
        watch = new AlertWatch(watch.open.all);
        return run;
    };
    run.watch = (status, nowMs, round) => {
        for (const { type, alert } of watch.step(
            status,
            round,
            run.choices,
            nowMs,
        ))
            if (type !== "explained")
                run.events.push({ type, atMs: nowMs, ...alert });
    };
    return run;
}

test("by default, a line that flaps gives one alert at once, and one recovery", async () => {
    const run = await watched().play(30);
    for (let flap = 0; flap < 3; flap++) await run.play(10, CUT).play(16);
    expect((await run.play(40)).events).toMatchObject([
        { type: "raised", atMs: about(35_000, 2000) },
        {
            type: "recovered",
            id: run.events[0].id,
            cause: "isp",
            startMs: about(30_000),
            endMs: about(92_000),
            downMs: about(30_000, 1500),
        },
    ]);
});

test.each([
    ["another cause", { causes: ["local", "connection"] }, CUT, 0],
    ["its cause", { causes: ["isp"] }, CUT, 1],
    ["another symptom", { symptoms: ["slow"] }, CUT, 0],
    ["its symptom", { symptoms: ["slow"] }, hit(ok(400), "internet"), 1],
    ["a longer time", { afterS: 60 }, CUT, 0],
    ["a shorter time", { afterS: 30 }, CUT, 1],
    ["no service, as by default", {}, hit(TIMEOUT, "h3"), 0],
    ["a service", { causes: ["service"] }, hit(TIMEOUT, "h3"), 1],
    ["many services, as by default", {}, hit(TIMEOUT, "h3", "h4", "h5"), 1],
    [
        "many services, and those too",
        { causes: [...DEFAULT_CHOICES.causes, "service"] },
        hit(TIMEOUT, "h3", "h4", "h5"),
        1,
    ],
])(
    "a fault of 40 s under a rule for %s",
    async (_name, rules, fault, alerts) => {
        const run = await watched(rules).play(30).play(40, fault).play(70);
        expect(run.types()).toEqual(alerts ? ["raised", "recovered"] : []);
        if (alerts && rules.afterS)
            expect(run.events[0].atMs).toEqual(about(62_000, 2500));
    },
);

test("a limit alerts after its time, through quick answers and flapping, and recovers once", async () => {
    const run = await watched(VPN_LIMIT).play(30).play(110, SLOW_VPN).play(60);
    expect(run.events).toEqual([]);
    await run.play(
        130,
        (name, _role, round) => name === "h3" && round % 10 !== 9 && ok(200),
    );
    for (let flap = 0; flap < 3; flap++) await run.play(60).play(20, SLOW_VPN);
    await run.play(
        130,
        (name, _role, round) => name === "h3" && round % 20 === 10 && ok(900),
    );
    expect(run.events).toMatchObject([
        {
            type: "raised",
            title: "h3 over 150 ms",
            startMs: 200_000,
            atMs: about(323_000, 2500),
            evidence: "Its median was 200 ms, and 0% of its probes failed.",
        },
        { type: "recovered", endMs: 570_000, unmeasuredMs: 0 },
    ]);
});

test("a target is not blamed for a cut of the line, but is for its own silence", async () => {
    expect(
        (
            await watched({ ...VPN_LIMIT, causes: [] })
                .play(30)
                .play(200, CUT)
                .play(30)
        ).events,
    ).toEqual([]);
    expect(
        (await watched(VPN_LIMIT).play(30).play(130, hit(TIMEOUT, "h3")))
            .events,
    ).toMatchObject([{ symptom: "down" }]);
});

test("a limit that is removed does not pass for a recovery", async () => {
    const run = await watched(VPN_LIMIT).play(130, SLOW_VPN);
    run.choices = DEFAULT_CHOICES;
    expect((await run.play(4, SLOW_VPN)).types()).toEqual([
        "raised",
        "interrupted",
    ]);
});

test.each([
    [
        "goes on",
        64_000,
        20,
        [
            {
                type: "recovered",
                cause: "isp",
                startMs: about(30_000),
                endMs: about(84_000),
                downMs: about(48_000, 2500),
            },
        ],
    ],
    ["has ended", 64_000, 0, [{ type: "recovered", cutShort: true }]],
    [
        "is there a day later",
        86_400_000,
        20,
        [{ type: "interrupted" }, { type: "raised" }, { type: "recovered" }],
    ],
])("after a reload, trouble that %s", async (_name, startMs, cutS, events) => {
    const run = (await watched().play(30).play(30, CUT)).reloaded(
        startMs - 60_000,
    );
    expect((await run.play(cutS, CUT).play(70)).events).toMatchObject(events);
});

const SERVICES = { causes: ["service"] };
const DEAD = hit(TIMEOUT, "h3");

test("after a reload, a service that is still down does not recover until it answers", async () => {
    const run = (await watched(SERVICES).play(20).play(20, DEAD)).reloaded();
    expect((await run.play(150, DEAD)).events).toEqual([]);
    expect((await run.play(80)).events).toMatchObject([
        { type: "recovered", hosts: ["h3"] },
    ]);
});

test("after a reload, a slow service is not called recovered, since its baseline is new", async () => {
    const run = (
        await watched(SERVICES).play(30).play(40, SLOW_VPN)
    ).reloaded();
    expect((await run.play(70, SLOW_VPN)).types()).toEqual(["interrupted"]);
});

test("a slowdown of the line that hides a dead service is no recovery of it", async () => {
    const slow = (name, role) => DEAD(name) || (role === "internet" && ok(400));
    const run = await watched(SERVICES).play(30).play(10, DEAD).play(70, slow);
    expect(run.types()).toEqual(["raised"]);
});

test.each([
    ["a dead service", SERVICES, DEAD, ({ name }) => name !== "h3"],
    [
        "every internet host during an outage",
        {},
        CUT,
        ({ role }) => role !== "internet",
    ],
])("removing %s is no recovery", async (_name, rules, fault, stays) => {
    const run = await watched(rules).play(20).play(15, fault);
    const { plan } = run.status;
    run.player.apply({
        type: "plan",
        plan: { ...plan, targets: plan.targets.filter(stays) },
    });
    expect((await run.play(50)).types()).toEqual(["raised", "interrupted"]);
});

test.each([
    ["the line", {}, CUT],
    ["a service", SERVICES, DEAD],
    [
        "a limit",
        { causes: [], limits: [{ ...VPN_LIMIT.limits[0], forS: 10 }] },
        SLOW_VPN,
    ],
])(
    "an alert about %s keeps its length when the clock is set back, also after a change of tabs",
    async (_name, rules, fault) => {
        const run = await watched(rules, [], 86_400_000)
            .play(20)
            .play(16, fault);
        await run.takeOver().play(4, fault);
        run.player.time.setClock(-3_600_000);
        await run.play(10, fault).play(50);
        expect(run.types()).toEqual(["raised", "recovered"]);
        expect(lastedMs(run.events[1])).toEqual(about(30_000, 3000));
    },
);

test.each([
    ["the line", {}, hit(ok(400), "internet")],
    ["a service", SERVICES, SLOW_VPN],
])(
    "a slowdown of %s that ends during a pause recovers, since the baselines are intact",
    async (_name, rules, fault) => {
        const run = await watched(rules).play(30).play(40, fault);
        run.player.apply({ type: "pause", paused: true });
        await run.play(10);
        run.player.apply({ type: "pause", paused: false });
        expect((await run.play(110)).types()).toEqual(["raised", "recovered"]);
    },
);
