import { readdirSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { makeCertificate } from "../network/certificate.js";

import {
    freePort,
    request,
    scratchFolder,
    startEntrypoint,
    startNginx,
    startOwnNginx,
    untilListening,
} from "./programs.js";
import {
    button,
    createWorld,
    namesIn,
    untilStatus,
    untilText,
} from "./world.js";

const asset = () =>
    `/assets/${readdirSync("dist/assets").find((name) => /^index-.*js$/.test(name))}`;

test("every response has the security headers and the right caching", async () => {
    const { port } = await startNginx();
    const cases = [
        ["/", {}, 200],
        ["/index.html", {}, 200],
        ["/config.json", {}, 200],
        ["/sw.js", {}, 200],
        ["/healthz", { method: "HEAD" }, 200],
        [asset(), {}, 200],
        ["/assets/gone.js", {}, 404],
        ["/assets", {}, 404],
        ["/assets/", {}, 404],
        ["/%", {}, 400],
        ["/", { method: "POST" }, 405],
        ["/healthz", { method: "DELETE" }, 405],
        [
            "/",
            { headers: { "content-length": 5000 }, body: "x".repeat(5000) },
            413,
        ],
    ];
    for (const [path, options, expected] of cases) {
        const { status, headers } = await request(port, path, options);
        expect({ path, status, ...headers }).toMatchObject({
            path,
            status: expected,
            server: "nginx",
            "cache-control":
                path === asset()
                    ? "public, max-age=31536000, immutable"
                    : "no-cache",
            "strict-transport-security": "max-age=31536000; includeSubDomains",
            "content-security-policy": expect.stringContaining(
                "frame-ancestors 'none'",
            ),
            "x-frame-options": "DENY",
            "x-content-type-options": "nosniff",
            "referrer-policy": "no-referrer",
            "permissions-policy": expect.not.stringContaining("network"),
        });
        expect(headers["content-security-policy"]).not.toMatch(
            /unsafe|upgrade-insecure/,
        );
    }
    const zipped = await request(port, asset(), {
        headers: { "accept-encoding": "gzip", via: "1.1 proxy" },
    });
    expect(zipped.headers["content-encoding"]).toBe("gzip");
});

test.each([
    [{}, "127.0.0.1"],
    [{ TRUSTED_PROXIES: "127.0.0.0/8, fd00::/8" }, "203.0.113.9"],
    [{ TRUSTED_PROXIES: "none" }, "127.0.0.1"],
])("with %j, the log on stdout names %s", async (env, client) => {
    const nginx = await startNginx(env);
    await request(nginx.port, "/?logged", {
        headers: { "x-forwarded-for": "198.51.100.1, 203.0.113.9" },
    });
    await expect
        .poll(
            () =>
                nginx.stdout
                    .split("\n")
                    .find((line) => line.includes("logged"))
                    ?.split(" ")[0],
        )
        .toBe(client);
});

describe.each(["sh", "busybox"])("the entrypoint under %s", (shell) => {
    const enter = (env, mounted) => startEntrypoint(shell, env, mounted);

    async function servedConfig(
        env,
        mounted = '// Ours\n{ "intervalMs": 9000, "timeoutMs": 900, "plan": { "uploadMbps": 5 } }',
    ) {
        const port = await freePort();
        enter({ PORT: String(port), ...env }, mounted);
        await untilListening(port);
        return JSON.parse((await request(port, "/config.json")).text);
    }

    test("values stay text, and variables are laid over a mounted file", async () => {
        const targets = `"Q" $HOME \${PORT} $(id) \`id\` %s \\n \\=a.test\r\n\tSão 東京 '=b.test\n`;
        const env = {
            NETWATCH_TARGETS: targets,
            NETWATCH_TIMEOUT_MS: "700",
            NETWATCH_PLAN_DOWNLOAD_MBPS: "50",
            NETWATCH_DETECT_GATEWAY: "False",
            NETWATCH_NAME_CHECK_URL: 'https://*.names.test/?"$PORT',
            NETWATCH_ADDRESS_URL: "off",
            NETWATCH_SITE: 'Shop "2", C:\\ =\nback room',
            NETWATCH_WEBHOOK_URL: "https://:token@hook.test/a",
            NETWATCH_WEBHOOK_FORMAT: "text",
            NETWATCH_HEARTBEAT_URL: "https://beat.test/b",
            NETWATCH_METRICS_URL: "http://metrics.test:8428/write?db=x&p=$y",
            NETWATCH_LOAD_DOWNLOAD_URL: "https://load.test/down?bytes={bytes}",
            NETWATCH_LOAD_UPLOAD_URL: "http://load.test/up",
        };
        expect(await servedConfig(env)).toEqual({
            version: 1,
            intervalMs: 9000,
            timeoutMs: 700,
            plan: { downloadMbps: 50, uploadMbps: 5 },
            detectGateway: false,
            nameCheckUrl: env.NETWATCH_NAME_CHECK_URL,
            addressUrl: false,
            site: env.NETWATCH_SITE,
            webhookUrl: "outputs/webhook?format=json",
            webhookFormat: "text",
            heartbeatUrl: "outputs/heartbeat",
            metricsUrl: "outputs/metrics",
            loadTest: {
                downloadUrl: env.NETWATCH_LOAD_DOWNLOAD_URL,
                uploadUrl: env.NETWATCH_LOAD_UPLOAD_URL,
            },
            targets,
        });
        expect(await servedConfig({ NETWATCH_TARGETS: "" })).toEqual({
            version: 1,
            intervalMs: 9000,
            timeoutMs: 900,
            plan: { uploadMbps: 5 },
        });
    });

    test("a mounted file's alert rules are served, and no unknown key's value", async () => {
        const rules = {
            alerts: {
                causes: ["isp"],
                limits: [{ target: "Office", overMs: 150, forS: 120 }],
            },
            quietHours: { from: "22:00", to: "07:00" },
            digest: "weekly",
        };
        const mounted = { ...rules, alerts: { ...rules.alerts, token: "x" } };
        expect(await servedConfig({}, JSON.stringify(mounted))).toEqual({
            version: 1,
            ...rules,
            alerts: { ...rules.alerts, token: 0 },
        });
    });

    test("a mounted file that cannot be read stops the start, by its line", async () => {
        const program = enter({}, '{\n"targets": ["hush.test"],\n}');
        expect(await program.exited).toBe(1);
        expect(program.stderr).toMatch(/line 2 has one comma too many\.\n$/);
        expect(program.stderr).not.toContain("hush");
    });

    test.each([
        ["PORT", "80; root /"],
        ["PORT", "65536"],
        ["PORT", "0"],
        ["TRUSTED_PROXIES", "10.0.0.0/33"],
        ["TRUSTED_PROXIES", "10.0.0.256"],
        ["TRUSTED_PROXIES", "10.0.0.1;"],
        ["TRUSTED_PROXIES", "1:2:3"],
        ["TRUSTED_PROXIES", "*"],
        ["FRAME_ANCESTORS", "*"],
        ["FRAME_ANCESTORS", "https://a.test;script-src"],
        ["FRAME_ANCESTORS", 'https://a.test"'],
        ["FRAME_ANCESTORS", "https://a.test/path"],
        ["NETWATCH_INTERVAL_MS", "2s"],
        ["NETWATCH_INTERVAL_MS", "499"],
        ["NETWATCH_TIMEOUT_MS", "0500"],
        ["NETWATCH_DETECT_GATEWAY", "maybe"],
        ["NETWATCH_ADDRESS_URL", "ip.test"],
        ["NETWATCH_METRICS_URL", "metrics.test"],
        ["NETWATCH_WEBHOOK_FORMAT", "xml"],
        ["NETWATCH_LOAD_DOWNLOAD_URL", "https://alone.test/"],
    ])("%s=%s stops the start", async (name, value) => {
        const program = enter({ [name]: value });
        expect(await program.exited).toBe(1);
        expect(program.stderr).toContain(`netwatch: ${name} must`);
    });
});

test("the page runs under the real CSP, directly and behind a TLS proxy in a sub-path", async () => {
    const { port } = await startNginx({
        NETWATCH_TARGETS: "São Paulo=a.test\nNAS=192.168.1.5",
        NETWATCH_DETECT_GATEWAY: "0",
    });
    const [folder, tlsPort] = [scratchFolder(), await freePort()];
    writeFileSync(`${folder}/pem`, makeCertificate());
    startOwnNginx(`server { listen 127.0.0.1:${tlsPort} ssl; ssl_certificate ${folder}/pem; ssl_certificate_key ${folder}/pem;
        location /tools/netwatch/ { proxy_pass http://127.0.0.1:${port}/; } }`);
    await untilListening(tlsPort);

    const { context, open } = await createWorld();
    const complaints = [];
    context.on(
        "console",
        (message) =>
            message.type() === "error" && complaints.push(message.text()),
    );
    for (const url of [
        `http://127.0.0.1:${port}/`,
        `https://localhost:${tlsPort}/tools/netwatch`,
    ]) {
        // The proxy redirects to the folder's name with its slash.
        const page = await open(url);
        await untilStatus(page, "São Paulo", "ok");
        await untilStatus(page, "NAS", "ok");
        await untilText(page.locator("footer"), "also opens offline");
        expect(await namesIn(page)).toEqual(["São Paulo", "NAS"]);
        for (const name of [
            "Targets",
            "Alerts",
            "History",
            "Export",
            "Report",
        ]) {
            await button(page, name).click();
            await button(page, "Close").click();
        }
        await button(page, "NAS").click();
        await page.locator(".uplot canvas").waitFor();
        await page.close();
    }
    expect(complaints).toEqual([]);
});

test("only the listed origins can frame the page, and the compact view fits a small frame", async () => {
    const { port } = await startNginx({
        NETWATCH_TARGETS: "a.test",
        FRAME_ANCESTORS: "http://dash.lan:8123/, self",
    });
    const { headers } = await request(port, "/");
    expect(headers["content-security-policy"]).toMatch(
        /frame-ancestors http:\/\/dash\.lan:8123 'self'$/,
    );
    expect(headers["x-frame-options"]).toBeUndefined();

    const { internet, open } = await createWorld();
    const body = `<iframe width="320" height="150" src="http://127.0.0.1:${port}/?view=compact"></iframe>`;
    internet.set("*", { body, headers: { "content-type": "text/html" } });
    const frame = (await open("http://dash.lan:8123/")).frames()[1];
    await untilText(
        frame.locator("body"),
        /^NetWatch\s+HEALTHY\s+No fault found\s+1 of 1 internet host answers\.$/,
    );
    expect(
        await frame.evaluate(() => [
            document.documentElement.scrollWidth,
            document.documentElement.scrollHeight,
        ]),
    ).toEqual([320, 150]);

    const other = await open("http://other.lan:8123/");
    expect(await other.frames()[1].locator("#verdict").count()).toBe(0);
});
