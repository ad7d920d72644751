import {
    cpSync,
    readdirSync,
    readFileSync,
    rmSync,
    writeFileSync,
} from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder } from "./programs.js";
import { createWorld, quick, row, untilStatus, untilText } from "./world.js";

async function visit(world, url) {
    const page = await world.open(url);
    await untilText(page.locator("footer"), "also opens offline");
    return page;
}

/** A copy of the build in which every asset has a new name. */
function nextDeployment() {
    const folder = scratchFolder();
    cpSync("dist", folder, { recursive: true });
    const assets = readdirSync("dist/assets");
    const renamed = (text) =>
        assets.reduce(
            (result, name) => result.replaceAll(name, `v2-${name}`),
            text,
        );
    for (const path of [
        "index.html",
        ...assets.map((name) => `assets/${name}`),
    ]) {
        rmSync(`${folder}/${path}`);
        writeFileSync(
            `${folder}/${renamed(path)}`,
            renamed(readFileSync(`dist/${path}`, "utf8")),
        );
    }
    return folder;
}

const loadedAssets = (page) =>
    page.evaluate(() =>
        performance
            .getEntriesByType("resource")
            .flatMap(({ name }) => name.split("/assets/")[1] ?? []),
    );
const canLoad = (page, names) =>
    page.evaluate(
        (all) =>
            Promise.all(
                all.map((name) => fetch(`assets/${name}`).then(({ ok }) => ok)),
            ),
        names,
    );

test("after one visit, a sub-folder reloads whole when the server refuses, hangs or fails", async () => {
    const world = await createWorld({ config: quick("a") });
    const page = await visit(world, `${world.site.url}a/`);
    for (const outage of [{ reset: true }, { hang: true }, { status: 502 }]) {
        world.site.outage = outage;
        await page.reload({ waitUntil: "domcontentloaded" });
        await untilStatus(page, "a", "ok");
        await untilText(page.locator("#notices"), "last good config.json");
        expect(await canLoad(page, readdirSync("dist/assets"))).not.toContain(
            false,
        );
    }
});

test(
    "a new deployment is taken only when whole, and an old tab keeps its own files",
    { tags: "full" },
    async () => {
        const world = await createWorld({ config: quick("a") });
        const oldTab = await visit(world);
        world.site.folder = nextDeployment();
        const [first] = readdirSync(`${world.site.folder}/assets`);
        world.site.files[`/assets/${first}`] = { status: 404 };
        const page = await visit(world);
        const versions = async () =>
            new Set(
                (await loadedAssets(page)).map((name) =>
                    name.startsWith("v2-"),
                ),
            );
        expect(await versions()).toEqual(new Set([false]));

        world.site.files = {};
        await page.reload();
        await untilStatus(page, "a", "ok");
        expect(await versions()).toEqual(new Set([true]));
        expect(await canLoad(oldTab, readdirSync("dist/assets"))).not.toContain(
            false,
        );
    },
);

test(
    "the service worker never answers a probe, even for its own files",
    { tags: "full" },
    async () => {
        const world = await createWorld();
        world.site.config = quick([
            { name: "self", url: `${world.site.url}icon.svg`, method: "GET" },
        ]);
        const page = await visit(world);
        await page.reload();
        await untilStatus(page, "self", "ok");
        world.site.outage = { reset: true };
        await untilStatus(page, "self", "error");
    },
);

const detoursIn = ({ context }) =>
    context.serviceWorkers()[0].evaluate(
        () =>
            new Promise((resolve) => {
                const urls = [];
                addEventListener("fetch", ({ request }) =>
                    urls.push(request.url),
                );
                setTimeout(resolve, 2500, urls);
            }),
    );

function servePageUnder(policy, { site }) {
    site.files["/"] = {
        body: readFileSync("dist/index.html", "utf8"),
        headers: {
            "content-type": "text/html",
            "content-security-policy": policy,
        },
    };
}

test.each([
    ["localhost", undefined],
    ["a public HTTPS page", "https://netwatch.example/"],
])(
    "from %s, no probe passes through the service worker",
    { tags: "full" },
    async (_name, url) => {
        const world = await createWorld({
            config: quick([
                "a",
                { name: "router", url: "http://192.168.1.1/" },
            ]),
            publicPages: true,
        });
        if (url) await world.context.grantPermissions(["local-network-access"]);
        const page = await visit(world, url);
        await page.reload();
        for (const name of ["a", "router"]) await untilStatus(page, name, "ok");
        expect(await detoursIn(world)).toEqual([]);
        // Each request pays for the length of its worker's address.
        const probers = page
            .workers()
            .filter((worker) => worker.url().startsWith("data:"));
        expect(probers).toHaveLength(1);
        expect(probers[0].url().length).toBeLessThan(200);
    },
);

test(
    "nor under a policy that forbids data: scripts",
    { tags: "full" },
    async () => {
        const world = await createWorld({ config: quick("a") });
        servePageUnder("script-src 'self'; worker-src 'self' data:", world);
        const page = await visit(world);
        await page.reload();
        await untilStatus(page, "a", "ok");
        expect(await detoursIn(world)).toEqual([]);
    },
);

test("a host whose policy forbids data: workers still gets its figures", async () => {
    const world = await createWorld({ config: quick("a") });
    servePageUnder("worker-src 'self'", world);
    await untilStatus(await world.open(), "a", "ok");
});

test(
    "another site at the same address takes over",
    { tags: "full" },
    async () => {
        const world = await createWorld({ config: quick("a") });
        const page = await visit(world);
        world.site.files["/"] = {
            body: "Something else",
            headers: { "content-type": "text/html" },
        };
        await page.reload();
        expect(await page.locator("body").innerText()).toBe("Something else");
        expect(
            await page.evaluate(() =>
                navigator.serviceWorker.getRegistrations(),
            ),
        ).toEqual([]);
    },
);

test("the page can be installed", async () => {
    const world = await createWorld({
        config: quick("a"),
        profile: scratchFolder(),
    });
    const session = await world.context.newCDPSession(await visit(world));
    expect(await session.send("Page.getInstallabilityErrors")).toEqual({
        installabilityErrors: [],
    });
});

test("on plain HTTP away from localhost, it measures and names what is missing", async () => {
    const { open } = await createWorld({ config: quick("a") });
    const page = await open("http://nas.lan/");
    expect(await page.evaluate(() => isSecureContext)).toBe(false);
    await untilText(row(page, "a"), /\d ms/);
    await untilText(page.locator("footer"), /offline.*need HTTPS or localhost/);
});
