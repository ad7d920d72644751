import { expect, test } from "vitest";
import { seededRandom } from "../network/random.js";
import { sentenceOf } from "../../src/wording/faults";
import { ERROR, ok, TIMEOUT, UNREACHED } from "../unit/builders.js";
import { hit, scripted } from "../unit/engine/scripts.js";

const BOTH = ["gateway", "modem"];

test.each([
    ["local", BOTH, ["gateway", "modem", "internet"]],
    ["modem", BOTH, ["modem", "internet"]],
    ["isp", BOTH, ["internet"]],
    ["isp", ["gateway"], ["internet"]],
    ["connection", [], ["internet"]],
    ["connection", ["modem"], ["modem", "internet"]],
    ["service", BOTH, ["h1", "h2"]],
])(
    "%s, with the witnesses %j, when %j suffer",
    async (cause, witnesses, who) => {
        const twoInFive = (name, role, number) =>
            (number + name.charCodeAt(name.length - 1)) % 5 < 2 &&
            hit(TIMEOUT, ...who)(name, role);
        for (const [symptom, seconds, sampleOf] of [
            ["down", 8, hit(TIMEOUT, ...who)],
            ["slow", 28, hit(ok(300), ...who)],
            ["lossy", 28, twoInFive],
        ]) {
            const run = await scripted({ witnesses })
                .play(20)
                .play(seconds, sampleOf);
            expect(run.verdict).toMatchObject({ cause, symptom });
            expect([...run.causes]).toEqual([cause]);
        }
    },
);

test("the sentence gives the evidence, and claims no modem that it has not seen", async () => {
    const sentence = async (witnesses, who) =>
        sentenceOf(
            (
                await scripted({ witnesses })
                    .play(20)
                    .play(10, hit(TIMEOUT, ...who))
            ).verdict,
        );
    expect(await sentence(BOTH, ["internet"])).toBe(
        "Your provider's side is down: the router and modem answer, but 0 of 22 internet hosts answer.",
    );
    expect(await sentence(["gateway"], ["internet"])).toBe(
        "The connection beyond your router is down: the router answers (no modem was seen), but 0 of 22 internet hosts answer.",
    );
    expect(await sentence(BOTH, ["h1", "h2"])).toBe(
        "h1 and h2 are not answering: 20 other internet hosts answer.",
    );
});

test.each([
    ["a far host", hit(ok(800), "h0")],
    ["a host that is always late", hit(TIMEOUT, "h0")],
    [
        "a host on the edge of the timeout",
        (name, _role, number) =>
            name === "h0" && (number % 8 < 4 ? ok(980) : ok(1020)),
    ],
    [
        "one spike everywhere",
        (_name, _role, number) => number === 30 && ok(900),
    ],
    [
        "a router whose page hangs",
        (_name, role, number) => role === "gateway" && number > 20 && TIMEOUT,
    ],
    ["unreached hosts, even most", (name) => name.length === 3 && UNREACHED],
])("%s is no fault", async (_name, sampleOf) => {
    const run = await scripted().play(200, sampleOf);
    expect([[...run.causes], run.incidents]).toEqual([[], []]);
});

test("a witness that was already silent does not count", async () => {
    expect(
        (
            await scripted()
                .play(20)
                .play(20, hit(TIMEOUT, ...BOTH))
                .play(6, () => TIMEOUT)
        ).verdict.cause,
    ).toBe("connection");
});

test("a page opened during an outage still names it, with a caveat", async () => {
    const verdict = (
        await scripted().play(6, hit(UNREACHED, "modem", "internet"))
    ).verdict;
    expect(verdict).toMatchObject({
        cause: "isp",
        evidence: expect.stringContaining("none has since the page opened"),
        nextStep: expect.stringContaining("blocker"),
    });
});

test("offline counts only if the probes agree, and never did otherwise", async () => {
    const offline = (run) => {
        run.player.online = false;
        return run;
    };
    expect(
        (
            await offline(await scripted({ witnesses: [] }).play(20)).play(
                6,
                () => ERROR,
            )
        ).verdict.cause,
    ).toBe("local");
    expect(
        (
            await offline(scripted({ witnesses: [] }))
                .play(20)
                .play(6, () => ERROR)
        ).verdict.cause,
    ).toBe("connection");
    expect(
        (
            await offline(await scripted().play(20)).play(
                6,
                hit(ERROR, "internet"),
            )
        ).verdict.cause,
    ).toBe("isp");
});

test("a slowdown that pushes a far host past the timeout is not that host's fault", async () => {
    const network = (extraMs) => (name, role) =>
        role === "internet" &&
        (name === "h0" ? (extraMs ? TIMEOUT : ok(800)) : ok(600 + extraMs));
    expect(
        (await scripted().play(20, network(0)).play(60, network(280)))
            .incidents,
    ).toMatchObject([{ verdict: "isp", symptom: "slow" }]);
});

test("a system that always calls itself offline is seen through, even beside an unreached host", async () => {
    const run = scripted({ witnesses: [] });
    run.player.online = false;
    expect(
        (await run.play(20, hit(UNREACHED, "h0")).play(6, () => ERROR)).verdict
            .cause,
    ).toBe("connection");
});

test.each([
    ["found across a VPN", true, 80, ["gateway", "internet"], "connection"],
    ["found across a VPN", true, 80, ["internet"], "isp"],
    ["found nearby", true, 2, ["gateway", "internet"], "local"],
    ["listed, with a slow page", false, 80, ["gateway", "internet"], "local"],
])(
    "a router %s (%s, %i ms), when %j fall silent: %s",
    async (_name, detected, routerMs, who, cause) => {
        const calm = hit(ok(routerMs), "gateway");
        const run = await scripted({ witnesses: ["gateway"], detected })
            .play(20, calm)
            .play(
                20,
                (...host) => hit(TIMEOUT, ...who)(...host) || calm(...host),
            );
        expect([
            [...run.causes],
            run.incidents.map(({ verdict }) => verdict),
        ]).toEqual([[cause], [cause]]);
    },
);

test("a nearby router that was found still convicts Wi-Fi that was slow from the start", async () => {
    const run = await scripted({ detected: true }).play(30, (_name, role) =>
        ok(role === "internet" ? 260 : 485),
    );
    expect([...run.verdicts]).toEqual(["local slow"]);
});

test("a slowdown is named, and so are the hanging requests that follow it", async () => {
    const run = await scripted({ hosts: 8, intervalMs: 1000, timeoutMs: 500 })
        .play(10)
        .play(30, hit(ok(250), "internet"));
    expect(run.verdict).toMatchObject({ cause: "isp", symptom: "slow" });
    const random = seededRandom(3);
    await run.play(
        40,
        (_name, role) => role === "internet" && random() < 0.3 && TIMEOUT,
    );
    expect(run.verdict).toMatchObject({ cause: "isp", symptom: "lossy" });
});
