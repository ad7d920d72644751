// Loss takes many simulated minutes to show, which is too slow for make test. No browser is needed.
import { expect, test } from "vitest";
import { RETRANSMISSION } from "../network/model/transport.js";
import { HOSTS } from "../network/packet/hosts.js";
import { ok } from "../unit/builders.js";
import { atProvider, lineStory, story } from "../unit/engine/scripts.js";

test.each([
    [1, "linux"],
    [2, "linux"],
    [20, "linux"],
    [5, "windows"],
    [10, "quic"],
])(
    "%i%% loss is estimated within a factor of 1.5 or a point, under %s",
    (percent, sender) => {
        const { lossPercent } = lineStory({
            retransmission: RETRANSMISSION[sender],
        })
            .tell(20)
            .tell(300, atProvider({ loss: percent / 100 })).state.line;
        expect(lossPercent).toBeGreaterThanOrEqual(
            Math.min(percent - 1, percent / 1.5),
        );
        expect(lossPercent).toBeLessThanOrEqual(
            Math.max(percent + 1, percent * 1.5),
        );
    },
);

test.each([
    ["isp", atProvider({ loss: 0.1 })],
    ["local", () => ({ loss: 0.1 })],
])(
    "loss is placed, degrades the health, is logged with its estimate, and ends: %s",
    (cause, conditions) => {
        const told = lineStory().tell(30).tell(60, conditions);
        expect(told.verdict()).toMatchObject({ cause, symptom: "lossy" });
        expect([told.state.health.level, told.state.alarm.raised]).toEqual([
            "degraded",
            true,
        ]);
        told.tell(60, conditions).tell(90);
        expect([
            told.verdict(),
            told.state.health.level,
            told.alarms.length,
        ]).toEqual([null, "healthy", 2]);
        expect(told.incidents()).toMatchObject([
            { verdict: cause, symptom: "lossy", downMs: 0, status: "ended" },
        ]);
        expect(Math.abs(told.incidents()[0].lossPercent - 10)).toBeLessThan(3);
    },
);

test("imperfect hosts on a calm line are no fault, and under 1% loss", () => {
    const told = lineStory().tell(600);
    expect(told.incidents()).toEqual([]);
    expect(told.state.line.lossPercent).toBeLessThan(1);
});

test.each([
    ["few hosts", { hosts: HOSTS.slice(0, 7) }],
    ["a long interval", { intervalMs: 20_000 }],
])("there is no figure with %s", (_name, options) => {
    const { state } = lineStory(options).tell(600, atProvider({ loss: 0.1 }));
    expect([state.line.lossPercent, state.losses.size]).toEqual([null, 0]);
});

test("loss on the way to two hosts is theirs", () => {
    const told = lineStory()
        .tell(60)
        .tell(120, ({ name }) => ["h0", "h4"].includes(name) && { loss: 0.45 });
    expect([...told.causes]).toEqual(["service"]);
    expect(told.state.line.lossPercent).toBeLessThan(1);
});

test("a longer route to nearly half the hosts is not loss", () => {
    const told = story()
        .tell(60)
        .tell(200, (name) => name.slice(1) < 10 && ok(240));
    expect([...told.verdicts]).toEqual(["service slow"]);
});

test("the router is probed at most 4 times a second, for at most a minute of one fault", () => {
    // A page this uneven never settles the question.
    const hosts = HOSTS.map((host) =>
        host.role === "gateway" ? { ...host, slowShare: 0.1 } : host,
    );
    const { routerProbesMs } = lineStory({ hosts })
        .tell(30)
        .tell(400, atProvider({ loss: 0.04 })).player;
    const sortedMs = routerProbesMs.toSorted((a, b) => a - b);
    const extra = sortedMs.length - 430 / 2;
    expect(extra).toBeGreaterThan(100);
    expect(extra).toBeLessThanOrEqual(3 * 60);
    expect(
        Math.min(
            ...sortedMs
                .slice(4)
                .map((timeMs, index) => timeMs - sortedMs[index]),
        ),
    ).toBeGreaterThanOrEqual(1000);
});
