/** @module-tag full */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { downMsIn } from "../../src/model/figures/time-totals";
import { exportFile, exportJson, exportRows } from "./exports.js";
import { startInfluxDb, startVictoriaMetrics } from "./metrics-servers.js";
import { receiversOn } from "./receivers.js";
import {
    button,
    createWorld,
    downloadBy,
    passRounds,
    quick,
    sleep,
    until,
    untilHealth,
    untilText,
    WITNESSES,
} from "./world.js";

const SITE = 'Shop "2", a=b\\c';
const CUT_MS = 125_000;
const stepOf = (timeMs) => timeMs - (timeMs % 30_000);
const sorted = (points) =>
    points.toSorted(
        (a, b) => a.timeMs - b.timeMs || a.target?.localeCompare(b.target),
    );
const total = (values) => values.reduce((a, b) => a + b, 0);

/** The lines that the exported samples call for. */
function expectedFrom(rows) {
    const groups = {};
    for (const row of rows)
        (groups[`${stepOf(Date.parse(row.time))} ${row.target}`] ??= []).push(
            row,
        );
    return Object.values(groups).map((group) => {
        const [{ time, target }] = group;
        const ms = group
            .filter(({ status }) => status === "ok")
            .map((row) => Number(row.latency_ms))
            .sort((a, b) => a - b);
        return {
            timeMs: stepOf(Date.parse(time)),
            site: SITE,
            target,
            role: target === "router" ? "gateway" : "internet",
            count: group.length,
            failed: group.length - ms.length,
            ...(ms.length > 0 && {
                median_ms: expect.closeTo(
                    (ms[(ms.length - 1) >> 1] + ms[ms.length >> 1]) / 2,
                ),
                p95_ms: expect.closeTo(ms[Math.ceil(0.95 * ms.length) - 1]),
            }),
        };
    });
}

test(
    "after a cut of two minutes with a reload in it, both databases agree with the export, and the webhook gets one message",
    { timeout: 400_000 },
    async () => {
        // Without deduplication, so that a point that was sent twice shows.
        const [victoria, influx] = [
            await startVictoriaMetrics(),
            await startInfluxDb(),
        ];
        const { internet, site, context, open } = await createWorld({
            config: quick(
                [
                    ..."abcd",
                    { name: 'VPN, "main" = 1', url: "https://vpn.test/" },
                    WITNESSES[0],
                ],
                {
                    intervalMs: 2000,
                    timeoutMs: 1000,
                    site: SITE,
                    metricsUrl:
                        "https://victoria.test/write?db=netwatch&p=hush1",
                    webhookUrl: "https://hook.test/hush2",
                    heartbeatUrl: "https://beat.test/hush3",
                },
            ),
        });
        const line = receiversOn(internet);
        const [hook, beats] = [
            line.add("hook.test"),
            line.add("beat.test", false),
        ];
        line.forward("victoria.test", victoria.port);
        line.forward("influx.test", influx.port);
        internet.set("192.168.1.1", { delayMs: 2 });
        // The copy in /b/ is a deployment of its own.
        await context.addInitScript(
            () =>
                location.pathname === "/b/" &&
                localStorage.setItem(
                    "netwatch:/b/:alerts",
                    JSON.stringify({
                        version: 2,
                        outputs: {
                            metricsUrl: "https://influx.test/write?db=netwatch",
                            webhookUrl: "",
                            heartbeatUrl: "",
                        },
                    }),
                ),
        );
        const pages = [
            await open(`${site.url}a/`),
            await open(`${site.url}b/`),
        ];
        const follower = await open(`${site.url}b/`);
        await untilHealth(pages[0], "healthy");
        await passRounds(pages[0], 10);

        line.cut = true;
        internet.set("*", { hang: true });
        const cutMs = Date.now();
        await sleep(70_000);
        await pages[0].reload();
        await pages[1].close();
        pages[1] = follower;
        await sleep(cutMs + CUT_MS - Date.now());
        line.cut = false;
        internet.set("*", { delayMs: 10 });

        await until(() => hook.got.length, 1, 70_000);
        await until(() => beats.got.length, 2, 65_000);
        for (const page of pages) await button(page, "Pause").click();
        for (const [page, server] of [
            [pages[0], victoria],
            [pages[1], influx],
        ]) {
            await page.bringToFront();
            const rows = await exportRows(page);
            await until(
                async () => sorted(await server.points("netwatch_target")),
                sorted(expectedFrom(rows)),
                60_000,
            );
            const connection = await server.points("netwatch_connection");
            const { incidents } = await exportJson(page);
            const downS = total(connection.map(({ down_s }) => down_s));
            const roundsMs = [
                ...new Set(
                    rows
                        .filter(({ target }) => target !== "router")
                        .map(({ time }) => Date.parse(time)),
                ),
            ];
            const loggedS = total(incidents.map(({ downMs }) => downMs)) / 1000;
            expect(Math.abs(downS - loggedS)).toBeLessThan(1);
            expect(downS).toBeGreaterThan(CUT_MS / 1000 - 20);
            // Beyond the rounds, only a drop that went on between them counts as measured.
            const downInRoundsMs = roundsMs.map((startMs) =>
                downMsIn(incidents, { startMs, endMs: startMs + 2000 }),
            );
            expect(
                total(connection.map(({ measured_s }) => measured_s)) - downS,
            ).toBeCloseTo(
                2 * roundsMs.length - total(downInRoundsMs) / 1000,
                0,
            );
            const silent = connection.filter(
                ({ timeMs }) =>
                    timeMs > cutMs && timeMs + 32_000 < cutMs + CUT_MS,
            );
            expect(silent.length).toBeGreaterThanOrEqual(3);
            expect(silent.filter((point) => "latency_ms" in point)).toEqual([]);
        }

        const messages = hook.got.map(({ body }) => JSON.parse(body));
        expect(messages).toMatchObject([
            {
                event: "summary",
                site: SITE,
                cause: "isp",
                symptom: "down",
                evidence: expect.stringContaining("router answers"),
            },
        ]);
        expect(Math.abs(Date.parse(messages[0].start) - cutMs)).toBeLessThan(
            3000,
        );
        expect(
            Math.abs(Date.parse(messages[0].end) - cutMs - CUT_MS),
        ).toBeLessThan(4000);
        // The beats of the cut are not made up for.
        expect(beats.got[1].timeMs - beats.got[0].timeMs).toBeGreaterThan(
            CUT_MS,
        );

        const [page] = pages;
        await page.bringToFront();
        await button(page, "Alerts").click();
        await page.getByText("Send it elsewhere").click();
        await untilText(
            page.locator("[data-output=metrics]"),
            "Sent, not confirmed",
        );
        await untilText(page.locator("[data-output=webhook]"), "Delivered");
        await button(page, "Close").click();
        const files = [await exportFile(page, "Download JSON")];
        await button(page, "Report").click();
        files.push(await downloadBy(page, "Download report"));
        await button(page, "Close").click();
        await button(page, "Targets").click();
        files.push(await downloadBy(page, "Export config.json"));
        await button(page, "Copy link").click();
        const texts = [
            await page.getByLabel("Link", { exact: true }).inputValue(),
            ...files.map((file) => readFileSync(file, "utf8")),
        ];
        expect(
            texts.filter((text) =>
                /hush|hook\.test|beat\.test|victoria/.test(text),
            ),
        ).toEqual([]);
    },
);
