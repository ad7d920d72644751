/** @module-tag full */
// What the page says must rest on what it saw, through a takeover and a changing clock.
import { expect, test } from "vitest";
import { about } from "../unit/engine/scripts.js";
import { exportJson } from "./exports.js";
import { receiversOn } from "./receivers.js";
import {
    createWorld,
    passRounds,
    quick,
    until,
    untilHealth,
    untilVerdict,
    WITNESSES,
} from "./world.js";

test("an outage keeps its length and its cause when the clock is set back and the leading tab closes", async () => {
    const { internet, open } = await createWorld({
        config: quick([..."abcd", WITNESSES[0]], {
            webhookUrl: "https://hook.test/",
        }),
    });
    const hook = receiversOn(internet).add("hook.test");
    const first = await open();
    // Two tabs that start together can lead in either order.
    await untilHealth(first, "healthy");
    const second = await open();
    await untilHealth(second, "healthy");
    await passRounds(first, 3);
    internet.set("*", { hang: true });
    const cutMs = Date.now();
    await untilVerdict(second, "local down");
    for (const scope of [first, second].flatMap((page) => [
        page,
        // A history worker ends with its job.
        ...page.workers().filter((worker) => !worker.url().includes("history")),
    ]))
        await scope.evaluate(
            () =>
                void (Date.now = (
                    (now) => () =>
                        now() - 3_600_000
                )(Date.now)),
        );
    await passRounds(first, 3);
    await first.close();
    await passRounds(second, 5);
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
