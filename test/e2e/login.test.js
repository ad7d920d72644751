/** @module-tag full */
// A login proxy whose session has expired, in Chromium and Firefox.
import { expect, onTestFinished, test } from "vitest";
import { startInternet } from "../network/internet.js";
import { launchBrowser } from "../network/launch-browser.js";
import { startSite } from "../network/site.js";
import { scratchFolder } from "./programs.js";
import { quick } from "./world.js";

const FORM = {
    body: "<!doctype html><h1>Sign in</h1><input type=password>",
    headers: { "content-type": "text/html" },
};
const PROXIES = {
    200: FORM,
    302: { status: 302, headers: { location: "https://login.test/" } },
    401: {
        status: 401,
        body: "Who?",
        headers: { "www-authenticate": 'Basic realm="home"' },
    },
};

/** Each returns the browser, and `visit(url)`, which gives a new page and whether it asked for a password. */
const BROWSERS = {
    async Chromium(internet) {
        const browser = await launchBrowser(internet);
        const context = await browser.newContext();
        const visit = async (url) => {
            const page = await context.newPage();
            const session = await context.newCDPSession(page);
            const answer = (method, { requestId }, more) =>
                session.send(method, { requestId, ...more }).catch(() => {});
            let prompted = false;
            session.on("Fetch.requestPaused", (event) =>
                answer("Fetch.continueRequest", event),
            );
            session.on("Fetch.authRequired", (event) => {
                prompted = true;
                answer("Fetch.continueWithAuth", event, {
                    authChallengeResponse: { response: "CancelAuth" },
                });
            });
            await session.send("Fetch.enable", {
                handleAuthRequests: true,
                patterns: [{ urlPattern: "http://localhost*" }],
            });
            await page.goto(url).catch(() => {});
            return { page, prompted };
        };
        return { browser, visit };
    },
    async Firefox(internet) {
        const browser = await launchBrowser(internet, {
            firefox: { downloads: scratchFolder() },
        });
        const visit = async (url, credentials) => {
            const page = await browser.newPage();
            // Firefox holds the page still until its password dialog is answered.
            if (credentials) await page.authenticate(credentials);
            // Its driver does not report the dialog, but the page does not load while that is open.
            const prompted = await page.goto(url, { timeout: 5000 }).then(
                () => false,
                ({ name }) => name === "TimeoutError",
            );
            return { page, prompted };
        };
        return { browser, visit };
    },
};

test.each(Object.keys(BROWSERS))(
    "%s: the login appears, and the offline copy, targets and history survive it",
    async (name) => {
        const internet = await startInternet();
        const site = await startSite({ config: quick("a") });
        internet.set("login.test", FORM);
        internet.set("a.test", { delayMs: 300 });
        const { browser, visit: open } = await BROWSERS[name](internet);
        let page;
        onTestFinished(async () => {
            await browser.close();
            await Promise.all([internet.close(), site.close()]);
        });
        const visit = async (credentials) => {
            await page?.close();
            const opened = await open(site.url, credentials);
            page = opened.page;
            return opened.prompted;
        };
        const text = (selector) =>
            expect.poll(() =>
                page.evaluate(
                    (selector) => document.querySelector(selector)?.textContent,
                    selector,
                ),
            );
        await visit();
        await text("#offline-status").toMatch("also opens offline");
        // The first round is saved at once, and then every sixth.
        await expect
            .poll(() => internet.requestsTo("a.test").length)
            .toBeGreaterThan(9);
        internet.set("a.test", { reset: true });

        for (const [status, proxy] of Object.entries(PROXIES)) {
            site.outage = proxy;
            expect(await visit()).toBe(status === "401");
            if (status !== "401") await text("h1").toBe("Sign in");

            site.outage = null;
            site.files["/config.json"] = proxy;
            await visit({ username: "someone", password: "wrong" });
            await text("#notices").toMatch(
                /asks you to sign in, so its last good config\.json is in use/,
            );
            await text("[data-host] .name").toBe("a");

            site.files = {};
            site.outage = { reset: true };
            await visit();
            await text("[data-host=a] .median").toMatch(/^3\d\d$/);
        }
    },
);
