import { expect, test } from "vitest";
import { loadUrls } from "../network/load-server.js";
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

const CONTROLS = "a[href], button, input, select, textarea, summary";
const HEADER = [
    "Targets",
    "Alerts",
    "Check-up",
    "Load test",
    "History",
    "Export",
    "Report",
];

async function pageAfterOutage(colorScheme) {
    const { internet, open } = await createWorld({
        config: quick([..."abcd", ...WITNESSES], {
            loadTest: loadUrls("https://load.test"),
        }),
        context: { colorScheme, viewport: { width: 1366, height: 768 } },
    });
    for (const { url } of WITNESSES) internet.set(new URL(url).hostname, {});
    const page = await open();
    await untilHealth(page, "healthy");
    await passRounds(page, 3);
    internet.set("*", { hang: true });
    await untilVerdict(page, "isp down");
    await button(page, "Evidence").press("Enter");
    await untilText(page.locator("#verdict"), /router and modem answer/);
    await expectAccessible(page);
    internet.set("*", {});
    await untilHealth(page, "healthy");
    return page;
}

/** The dialog's controls that the Tab key never comes to. Arrow keys reach the rest of a radio group. */
async function unreachedIn(dialog) {
    const count = await dialog.evaluate((dialog, selector) => {
        window.unreached = new Set(
            [...dialog.querySelectorAll(selector)].filter(
                (control) =>
                    control.checkVisibility() &&
                    !control.disabled &&
                    (control.type !== "radio" || control.checked),
            ),
        );
        window.unreached.delete(document.activeElement);
        dialog.addEventListener("focusin", ({ target }) =>
            window.unreached.delete(target),
        );
        return window.unreached.size;
    }, CONTROLS);
    const left = () =>
        dialog.evaluate(() =>
            [...window.unreached]
                .filter(
                    (control) => control.checkVisibility() && !control.disabled,
                )
                .map(({ outerHTML }) => outerHTML),
        );
    // A field for a date or a time takes several presses.
    for (
        let presses = 0;
        presses < count + 30 && (await left()).length > 0;
        presses++
    )
        await dialog.page().keyboard.press("Tab");
    return left();
}

async function visitEachDialog(theme) {
    const page = await pageAfterOutage(theme);
    await expectAccessible(page);
    const openers = [
        ...HEADER.map((name) => button(page, name)),
        button(page, "Open the large chart of the connection"),
        page.locator(".add-note").first(),
    ];
    for (const opener of openers) {
        await opener.press("Enter");
        const dialog = page.getByRole("dialog");
        await dialog.waitFor();
        for (const summary of await dialog.locator("summary").all())
            if (
                await summary.evaluate(
                    (one) => one.checkVisibility() && !one.parentElement.open,
                )
            )
                await summary.press("Enter");
        await expectAccessible(page);
        expect(await unreachedIn(dialog)).toEqual([]);
        await page.keyboard.press("Escape");
        await until(() => dialog.count(), 0);
        expect(
            await opener.evaluate((one) => one === document.activeElement),
        ).toBe(true);
    }
}

test("the page and each dialog pass axe and work by keyboard", () =>
    visitEachDialog("light"));

test("so they do in the dark theme", { tags: "full" }, () =>
    visitEachDialog("dark"),
);
