import { expect, test } from "vitest";
import { exportRows } from "../e2e/exports.js";
import { scratchFolder } from "../e2e/programs.js";
import { button, sleep } from "../e2e/world.js";
import { seededRandom } from "../network/random.js";
import { quantile } from "./figures.js";
import { onStage } from "./stage.js";

const DURATION_MS = Number(process.env.MINUTES ?? 30) * 60_000;

/** Whether a stored sample is what the network's log says that it did with a request. */
function agrees({ status, latency_ms: latency }, { hang, reset, delayMs }) {
    if (status === "ok")
        return !hang && !reset && Number(latency) >= delayMs - 0.5;
    const late = hang || delayMs > 1000;
    return { timeout: late, error: reset, unreached: late || reset }[status];
}

test("random faults, reloads and a second tab: the store agrees with the network", () =>
    onStage({ profile: scratchFolder() }, async ({ internet, open }) => {
        const random = seededRandom(7);
        const calm = () => ({ delayMs: random.between(20, 300) });
        const weathers = [
            calm,
            calm,
            calm,
            () => ({ hang: true }),
            () => ({ reset: true }),
            () => ({ delayMs: random.between(400, 700) }),
            () => (random() < 0.3 ? { hang: true } : calm()),
            (host) => (host === "host3.test" ? { delayMs: 1500 } : calm()),
        ];
        let tabs = [await open()];
        const acts = {
            wait: () => {},
            reload: () => random.pick(tabs).reload(),
            async switchTabs() {
                if (tabs.length === 1) return tabs.push(await open());
                const closing = random.pick(tabs);
                tabs = tabs.filter((tab) => tab !== closing);
                return closing.close();
            },
        };
        const done = { wait: 0, reload: 0, switchTabs: 0 };
        for (const endMs = Date.now() + DURATION_MS; Date.now() < endMs;) {
            internet.set("*", random.pick(weathers));
            await sleep(random.between(10_000, 40_000));
            const act = random.pick(Object.keys(acts));
            done[act]++;
            await acts[act]();
        }
        await button(tabs[0], "Pause").click();
        const rows = await exportRows(tabs[0]);
        expect(await tabs[0].locator("#notices").innerText()).toBe("");

        const logs = new Map();
        const errorsMs = [];
        const disagreeing = rows.filter((row) => {
            if (!logs.has(row.target))
                logs.set(row.target, internet.requestsTo(row.target));
            const timeMs = Date.parse(row.time);
            const match = logs
                .get(row.target)
                .find(
                    (entry) =>
                        entry.timeMs >= timeMs - 60 &&
                        entry.timeMs < timeMs + 1900 &&
                        agrees(row, entry.behaviour),
                );
            if (match && row.status === "ok")
                errorsMs.push(row.latency_ms - match.behaviour.delayMs);
            return !match;
        });
        const storedTwice =
            rows.length -
            new Set(rows.map(({ time, target }) => time + target)).size;
        const errorAt = (share) => Number(quantile(errorsMs, share).toFixed(1));
        console.table({
            soak: {
                ...done,
                samples: rows.length,
                due: (DURATION_MS / 2000) * 24,
                disagreeing: disagreeing.length,
                storedTwice,
                medianErrorMs: errorAt(0.5),
                p99ErrorMs: errorAt(0.99),
                maxErrorMs: errorAt(1),
            },
        });
        expect(disagreeing.slice(0, 10)).toEqual([]);
        expect(storedTwice).toBe(0);
        expect(rows.length).toBeGreaterThan(0.9 * (DURATION_MS / 2000) * 24);
    }));
