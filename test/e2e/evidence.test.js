// What the page says must rest on what it saw, through reloads, takeovers and a changing clock.
import { expect, test } from "vitest";
import { about } from "../unit/engine/scripts.js";
import { exportJson } from "./exports.js";
import { receiversOn } from "./receivers.js";
import {
    createWorld,
    quick,
    sleep,
    until,
    untilHealth,
    untilStatus,
    untilVerdict,
    WITNESSES,
} from "./world.js";

test("when 2 of every 7 requests hang, the degraded health has a verdict beside it", async () => {
    const { internet, open } = await createWorld({
        config: quick([..."abcdefghijkl", WITNESSES[0]]),
    });
    internet.set("192.168.1.1", {});
    const page = await open();
    await untilHealth(page, "healthy");
    await sleep(9000);
    let sent = 0;
    internet.set("*", () => ({ hang: sent++ % 7 < 2 }));
    await untilVerdict(page, "isp lossy", 40_000);
    await untilHealth(page, "degraded");
});

test("a service that is still down after a reload sends no recovery", async () => {
    const { internet, context, open } = await createWorld({
        config: quick("abc", { webhookUrl: "https://hook.test/" }),
    });
    const hook = receiversOn(internet).add("hook.test");
    await context.addInitScript(
        () =>
            isSecureContext &&
            localStorage.setItem(
                "netwatch:/:alerts",
                '{"version":2,"causes":["service"]}',
            ),
    );
    const page = await open();
    await untilHealth(page, "healthy");
    internet.set("b.test", { reset: true });
    await until(() => hook.got.length, 1);
    await page.reload();
    await untilStatus(page, "b", "unreached");
    await sleep(66_000);
    expect(hook.got.map(({ body }) => JSON.parse(body).event)).toEqual([
        "alert",
    ]);
});

test("an outage keeps its length and its cause when the clock is set back and the leading tab closes", async () => {
    const { internet, open } = await createWorld({
        config: quick([..."abcd", WITNESSES[0]], {
            webhookUrl: "https://hook.test/",
        }),
    });
    const hook = receiversOn(internet).add("hook.test");
    const [first, second] = [await open(), await open()];
    await untilHealth(second, "healthy");
    await sleep(3000);
    internet.set("*", { hang: true });
    const cutMs = Date.now();
    await untilVerdict(second, "local down");
    for (const scope of [first, second].flatMap((page) => [
        page,
        ...page.workers(),
    ]))
        await scope.evaluate(
            () =>
                void (Date.now = (
                    (now) => () =>
                        now() - 3_600_000
                )(Date.now)),
        );
    await sleep(3000);
    await first.close();
    await sleep(6000);
    internet.set("*", {});
    const lastedMs = Date.now() - cutMs;

    await until(() => hook.got.length, 2, 50_000);
    const recovery = JSON.parse(hook.got[1].body);
    expect(recovery).toMatchObject({ event: "recovery", cause: "local" });
    expect(1000 * recovery.durationS).toEqual(about(lastedMs, 3000));
    expect((await exportJson(second)).incidents).toMatchObject([
        { verdict: "local", downMs: about(lastedMs, 3000) },
    ]);
});
