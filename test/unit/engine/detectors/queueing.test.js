import { expect, test } from "vitest";
import { acceptAsNormal } from "../../../../src/engine/state/app-state";
import {
    HOSTS,
    INTERNET_HOSTS,
    MODEM,
    ROUTER,
} from "../../../network/packet/hosts.js";
import { ok } from "../../builders.js";
import { atProvider, hit, lineStory, story } from "../scripts.js";

test.each([3000, 9000, 30_000])(
    "300 ms added for a third of every %i ms is unsteady, and no loss",
    (periodMs) => {
        const told = lineStory()
            .tell(90)
            .tell(
                60,
                (_host, timeMs) =>
                    timeMs % periodMs < periodMs / 3 && { delayMs: 300 },
            );
        expect([...told.verdicts]).toEqual(["local unsteady"]);
        expect(told.state.line.lossPercent).toBeNull();
    },
);

test("a stall in step with the rounds is unsteady, and no service's fault", () => {
    const stalled = (_name, role, _number, timeMs) =>
        role === "internet" && ok(20 + Math.max(0, 350 - (timeMs % 2000)));
    expect([...story().tell(30).tell(180, stalled).verdicts]).toEqual([
        "isp unsteady",
    ]);
});

test("a slowdown leaves nothing behind: no unsteadiness, loss or slow service", () => {
    const told = lineStory()
        .tell(30)
        .tell(120, atProvider({ delayMs: 230 }))
        .tell(120);
    expect([[...told.verdicts], told.incidents().length]).toEqual([
        ["isp slow"],
        1,
    ]);
});

test("a page opened on slow Wi-Fi says so, and sees it end", () => {
    const told = lineStory().tell(30, () => ({ delayMs: 240 }));
    expect(told.verdict()).toMatchObject({ cause: "local", symptom: "slow" });
    expect([told.tell(30).verdict(), [...told.tell(120).verdicts]]).toEqual([
        null,
        ["local slow"],
    ]);
});

test("a page opened behind a queue of over a second says so", () => {
    expect([
        ...lineStory().tell(40, atProvider({ delayMs: 1300 })).verdicts,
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
])("%s is no fault", (_name, hosts) => {
    expect(lineStory({ hosts }).tell(90).incidents()).toEqual([]);
});

function reopened({ hosts = HOSTS, awayMs = 86_400_000 }, conditions) {
    const told = lineStory({ hosts });
    told.state.networks.known = lineStory().tell(90).state.networks.known;
    told.player.skip(awayMs);
    return told.tell(30, conditions);
}

test("baselines from yesterday show a slowdown that began before the page was opened", () => {
    expect(reopened({}, atProvider({ delayMs: 150 })).verdict()).toMatchObject({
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
])("they are not used after %s", (_name, options, delayOf) => {
    const told = reopened(
        options,
        (host) => host.role === "internet" && { delayMs: delayOf(host) },
    );
    expect(told.incidents()).toEqual([]);
});

test("a slowdown that the user calls normal ends, and stays ended", () => {
    const slow = hit(ok(260), "gateway", "modem", "internet");
    const told = story().tell(90).tell(90, slow);
    acceptAsNormal(told.state);
    told.tell(120, slow);
    expect([told.verdict(), told.incidents()]).toMatchObject([
        null,
        [{ symptom: "slow", status: "ended" }],
    ]);

    const next = story();
    next.state.networks.known = told.state.networks.known;
    expect(next.tell(60, slow).incidents()).toEqual([]);
});
