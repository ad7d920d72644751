// Seeded mixtures of faults, with what really happened, to check the log against.

import { overlapMs } from "../../../src/model/span";
import { FAULTS, RARER_FAULTS, SHORT } from "./mixed-faults.js";
import { calmScenario, playerOf } from "./scenarios.js";

const LINE = ["slow Wi-Fi", "slow provider", "loss"];
const PARTS = ["dead route", "slow resolver", "dead service"];
const CUTS = ["Wi-Fi cut", "line cut"];
const crossed = (some, others) =>
    some.flatMap((one) => others.map((other) => [one, other]));

/** The pairs that can be told apart. Two delays, or a delay and loss, fall on the same probes, and so cannot. */
export const PAIRS = [
    ...crossed(LINE, PARTS),
    ...crossed([...LINE, ...PARTS], CUTS),
    ...crossed(["slow route"], ["slow Wi-Fi", "slow resolver", "dead service"]),
    ...crossed(["dead route"], ["slow resolver", "dead service"]),
    ["slow resolver", "dead service"],
];

const WITNESSES = {
    modem: "always answers",
    doubleNat: false,
    families: "IPv4",
};

/** The second fault begins while the first goes on. A cut is the shorter. */
function faultsOf(names, random) {
    let startMs = random.between(60_000, 100_000);
    return names.map((name) => {
        const [title, hits, conditionsAt] = FAULTS[name] ?? RARER_FAULTS[name];
        const forMs = SHORT.includes(name)
            ? random.between(15_000, 60_000)
            : random.between(200_000, 280_000);
        const fault = {
            name,
            title,
            hits,
            conditionsAt,
            startMs,
            endMs: startMs + forMs,
        };
        startMs += random.between(0, 0.4) * forMs;
        return fault;
    });
}

async function play(scenario, faults, { blocked, stop } = {}) {
    const player = playerOf({
        ...scenario,
        unreached: null,
        plot(host, timeMs) {
            if (host === blocked) return { nearbyMs: 0.01 };
            const all = {};
            for (const { hits, conditionsAt, startMs, endMs } of faults)
                if (timeMs >= startMs && timeMs < endMs && hits(host, scenario))
                    for (const [key, value] of Object.entries(
                        conditionsAt(
                            (timeMs - startMs) / (endMs - startMs),
                            timeMs,
                            host,
                        ),
                    ))
                        all[key] = (all[key] ?? 0) + value;
            return all;
        },
    });
    const [probes, looks] = [[], []];
    player.onProbe = (probe) => probes.push(probe);
    player.watch = ({ verdicts, situation, incidents }, nowMs, round) =>
        looks.push({
            verdicts,
            situation,
            logged: incidents.length,
            nowMs,
            round,
        });
    if (stop) {
        await player.playUntil(stop.atMs);
        await player[stop.how](stop.forMs);
    }
    await player.playUntil(
        Math.max(...faults.map(({ endMs }) => endMs)) + 60_000,
    );
    return {
        ...scenario,
        faults,
        blocked,
        stop,
        probes,
        looks,
        incidents: player.incidents,
        status: player.status,
    };
}

export const incidentsOf = (fault, incidents) =>
    incidents.filter(
        (incident) =>
            `${incident.verdict} ${incident.symptom}` === fault.title &&
            overlapMs(incident, fault) > 0,
    );

/** The incidents that name a party which had no fault at that time. A modem that goes with its line counts for the provider. */
export const wronglyNamed = ({ incidents, faults }) =>
    incidents.filter(
        (incident) =>
            (incident.finding || incident.verdict !== "connection") &&
            !faults.some(
                (fault) =>
                    fits(incident, fault.title) &&
                    overlapMs(incident, fault) > 0,
            ),
    );

const fits = ({ finding, verdict, symptom, place }, title) =>
    finding
        ? finding === title
        : title.startsWith(place === "modem-or-line" ? "isp" : verdict) &&
          title.endsWith("down") === (symptom === "down");

/** One of the pairs, on a full list with its checks on. */
export async function judgePair(seed) {
    const names = PAIRS[seed % PAIRS.length];
    const scenario = {
        ...calmScenario(seed, { hostCount: 22, home: WITNESSES }),
        checked: true,
    };
    const played = await play(scenario, faultsOf(names, scenario.random));
    const { incidents, faults, baseline } = played;
    return {
        seed,
        baseline,
        incidents,
        pair: names.join(" + "),
        spans: faults.map(({ startMs, endMs }) => [startMs, endMs]),
        both: faults.every((fault) => incidentsOf(fault, incidents).length > 0),
        wrongParty: wronglyNamed(played).length > 0,
    };
}

/** Any one or two faults, in any home and on a list of any length, perhaps with a blocker, and a reload, a pause or a busy spell. */
export function playMixture(seed) {
    const scenario = calmScenario(seed, {
        hostCount: [3, 5, 10, 22][seed % 4],
    });
    const { random, internet } = scenario;
    const names = Object.keys(FAULTS).filter(
        (name) => internet.length > 10 || !name.endsWith("route"),
    );
    const pairs = PAIRS.filter((pair) =>
        pair.every((name) => names.includes(name)),
    );
    const faults = faultsOf(
        random() < 0.4 ? [random.pick(names)] : random.pick(pairs),
        random,
    );
    return play(scenario, faults, {
        blocked: random() < 0.25 ? internet[1] : undefined,
        stop:
            random() < 0.5
                ? stopIn(faults, ["reload", "pause", "freeze"], random)
                : undefined,
    });
}

const stopIn = ([{ startMs, endMs }], ways, random) => ({
    how: random.pick(ways),
    atMs: startMs + random.between(0.3, 0.6) * (endMs - startMs),
    forMs: random.between(2000, 20_000),
});

/** Any two faults at all, or the `given` ones, with the checks on, and perhaps a stop. Gives the wrong names in the log, and how much too early its first incident ends. */
export async function judgeAnyTwo(seed, given, how) {
    const scenario = {
        ...calmScenario(seed, { hostCount: [5, 10, 22, 22][seed % 4] }),
        checked: true,
    };
    const { random, internet } = scenario;
    const overIpv6 = internet.filter(({ family }) => family === 6);
    const names = Object.keys({ ...FAULTS, ...RARER_FAULTS })
        .filter((name) => internet.length > 10 || !name.endsWith("route"))
        .filter((name) => overIpv6.length > 1 || name !== "dead IPv6");
    const first = random.pick(names);
    const pair = (
        given ?? [first, random.pick(names.filter((name) => name !== first))]
    ).toSorted((a, b) => SHORT.includes(a) - SHORT.includes(b));
    const faults = faultsOf(pair, random);
    const stops = given ? how : random() < 0.3;
    const stop =
        stops && stopIn(faults, how ? [how] : ["reload", "pause"], random);
    const played = await play(scenario, faults, { stop });
    const titleOf = ({ finding, verdict, symptom }) =>
        finding ?? `${verdict} ${symptom}`;
    return {
        seed,
        pair,
        logged: played.incidents.map(titleOf),
        wrong: wronglyNamed(played).map(titleOf),
        earlyMs: faults[0].endMs - played.incidents[0]?.endMs,
    };
}
