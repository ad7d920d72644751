import { button, until } from "./world.js";

/** Runs a check-up, which must end within 20 s, and gives each line's result. */
export async function checkUp(page, name = "Check-up") {
    await button(page, name).click();
    await until(
        () => page.locator("[data-check][data-result]").count(),
        7,
        20_000,
    );
    return Object.fromEntries(
        await page
            .locator("[data-check]")
            .evaluateAll((lines) =>
                lines.map(({ dataset }) => [dataset.check, dataset.result]),
            ),
    );
}

export const ALL_OK = {
    connection: "ok",
    router: "ok",
    dns: "ok",
    ipv4: "ok",
    ipv6: "ok",
    "large-packets": "ok",
    udp: "ok",
};
