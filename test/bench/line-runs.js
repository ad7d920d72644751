import { afterAll, test } from "vitest";
import { exportJson } from "../e2e/exports.js";
import { onLink, watchVerdicts } from "../e2e/on-link.js";
import { sleep } from "../e2e/world.js";
import { cutsOf, FAULTS } from "../network/packet/faults.js";
import { median, REPEATS } from "./figures.js";
import { modelledStream, streamFigures } from "./stream-figures.js";

const CALM_S = 30;

async function run(fault, seed) {
    // Browsers that start together can starve a link's process, which is a real cut.
    await sleep(3000 * (seed - 1));
    return onLink({ seed }, async ({ link, open }) => {
        const { place, conditions, calmS = CALM_S, forS, afterS = 12 } = fault;
        let startMs = calmS === 0 && (await link.set(place, conditions));
        const page = await open();
        const verdicts = await watchVerdicts(page);
        // Runs that start together would otherwise meet the rounds in the same phase.
        await sleep(calmS && 1000 * calmS + 730 * seed);
        startMs ||= await link.set(place, conditions);
        await sleep(startMs + 1000 * forS - Date.now());
        const lossPercent = await page
            .locator("#loss")
            .getAttribute("data-loss-percent");
        const endMs = await link.set(place, {});
        await sleep(1000 * afterS);
        const probes = await page.evaluate(() => window.probes);
        return {
            startMs,
            lossPercent: lossPercent && Number(lossPercent),
            verdicts: await verdicts(),
            incidents: (await exportJson(page)).incidents,
            stream: streamFigures(probes, startMs, endMs),
        };
    });
}

function judge(fault, { startMs, verdicts, incidents }) {
    const { named, may = named } = fault;
    const allowed = [may, may?.replace(/\w+/, "connection")];
    const logged = incidents.map(
        ({ verdict, symptom }) => `${verdict} ${symptom}`,
    );
    const first =
        named && verdicts.find(({ verdict }) => verdict.endsWith(named));
    const drops = incidents.flatMap((incident) => incident.drops ?? []);
    const cuts = cutsOf(fault, startMs);
    const errorsMs = cuts.flatMap((cut, index) => [
        Math.abs(cut.startMs - drops[index]?.startMs),
        Math.abs(
            cut.endMs -
                cut.startMs -
                (drops[index]?.endMs - drops[index]?.startMs),
        ),
    ]);
    return {
        namedS: first
            ? Math.round((first.timeMs - startMs) / 100) / 10
            : Infinity,
        wrong: [
            ...new Set([...verdicts.map(({ verdict }) => verdict), ...logged]),
        ].filter((one) => !allowed.includes(one)),
        extraDrops: drops.length - cuts.length,
        dropErrorMs: Math.max(0, ...errorsMs),
    };
}

/** Measures these of the link's faults, and prints their figures. */
export function benchFaults(names) {
    const tables = { table: {}, streams: {} };
    afterAll(() =>
        Object.values(tables).forEach((figures) => console.table(figures)),
    );
    test.for(names)("%s", (name, { expect }) => measure(name, tables, expect));
}

/** The repeats run side by side, each with a link and a browser of its own. */
async function measure(name, { table, streams }, expect) {
    const fault = FAULTS[name];
    const runs = await Promise.all(
        Array.from({ length: REPEATS }, (_, index) => run(fault, index + 1)),
    );
    const results = runs.map((result) => ({
        ...result,
        ...judge(fault, result),
    }));
    const listed = (key) => results.map((result) => result[key]).join(" ");
    table[name] = {
        namedS: fault.named ? listed("namedS") : "",
        lossPercent: "lossPercent" in fault ? listed("lossPercent") : "",
        dropErrorMs: fault.conditions.cut ? listed("dropErrorMs") : "",
        logged: results
            .map(
                ({ incidents }) =>
                    incidents.map(({ verdict }) => verdict).join("+") || "-",
            )
            .join(" "),
        wrong: listed("wrong").trim(),
    };
    console.log(name, table[name]);
    for (const { wrong, incidents, startMs } of results)
        if (wrong.length > 0)
            console.table(
                incidents.map(({ verdict, symptom, evidence, ...span }) => ({
                    atMs: span.startMs - startMs,
                    forMs: span.endMs - span.startMs,
                    verdict,
                    symptom,
                    evidence,
                })),
            );
    for (const {
        namedS,
        wrong,
        extraDrops,
        dropErrorMs,
        lossPercent,
    } of results) {
        expect
            .soft({ wrong, extraDrops })
            .toEqual({ wrong: [], extraDrops: 0 });
        expect.soft(dropErrorMs).toBeLessThanOrEqual(500);
        if (fault.named) expect.soft(namedS).toBeLessThanOrEqual(fault.withinS);
        const truth = fault.lossPercent;
        if (truth === undefined) continue;
        expect
            .soft(lossPercent)
            .toBeGreaterThanOrEqual(Math.min(truth - 1, truth / 1.5));
        expect.soft(lossPercent).toBeLessThan(Math.max(truth + 1, truth * 1.5));
    }

    // The scenario generator must make of this fault what real TCP does.
    const modelled = await modelledStream(fault);
    streams[name] = {};
    for (const [key, figure] of Object.entries(modelled)) {
        const real = median(runs.map(({ stream }) => stream[key]));
        streams[name][`${key} link/model`] = `${real} / ${figure}`;
        expect
            .soft(Math.abs(real - figure), key)
            .toBeLessThanOrEqual(1 + 0.3 * real);
    }
}

export const HEADLINE_FAULT = "5% loss";
