import { afterAll, expect, test } from "vitest";
import { exportJson } from "../e2e/exports.js";
import { runInPage } from "../e2e/in-page.js";
import {
    linkRecord,
    loadLink,
    loadOutcome,
    startLoadTest,
} from "../e2e/load-tests.js";
import { onLink } from "../e2e/on-link.js";
import { button, sleep } from "../e2e/world.js";
import { median } from "./figures.js";

const LINES = [
    [5, 1],
    [20, 5],
    [50, 10],
].flatMap(([down, up]) =>
    [15, 100, 400].map((bufferMs) => ({
        name: `${down}/${up} ${bufferMs} ms`,
        mbps: { down, up },
        bufferMs,
    })),
);
const [ours, theirs] = [{}, {}];
const errors = { ours: [], theirs: [] };
afterAll(() => [ours, theirs].forEach((table) => console.table(table)));

/** The figures beside the link's own, and how far off they are. */
function compare(measured, records, { mbps: limits }, who) {
    const row = {};
    const found = ["down", "up"].map((direction) => {
        const { mbps, addedMs } = measured[direction];
        const link = linkRecord(records, direction);
        row[`${direction} Mbit/s`] =
            `${mbps.toFixed(2)} / ${link.mbps.toFixed(2)}`;
        row[`${direction} ms`] =
            `${addedMs.toFixed(0)} / ${link.queueMs.toFixed(0)}`;
        // Cloudflare reports its best transfers, so it may be nearer to the limit than to the mean.
        const truths =
            who === "ours" ? [link.mbps] : [link.mbps, limits[direction]];
        return {
            speed: Math.min(
                ...truths.map((truth) => Math.abs(mbps / truth - 1)),
            ),
            latencyMs: Math.abs(addedMs - link.queueMs),
            queueMs: link.queueMs,
        };
    });
    errors[who].push(...found);
    return { row, found };
}

test.for(
    LINES.flatMap((line) =>
        ["provider", "wifi"].map((place) => ({ ...line, place })),
    ),
)("NetWatch at $name on $place", (line) =>
    onLink(loadLink(), async ({ link, open }) => {
        const page = await open();
        await sleep(6000);
        await link.set(line.place, line);
        await link.record(line.place);
        await startLoadTest(page);
        const { grade, place, message } = await loadOutcome(page);
        expect(message).toBeUndefined();
        const records = await link.records();
        await button(page, "Close").click();
        const { loadTests, incidents } = await exportJson(page);
        const { download, upload } = loadTests[0].result;
        const { row, found } = compare(
            { down: download, up: upload },
            records,
            line,
            "ours",
        );
        ours[`${line.name} ${line.place}`] = { ...row, grade, place };
        console.log(
            line.name,
            line.place,
            JSON.stringify({
                ...row,
                grade,
                place,
                limits: [download.limit, upload.limit],
            }),
        );
        expect.soft(incidents).toEqual([]);
        expect.soft(grade).not.toBe("none");
        expect.soft(place).toBe(line.place === "wifi" ? "wifi" : "line");
        for (const { speed, latencyMs, queueMs } of found) {
            expect.soft(speed).toBeLessThanOrEqual(0.1);
            expect
                .soft(latencyMs)
                .toBeLessThanOrEqual(Math.max(10, 0.15 * queueMs));
        }
    }),
);

// It does not place the queue, so one place will do.
test.for(LINES)("Cloudflare's library at $name", (line) =>
    onLink(loadLink(), async ({ link, context }) => {
        const page = await context.newPage();
        await page.goto(`${link.url}licenses.txt`);
        await link.set("provider", line);
        await link.record("provider");
        const measured = await runInPage(
            page,
            "test/bench/speedtest-yardstick.js",
            "measureLoad",
            "https://load.test/",
        );
        theirs[line.name] = compare(
            measured,
            await link.records(),
            line,
            "theirs",
        ).row;
        expect(measured.down.mbps).toBeGreaterThan(0);
    }),
);

test("the errors side by side", () => {
    const figuresOf = (all) => {
        // A figure that was not given is no error of any size.
        const of = (key) => all.map((one) => one[key]).filter(Number.isFinite);
        const mean = (values) => values.reduce((a, b) => a + b) / values.length;
        return {
            medianSpeedPercent: 100 * median(of("speed")),
            meanSpeedPercent: 100 * mean(of("speed")),
            medianLatencyMs: median(of("latencyMs")),
            meanLatencyMs: mean(of("latencyMs")),
        };
    };
    const table = {
        ours: figuresOf(errors.ours),
        theirs: figuresOf(errors.theirs),
    };
    console.table(table);
    for (const key of ["meanSpeedPercent", "meanLatencyMs"])
        expect
            .soft(table.ours[key], key)
            .toBeLessThanOrEqual(table.theirs[key]);
});
