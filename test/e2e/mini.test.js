import { expect, test } from "vitest";
import {
    button,
    createWorld,
    expectAccessible,
    passRounds,
    quick,
    until,
    untilHealth,
    untilText,
    untilVerdict,
    WITNESSES,
} from "./world.js";

const WITHOUT_API = () =>
    Object.defineProperty(window, "documentPictureInPicture", {
        value: undefined,
    });

async function openMini(context, page) {
    const [mini] = await Promise.all([
        context.waitForEvent("page"),
        button(page, "Mini window").click(),
    ]);
    return mini;
}

async function followLine(prepare, onTop) {
    const { internet, context, open } = await createWorld({
        config: quick([..."abcd", ...WITNESSES]),
    });
    await context.addInitScript(prepare);
    internet.set("*", { delayMs: 40 });
    for (const { url } of WITNESSES) internet.set(new URL(url).hostname, {});
    const page = await open();
    await untilHealth(page, "healthy");
    const mini = await openMini(context, page);
    expect(
        await page.evaluate(() => !!window.documentPictureInPicture?.window),
    ).toBe(onTop);
    await untilText(mini.locator("[data-figure=latency]"), /^[4-9]\d ms/);
    await expectAccessible(mini);

    // A hidden tab gets no frames.
    await page.evaluate(() => {
        Object.defineProperty(document, "hidden", { value: true });
        window.requestAnimationFrame = () => 1;
        document.dispatchEvent(new Event("visibilitychange"));
    });
    const before = internet.requestsTo("a.test").length;
    const startMs = Date.now();
    await passRounds(page, 5);
    expect(internet.requestsTo("a.test").length - before).toBeLessThan(
        (Date.now() - startMs) / 1000 + 2,
    );

    internet.set("*", { hang: true });
    await untilVerdict(mini, "isp down");
    await untilText(mini.locator("[data-figure=latency]"), /^–$/);
    await until(
        async () =>
            (await mini.locator(".loss-lane .down").getAttribute("d")) !== "",
        true,
    );

    await page.reload();
    await until(() => mini.isClosed(), true);
}

test("the mini window follows the line as Picture-in-Picture, while the tab is hidden", () =>
    followLine(() => {}, true));

test("so it does as a pop-up", { tags: "full" }, () =>
    followLine(WITHOUT_API, false),
);

test("a blocked mini window says so", async () => {
    const { context, open } = await createWorld({ config: quick("ab") });
    await context.addInitScript(WITHOUT_API);
    await context.addInitScript(() => (window.open = () => null));
    const page = await open();
    await button(page, "Mini window").click();
    await untilText(page.locator("#notices"), /Allow pop-ups/);
});
