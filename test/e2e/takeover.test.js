/** @module-tag full */
import { expect, test } from "vitest";
import { exportRows, timesOf } from "./exports.js";
import {
    createWorld,
    quick,
    roundsOf,
    tapRounds,
    until,
    untilStatus,
} from "./world.js";

const measuredBy = async (page) =>
    (await roundsOf(page)).map(({ timeMs }) => timeMs);

test.each([
    ["with Web Locks", undefined],
    ["on plain HTTP", "http://nas.lan/"],
])(
    "the next tab saves the rounds that the leading one took with it, %s",
    async (_name, url) => {
        const { context, site, open } = await createWorld({
            config: quick("a"),
        });
        await tapRounds(context);
        const first = await context.newPage();
        // As in a crash, the page does not learn that it is ending.
        await first.addInitScript(() => {
            for (const type of ["pagehide", "visibilitychange"])
                addEventListener(
                    type,
                    (event) => event.stopImmediatePropagation(),
                    { capture: true },
                );
        });
        await first.goto(url ?? site.url);
        await untilStatus(first, "a", "ok");
        const second = await open(url);
        await untilStatus(second, "a", "ok");
        // The first round is saved at once, and then every sixth.
        await until(async () => (await measuredBy(first)).length % 6, 5);
        const measured = await measuredBy(first);
        await first.close();
        await until(async () => (await measuredBy(second)).length > 1, true);

        // An export would fill the gap from memory.
        await second.reload();
        const stored = timesOf(await exportRows(second), "a");
        expect(stored.slice(0, measured.length)).toEqual(measured);
        expect(new Set(stored).size).toBe(stored.length);
    },
);
