import { Player } from "../network/model/player.js";
import { asTarget, transportOver } from "../network/model/transport.js";
import { HOSTS, INTERNET_HOSTS, urlOf } from "../network/packet/hosts.js";
import { CROSSES } from "../network/packet/wire.js";
import { seededRandom } from "../network/random.js";
import { median } from "./figures.js";

const LATE_MS = 150;

/** What a stream of probes looks like, measured against the hosts' known distances. */
export function streamFigures(probes, fromMs, toMs) {
    const distances = new Map(
        INTERNET_HOSTS.map((host) => [urlOf(host), host.roundTripMs]),
    );
    const ended = probes
        .filter(
            ({ hostId, outcome, sentMs }) =>
                distances.has(hostId) &&
                outcome !== "waiting" &&
                sentMs >= fromMs &&
                sentMs < toMs,
        )
        .sort((a, b) => a.sentMs - b.sentMs);
    const excessesMs = ended.map(({ hostId, outcome, elapsedMs }) =>
        outcome === "answered" ? elapsedMs - distances.get(hostId) : Infinity,
    );
    const late = (index) => excessesMs[index] > LATE_MS;
    const percent = (accept) =>
        Math.round((1000 * ended.filter(accept).length) / ended.length) / 10;
    const delaysMs = excessesMs.filter((ms) => ms > LATE_MS && ms < Infinity);
    return {
        "late %": percent((_, index) => late(index)),
        "lone %": percent(
            (_, index) => late(index) && !late(index - 1) && !late(index + 1),
        ),
        "over 1 s %": percent((_, index) => excessesMs[index] > 1000),
        "delay ms": Math.round(median(delaysMs) ?? 0),
    };
}

/** The median of several runs, since a short fault has only a dozen lone probes. */
export async function modelledStream(fault) {
    const runs = await Promise.all(
        Array.from({ length: 9 }, (_, seed) => playFault(fault, seed + 1)),
    );
    return Object.fromEntries(
        Object.keys(runs[0]).map((key) => [
            key,
            median(runs.map((run) => run[key])),
        ]),
    );
}

async function playFault({ place, conditions, forS }, seed) {
    // As on the link, each run meets the rounds in another phase.
    const startMs = 30_000 + 730 * seed;
    const endMs = startMs + 1000 * forS;
    const { every = { periodMs: Infinity, forMs: Infinity } } = conditions;
    const line = ({ role }, timeMs) =>
        CROSSES[role].includes(place) &&
        timeMs >= startMs &&
        timeMs < endMs &&
        (timeMs - startMs) % every.periodMs < every.forMs
            ? conditions
            : {};
    const send = transportOver(line, seededRandom(seed));
    const probes = [];
    const player = new Player(HOSTS.map(asTarget), send);
    player.onProbe = (probe) => probes.push(probe);
    await player.playUntil(endMs + 10_000);
    return streamFigures(probes, startMs, endMs);
}
