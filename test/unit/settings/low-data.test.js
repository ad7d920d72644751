import { expect, test } from "vitest";
import { dailyMegabytes } from "../../../src/settings/data-use";
import { DEFAULT_ENDPOINTS } from "../../../src/settings/config/endpoints";
import { lowDataPlan } from "../../../src/settings/low-data";
import { DEFAULT_SETTINGS, planOf } from "../../../src/settings/settings";
import { INTERNET_HOSTS, ROUTER } from "../../network/packet/hosts.js";
import { atProvider, overTcp } from "../engine/scripts.js";

const low = lowDataPlan({ ...planOf(DEFAULT_SETTINGS), ...DEFAULT_ENDPOINTS });

test("it keeps the pinned host, the lightest ones and the witnesses, within 50 MB a day", () => {
    expect(low.targets.map(({ name }) => name)).toEqual([
        "datavi.be",
        "Cloudflare",
        "GitHub",
        "Local CPE",
        "Local Gateway",
        "Outer Router",
    ]);
    expect(dailyMegabytes(low)).toBeLessThan(50);
});

test.each([0, 3300, 6600, 9900, 25_000, 41_000])(
    "an outage that starts %i ms into a round is named within 30 s",
    async (offsetMs) => {
        const run = await overTcp({
            hosts: [ROUTER, ...INTERNET_HOSTS.slice(0, 3)],
            intervalMs: low.intervalMs,
        }).play(100);
        const startMs = 100_000 + offsetMs;
        let namedMs = Infinity;
        run.watch = ({ verdict }, nowMs) =>
            verdict?.symptom === "down" && (namedMs = Math.min(namedMs, nowMs));
        await run.play(
            90,
            (host, timeMs) =>
                timeMs >= startMs && atProvider({ cut: true })(host),
        );
        expect(namedMs - startMs).toBeLessThanOrEqual(30_000);
    },
);
