// @vitest-environment jsdom
import { expect, test } from "vitest";
import { queryRange } from "../../../src/history/query/query";
import { troubleTime } from "../../../src/ui/report/report-figures";
import { reportPage } from "../../../src/ui/report/report-page";
import { ok, round, target, TIMEOUT } from "../builders.js";
import { readerOf } from "../history/memory-history.js";

const MARKUP = '<img src=x onerror="alert(1)">';

test("availability counts measured time only, and users' text stays text", async () => {
    const hosts = [target("a", { name: MARKUP }), target("b")];
    // 200 s are measured out of 1000, and 20 s of them are an outage.
    const rounds = Array.from({ length: 100 }, (_, index) =>
        round(
            index * 2000,
            hosts,
            hosts.map(() => (index >= 50 && index < 60 ? TIMEOUT : ok(20))),
        ),
    );
    const outage = {
        startMs: 100_000,
        endMs: 120_000,
        downMs: 20_000,
        status: "ended",
        verdict: "isp",
        symptom: "down",
        hosts: [],
        evidence: MARKUP,
    };
    const service = {
        ...outage,
        downMs: 0,
        verdict: "service",
        hosts: [MARKUP],
    };
    const data = await queryRange(await readerOf(hosts, rounds), {
        fromMs: 0,
        toMs: 1_000_000,
        columns: 100,
    });
    const text = reportPage({
        data,
        charted: data,
        incidents: [outage, service],
        utc: true,
        note: MARKUP,
    });

    const page = new DOMParser().parseFromString(text, "text/html");
    expect(
        [...page.querySelectorAll("dd")].map(({ textContent }) =>
            textContent.trim(),
        ),
    ).toEqual(["90%", "20 s", "none", "–", "3 min 20 s"]);
    expect(page.body.textContent).toMatch(/20%\s+of\s+the\s+range/);
    expect(page.body.textContent.split(MARKUP)).toHaveLength(6);
    expect(
        page.querySelectorAll("img, script, link, [src], [href]"),
    ).toHaveLength(0);
});

test("only the drops inside the range are downtime, and they are not impaired time too", () => {
    const data = { fromMs: 100_000, toMs: 200_000, measuredMs: 100_000 };
    const drops = [
        { startMs: 80_000, endMs: 90_000 },
        { startMs: 98_000, endMs: 103_000 },
    ];
    const incidents = [
        {
            verdict: "local",
            symptom: "down",
            startMs: 80_000,
            endMs: 103_000,
            downMs: 15_000,
            drops,
        },
        {
            verdict: "isp",
            symptom: "slow",
            startMs: 100_000,
            endMs: 150_000,
            downMs: 0,
        },
    ];
    expect(troubleTime(incidents, data)).toEqual({
        downMs: 3000,
        impairedMs: 47_000,
    });
});
