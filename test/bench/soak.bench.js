import { expect, test } from "vitest";
import { exportJson, exportRows } from "../e2e/exports.js";
import { onLink } from "../e2e/on-link.js";
import { button, sleep } from "../e2e/world.js";
import { HOSTS } from "../network/packet/hosts.js";
import { CROSSES } from "../network/packet/wire.js";
import { seededRandom } from "../network/random.js";
import { quantile } from "./figures.js";

const DURATION_MS = Number(process.env.MINUTES ?? 30) * 60_000;
const CALM = { place: "wifi", conditions: {} };
const WEATHERS = [
    CALM,
    CALM,
    CALM,
    { place: "provider", conditions: { cut: true } },
    { place: "wifi", conditions: { cut: true } },
    { place: "provider", conditions: { delayMs: 400 } },
    { place: "provider", conditions: { delayMs: 1300 } },
    { place: "provider", conditions: { loss: 0.1 } },
];
/** TCP may need this long to get over a fault. */
const AFTERMATH_MS = 45_000;
/** After cuts of over a minute, Linux waits up to 64 s before it tries to connect again. */
const LONG_CUT = { ms: 60_000, aftermathMs: 67_000 };
/** By address, as by default. A name would wait for the browser's other lookups. */
const ADDRESSES = { gateway: "192.168.1.1", modem: "192.168.100.1" };
/** A probe starts anywhere in its round, and its request takes a while to arrive. */
const ROUND_MS = 3000;

/** The link's spells that touched a host at some time. */
const spellsOn = (spells, { role }, fromMs, toMs) =>
    spells.filter(
        (spell) =>
            spell.conditions !== CALM.conditions &&
            CROSSES[role].includes(spell.place) &&
            spell.startMs < toMs &&
            spell.endMs > fromMs,
    );

/** Whether the link's own record bears out a stored sample. */
function agrees({ status, timeMs, latencyMs }, host, requests, spells) {
    const served = requests.filter(
        (request) =>
            request.timeMs > timeMs - 60 && request.timeMs < timeMs + ROUND_MS,
    );
    if (status === "ok")
        return served.some(
            ({ delayMs }) => latencyMs >= host.roundTripMs + delayMs - 2,
        );
    const { ms, aftermathMs } = LONG_CUT;
    const cutMs = spellsOn(spells, host, timeMs - aftermathMs - 2 * ms, timeMs)
        .filter(({ conditions }) => conditions.cut)
        .reduce((total, { startMs, endMs }) => total + endMs - startMs, 0);
    // On a calm line, only a slow answer on a new connection can miss the timeout.
    return (
        spellsOn(
            spells,
            host,
            timeMs - (cutMs > ms ? aftermathMs : AFTERMATH_MS),
            timeMs + ROUND_MS,
        ).length > 0 ||
        served.some(({ delayMs }) => 3 * host.roundTripMs + delayMs > 950)
    );
}

test("random faults, reloads and a second tab: the store agrees with the packet link", () =>
    onLink(
        {
            hosts: HOSTS.map((host) => ({
                ...host,
                address: ADDRESSES[host.role],
            })),
        },
        async ({ link, open }) => {
            const random = seededRandom(7);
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
            const spells = [];
            await sleep(20_000);
            for (const endMs = Date.now() + DURATION_MS; Date.now() < endMs;) {
                const { place, conditions } = random.pick(WEATHERS);
                const startMs = await link.set(place, conditions);
                await sleep(random.between(10_000, 30_000));
                const act = random.pick(Object.keys(acts));
                done[act]++;
                await acts[act]();
                await sleep(random.between(0, 10_000));
                spells.push({
                    place,
                    conditions,
                    startMs,
                    endMs: await link.set(place, {}),
                });
            }
            await button(tabs[0], "Pause").click();
            const rows = (await exportRows(tabs[0])).map((row) => ({
                ...row,
                timeMs: Date.parse(row.time),
                latencyMs: Number(row.latency_ms),
            }));
            const { incidents } = await exportJson(tabs[0]);

            const [disagreeing, errorsMs] = [[], []];
            for (const host of HOSTS) {
                const requests = await link.requestsTo(host.name);
                const own = rows.filter(({ target }) => target === host.name);
                for (const row of own) {
                    if (agrees(row, host, requests, spells)) continue;
                    const servedAfterMs = requests
                        .map(({ timeMs }) => timeMs - row.timeMs)
                        .filter((ms) => Math.abs(ms) < 10_000);
                    disagreeing.push(
                        `${row.time} ${row.target} ${row.status} ${row.latency_ms}, served after ${servedAfterMs} ms`,
                    );
                }
                for (const { status, timeMs, latencyMs } of host.role ===
                "internet"
                    ? own
                    : []) {
                    const served = requests.filter(
                        (request) =>
                            request.timeMs > timeMs &&
                            request.timeMs < timeMs + 2000 + host.roundTripMs,
                    );
                    if (
                        status === "ok" &&
                        served.length === 1 &&
                        spellsOn(
                            spells,
                            host,
                            timeMs - 10_000,
                            timeMs + ROUND_MS,
                        ).length === 0
                    )
                        errorsMs.push(
                            latencyMs - host.roundTripMs - served[0].delayMs,
                        );
                }
            }
            const timesMs = [...new Set(rows.map(({ timeMs }) => timeMs))];
            const storedTwice =
                rows.length -
                new Set(rows.map(({ time, target }) => time + target)).size +
                timesMs.filter(
                    (timeMs, index) => timeMs - timesMs[index - 1] < 1000,
                ).length;
            const cuts = spells.filter(({ conditions }) => conditions.cut);
            const drops = incidents.flatMap((incident) => incident.drops ?? []);
            const overlap = (a, b) =>
                Math.max(
                    0,
                    Math.min(a.endMs, b.endMs) - Math.max(a.startMs, b.startMs),
                );
            const seconds = (spans, of) =>
                Math.round(
                    spans.reduce((total, span) => total + of(span), 0) / 1000,
                );
            const inCuts = (drop) =>
                cuts.reduce((total, cut) => total + overlap(drop, cut), 0);
            const figures = {
                ...done,
                samples: rows.length,
                due: ((DURATION_MS + 20_000) / 2000) * HOSTS.length,
                disagreeing: disagreeing.length,
                storedTwice,
                medianErrorMs: Number(quantile(errorsMs, 0.5).toFixed(1)),
                cutS: seconds(cuts, (cut) => cut.endMs - cut.startMs),
                loggedInCutsS: seconds(drops, inCuts),
                loggedOutsideS: seconds(
                    drops,
                    (drop) => drop.endMs - drop.startMs - inCuts(drop),
                ),
                missedCuts: cuts.filter(
                    (cut) => !drops.some((drop) => overlap(drop, cut) > 0),
                ).length,
            };
            console.table({ soak: figures });
            expect.soft(disagreeing.slice(0, 50)).toEqual([]);
            expect.soft([storedTwice, figures.missedCuts]).toEqual([0, 0]);
            expect.soft(rows.length).toBeGreaterThan(0.9 * figures.due);
            expect
                .soft(figures.loggedOutsideS)
                .toBeLessThan(0.1 * figures.cutS);
            expect(await tabs[0].locator("#notices").innerText()).toBe("");
        },
    ));
