import { readFileSync } from "node:fs";
import { connect } from "puppeteer-core";
import { expect, test } from "vitest";
import { request } from "../e2e/programs.js";
import { noteRounds, sleep } from "../e2e/world.js";
import { startInternet } from "../network/internet.js";
import { startSite } from "../network/site.js";
import { startBareBrowser } from "../e2e/bare-browser.js";
import { hostUrls } from "./stage.js";

const HIDDEN_MS = Number(process.env.MINUTES ?? 10) * 60_000;

/** Counts, while the page is hidden, its paints and the ticks of a 2 s timer. */
function count() {
    const counts = (window.counts = { paints: 0, pageTimerTicks: 0 });
    const note = (key) => document.hidden && counts[key]++;
    document.onvisibilitychange = () => (counts.hiddenAtMs = Date.now());
    const tick = () => setTimeout(() => tick(note("pageTimerTicks")), 2000);
    tick();
    const { clearRect } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.clearRect = function (...box) {
        note("paints");
        clearRect.apply(this, box);
    };
}

/** What chrome://discards says keeps each tab from being discarded. Attaching to a tab would protect it. */
async function protectionsByTitle(port) {
    await request(port, "/json/new?chrome://discards", { method: "PUT" });
    await sleep(3000);
    const browser = await connect({
        browserURL: `http://127.0.0.1:${port}`,
        targetFilter: (target) => !target.url().startsWith("http"),
    });
    const page = await browser
        .targets()
        .find((target) => target.url().startsWith("chrome://discards"))
        .page();
    // As text, because Vitest rewrites import() in a function.
    const { infos } = await page.evaluate(
        `import("./discards.mojom-webui.js").then(({ DetailsProvider }) => DetailsProvider.getRemote().getTabDiscardsInfo())`,
    );
    await browser.disconnect();
    return Object.fromEntries(
        infos.map(({ title, cannotDiscardReasons }) => [
            title,
            cannotDiscardReasons,
        ]),
    );
}

// Playwright turns throttling off, so nothing is attached until the time is up.
test("a tab that is really hidden keeps its pace", async () => {
    const internet = await startInternet();
    const site = await startSite({
        config: { detectGateway: false, targets: hostUrls(24) },
    });
    const body = readFileSync("dist/index.html", "utf8").replace(
        "</title>",
        `</title><script>(${count})(); (${noteRounds})()</script>`,
    );
    site.files["/"] = { body, headers: { "content-type": "text/html" } };
    const port = await startBareBrowser(internet, site);

    site.files["/still"] = {
        body: "<title>A still page</title>",
        headers: { "content-type": "text/html" },
    };
    await request(port, `/json/new?${site.url}still`, { method: "PUT" });
    await request(port, `/json/new?${site.url}`, { method: "PUT" });
    await sleep(10_000);
    await request(port, "/json/new?about:blank", { method: "PUT" });
    await sleep(HIDDEN_MS);
    const protections = await protectionsByTitle(port);
    console.log(protections);
    const titled = (pattern) =>
        Object.entries(protections)
            .find(([title]) => pattern.test(title))[1]
            .join();
    expect(titled(/NetWatch/)).toMatch(/title/i);
    expect(titled(/still/)).not.toMatch(/title/i);
    const browser = await connect({
        browserURL: `http://127.0.0.1:${port}`,
        defaultViewport: null,
    });
    const page = await browser
        .targets()
        .find((target) => target.url() === site.url)
        .page();
    const { hiddenAtMs, nowMs, ...counts } = await page.evaluate(() => ({
        ...window.counts,
        rounds: window.rounds.filter(
            ({ timeMs, samples }) =>
                timeMs >= window.counts.hiddenAtMs &&
                Object.keys(samples).length === 24,
        ).length,
        nowMs: Date.now(),
    }));
    await browser.disconnect();

    const due = Math.floor((nowMs - hiddenAtMs) / 2000);
    console.table({ hidden: { due, ...counts } });
    expect(counts.pageTimerTicks, "throttling is on").toBeLessThan(0.9 * due);
    expect(counts.rounds / due).toBeGreaterThanOrEqual(0.99);
    expect(counts.paints).toBe(0);
});
