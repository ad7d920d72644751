import { Player } from "../../network/model/player.js";
import { asTarget, transportOver } from "../../network/model/transport.js";
import { HOSTS } from "../../network/packet/hosts.js";
import { seededRandom } from "../../network/random.js";
import { ok, target } from "../builders.js";

const ENDINGS = {
    timeout: { outcome: "answered", elapsedMs: Infinity },
    error: { outcome: "refused", elapsedMs: 5 },
    unreached: { outcome: "refused", elapsedMs: 5 },
};

/** Wraps a Player. `tell(seconds, part)` plays on, and `send` is given that part. */
function storyOf(targets, sendWith, timing) {
    let send;
    const player = new Player(targets, (...probe) => send(...probe), timing);
    const { state } = player;
    const told = {
        player,
        state,
        alarms: [],
        causes: new Set(),
        /** Each as "cause symptom". */
        verdicts: new Set(),
        incidents: () => player.incidents,
        verdict: () => state.diagnosis?.verdict,
        tell(seconds, part = () => undefined) {
            send = sendWith(part);
            player.playUntil(player.timeMs + seconds * 1000);
            return told;
        },
    };
    player.watch = () => {
        const wasRaised = told.alarms.at(-1)?.raised ?? false;
        if (state.alarm && state.alarm.raised !== wasRaised)
            told.alarms.push(state.alarm);
        const { cause, symptom } = told.verdict() ?? {};
        if (cause) told.causes.add(cause);
        if (cause) told.verdicts.add(`${cause} ${symptom}`);
    };
    return told;
}

/**
 * A network that a test tells probe by probe. A part is sampleOf(name, role,
 * roundNumber, timeMs); undefined means a calm reply.
 */
export function story({
    hosts = 22,
    witnesses = ["gateway", "modem"],
    detected = false,
    ...timing
} = {}) {
    const targets = [
        ...witnesses.map((role) =>
            target(role, {
                role,
                ...(detected && role === "gateway" && { id: "gateway" }),
            }),
        ),
        ...Array.from({ length: hosts }, (_, index) => target(`h${index}`)),
    ];
    return storyOf(
        targets,
        (sampleOf) =>
            ({ name, role }, timeMs) => {
                const { status, latencyMs } =
                    sampleOf(name, role, Math.floor(timeMs / 2000), timeMs) ||
                    ok(role === "internet" ? 20 : 2);
                return (
                    ENDINGS[status] ?? {
                        outcome: "answered",
                        elapsedMs: latencyMs,
                    }
                );
            },
        timing,
    );
}

/** The packet link's hosts, over modelled TCP. A part is conditionsOf(host, timeMs). */
export function lineStory({
    hosts = HOSTS,
    seed = 1,
    retransmission,
    ...timing
} = {}) {
    let current;
    const send = transportOver(
        (host, timeMs) => current(host, timeMs) || {},
        seededRandom(seed),
        retransmission,
    );
    return storyOf(
        hosts.map(asTarget),
        (conditionsOf) => {
            current = conditionsOf;
            return send;
        },
        timing,
    );
}

/** Gives `sample` to the hosts with any of these names or roles. */
export const hit =
    (sample, ...who) =>
    (name, role) =>
        (who.includes(name) || who.includes(role)) && sample;

export const atProvider =
    (conditions) =>
    ({ role }) =>
        role === "internet" && conditions;

export const about = (timeMs, withinMs = 500) => ({
    asymmetricMatch: (actualMs) => Math.abs(actualMs - timeMs) <= withinMs,
    toString: () => `about ${timeMs}`,
    toAsymmetricMatcher: () => `about ${timeMs}`,
    $$typeof: Symbol.for("jest.asymmetricMatcher"),
});
