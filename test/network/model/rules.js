// What must hold of any log. Each rule takes a played mixture, and gives what breaks it.

import { downSpans } from "../../../src/model/incident";
import { overlapMs } from "../../../src/model/span";
import { incidentsOf, playMixture, wronglyNamed } from "./mixtures.js";

/** The edges of a drop are known to about a round. */
const EDGE_MS = 2000;
/** After a cut, TCP can wait this long before it tries again. */
const RECOVERY_MS = 70_000;

/** Requests that were out stay unanswered through a shorter freeze, so measuring has not stopped. */
const STOPS_FROM_MS = 2000;

const unmeasured = ({ stop }) =>
    !stop || (stop.how === "freeze" && stop.forMs < STOPS_FROM_MS)
        ? { startMs: 0, endMs: 0 }
        : { startMs: stop.atMs, endMs: stop.atMs + stop.forMs };
const verdictsOf = ({ looks }) =>
    looks.flatMap(({ verdicts, nowMs }) =>
        verdicts.map((verdict) => ({ ...verdict, nowMs })),
    );
const realIds = ({ internet, blocked }) =>
    internet.flatMap((host) => (host === blocked ? [] : host.id));

/** A cut can lie all but wholly in a stop, or in the time that Wi-Fi is given to come back after a sleep. */
const wasMeasured = ({ startMs, endMs }, played) =>
    played.probes.some(
        ({ hostId, sentMs }) =>
            realIds(played).includes(hostId) &&
            sentMs > startMs &&
            sentMs < endMs - EDGE_MS,
    );

export const RULES = {
    "downtime is time in which requests went unanswered": (played) =>
        played.incidents
            .filter(({ verdict }) => verdict !== "service")
            .flatMap(downSpans)
            .filter(
                ({ startMs, endMs }) =>
                    overlapMs({ startMs, endMs }, unmeasured(played)) >
                        EDGE_MS ||
                    played.probes.filter(
                        ({ hostId, outcome, sentMs, elapsedMs }) =>
                            realIds(played).includes(hostId) &&
                            outcome === "answered" &&
                            sentMs > startMs + EDGE_MS &&
                            sentMs + elapsedMs < endMs - EDGE_MS,
                    ).length >
                        ((endMs - startMs) / 4000) * realIds(played).length,
            ),

    "if most hosts fail for 10 s, it is in the log"(played) {
        const ids = realIds(played);
        const rounds = played.looks.flatMap(({ round }) => round ?? []);
        const fails = ({ samples }, id) =>
            samples.has(id) && samples.get(id).status !== "ok";
        return rounds
            .slice(0, -5)
            .filter(({ timeMs }, index) => {
                const six = rounds.slice(index, index + 6);
                return (
                    six[5].timeMs - timeMs < 11_000 &&
                    ids.filter((id) => six.every((round) => fails(round, id)))
                        .length *
                        2 >
                        ids.length &&
                    !played.incidents.some(
                        ({ startMs, endMs, downMs }) =>
                            startMs < six[5].timeMs &&
                            timeMs < endMs + (downMs && RECOVERY_MS),
                    )
                );
            })
            .map(({ timeMs }) => timeMs);
    },

    "a party is named only if something nearer was fine": (played) => [
        ...verdictsOf(played).filter(
            ({ cause, witnesses: { gateway, modem } }) =>
                ({
                    isp: gateway !== "fine" && modem !== "fine",
                    modem: gateway !== "fine",
                    local: modem === "fine",
                })[cause],
        ),
        ...wronglyNamed(played).filter(
            ({ verdict, finding }) =>
                finding || ["local", "modem", "isp", "dns"].includes(verdict),
        ),
    ],

    "a route or a service is named only for hosts that were hit": (played) =>
        played.incidents.filter(
            ({ verdict, hostIds, startMs, endMs }) =>
                ["route", "service"].includes(verdict) &&
                !hostIds.every((id) =>
                    played.faults.some(
                        (fault) =>
                            /route|service/.test(fault.title) &&
                            overlapMs(fault, { startMs, endMs }) > 0 &&
                            fault.hits(
                                played.internet.find((host) => host.id === id),
                                played,
                            ),
                    ),
                ),
        ),

    "a host that answers sooner than the router is not beyond it": (played) =>
        played.faults.filter(
            (fault) =>
                played.blocked &&
                fault.name.endsWith("cut") &&
                wasMeasured(fault, played) &&
                !played.incidents.some(
                    (incident) =>
                        incident.downMs > 0 && overlapMs(incident, fault) > 0,
                ),
        ),

    "one condition is one incident": ({ faults, incidents }) =>
        faults.filter((fault) => incidentsOf(fault, incidents).length > 1),

    "no statement contradicts another": (played) => [
        ...verdictsOf(played).filter(
            ({ kind, hosts, evidence, size, symptom }) =>
                (kind === "route" &&
                    hosts.some(({ name }) => evidence.fine.includes(name))) ||
                (kind === "loss" &&
                    evidence.percent !== null &&
                    evidence.percent < 1) ||
                (symptom === "slow" && size < 30),
        ),
        ...played.incidents.filter(
            ({ hosts, basis }) =>
                basis.kind === "route" &&
                hosts.some((name) => basis.evidence.fine.includes(name)),
        ),
        ...played.looks
            .filter(
                ({ situation, verdicts, logged }) =>
                    (situation === "fault") !== verdicts.length > 0 ||
                    (situation === "recovering" && logged === 0),
            )
            .map(({ nowMs }) => nowMs),
    ],
};

/** Plays one mixture, and gives the rules that it breaks. */
export async function brokenRules(seed) {
    const played = await playMixture(seed);
    const {
        faults,
        baseline,
        internet,
        blocked,
        stop,
        incidents,
        checked,
        home,
    } = played;
    return {
        seed,
        baseline,
        stop,
        incidents,
        checked,
        home,
        hosts: internet.length,
        blocked: !!blocked,
        faults: faults.map(({ name, startMs, endMs }) => ({
            name,
            startMs,
            endMs,
        })),
        broken: Object.keys(RULES).filter(
            (name) => RULES[name](played).length > 0,
        ),
    };
}
