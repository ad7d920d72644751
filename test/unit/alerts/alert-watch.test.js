import { expect, test } from "vitest";
import { AlertWatch } from "../../../src/alerts/alert-watch";
import { DEFAULT_CHOICES } from "../../../src/settings/stored/alert-choices";
import { ok, TIMEOUT } from "../builders.js";
import { about, hit, story } from "../engine/scripts.js";

const CUT = hit(TIMEOUT, "internet");
const SLOW_VPN = hit(ok(200), "h3");
const VPN_LIMIT = {
    limits: [{ targetId: "https://h3.test/", overMs: 150, forS: 120 }],
};

/** A story whose alerts are noted in `events`, without those that only the webhook hears of. */
function watched(rules = {}, inherited = [], startMs = 0) {
    const told = story({ hosts: 10 });
    const { player, state } = told;
    const watch = new AlertWatch(state, inherited);
    told.choices = { ...DEFAULT_CHOICES, ...rules };
    told.events = [];
    let roundMs;
    player.timeMs = startMs;
    player.watch = (_state, nowMs) => {
        const { current } = state.hosts[0];
        const fresh = current && current.timeMs !== roundMs;
        roundMs = current?.timeMs;
        const round = fresh
            ? {
                  ...current,
                  samples: new Map(
                      state.hosts.map((host) => [host.target.id, host.current]),
                  ),
              }
            : undefined;
        for (const { type, alert } of watch.step(told.choices, nowMs, round))
            if (type !== "explained")
                told.events.push({ type, atMs: nowMs, ...alert });
    };
    return Object.assign(told, {
        watch,
        types: () => told.events.map(({ type }) => type),
    });
}

test("by default, a line that flaps gives one alert at once, and one recovery", () => {
    const told = watched().tell(30);
    for (let flap = 0; flap < 3; flap++) told.tell(10, CUT).tell(16);
    expect(told.tell(40).events).toMatchObject([
        { type: "raised", atMs: about(35_000, 2000) },
        {
            type: "recovered",
            id: told.events[0].id,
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
])("a fault of 40 s under a rule for %s", (_name, rules, fault, alerts) => {
    const told = watched(rules).tell(30).tell(40, fault).tell(70);
    expect(told.types()).toEqual(alerts ? ["raised", "recovered"] : []);
    if (alerts && rules.afterS)
        expect(told.events[0].atMs).toEqual(about(62_000, 2500));
});

test("a limit alerts after its time, through quick answers and flapping, and recovers once", () => {
    const told = watched(VPN_LIMIT).tell(30).tell(110, SLOW_VPN).tell(60);
    expect(told.events).toEqual([]);
    told.tell(
        130,
        (name, _role, round) => name === "h3" && round % 10 !== 9 && ok(200),
    );
    for (let flap = 0; flap < 3; flap++) told.tell(60).tell(20, SLOW_VPN);
    told.tell(
        130,
        (name, _role, round) => name === "h3" && round % 20 === 10 && ok(900),
    );
    expect(told.events).toMatchObject([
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

test("a target is not blamed for a cut of the line, but is for its own silence", () => {
    expect(
        watched({ ...VPN_LIMIT, causes: [] })
            .tell(30)
            .tell(200, CUT)
            .tell(30).events,
    ).toEqual([]);
    expect(
        watched(VPN_LIMIT).tell(30).tell(130, hit(TIMEOUT, "h3")).events,
    ).toMatchObject([{ symptom: "down" }]);
});

test("a limit that is removed does not pass for a recovery", () => {
    const told = watched(VPN_LIMIT).tell(130, SLOW_VPN);
    told.choices = DEFAULT_CHOICES;
    expect(told.tell(4, SLOW_VPN).types()).toEqual(["raised", "interrupted"]);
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
])("after a reload, trouble that %s", (_name, startMs, cutS, events) => {
    const { open } = watched().tell(30).tell(30, CUT).watch.book;
    const told = watched({}, JSON.parse(JSON.stringify(open)), startMs);
    expect(told.tell(cutS, CUT).tell(70).events).toMatchObject(events);
});
