import { wordingOf } from "../../../src/wording/faults";
import { Player } from "../../network/model/player.js";
import { asTarget, transportOver } from "../../network/model/transport.js";
import { HOSTS } from "../../network/packet/hosts.js";
import { seededRandom } from "../../network/random.js";
import { ok, target } from "../builders.js";

const WARM_UP_MS = 1000;
const ENDINGS = {
    timeout: { outcome: "answered", elapsedMs: Infinity },
    error: { outcome: "refused", elapsedMs: 5 },
    unreached: { outcome: "refused", elapsedMs: 5 },
};

/** Wraps a Player. `play(seconds, part)` plays on, with `send` given that part. Calls can be chained, and then awaited. */
function runOf(
    targets,
    sendWith,
    { startMs = 0, intervalMs = 2000, ...options },
) {
    let send;
    // The warm-up and the quick first round come before the start, so that rounds begin on whole intervals.
    const player = new Player(targets, (...request) => send(...request), {
        ...options,
        intervalMs,
        startMs: startMs - intervalMs - WARM_UP_MS,
    });
    const chain = (playing) =>
        Object.assign(playing, {
            play: (...next) => chain(playing.then(() => run.play(...next))),
        });
    const run = {
        player,
        /** The degraded period, each time that it opened or closed. */
        periods: [],
        causes: new Set(),
        /** Each as "cause symptom". */
        verdicts: new Set(),
        /** Called like the Player's own. */
        watch: () => {},
        get status() {
            return player.status;
        },
        /** What the next page would load. */
        get remembered() {
            return {
                networks: player.status.networks,
                baselines: player.status.knownNetworks,
            };
        },
        get incidents() {
            return player.incidents;
        },
        /** With its wording. */
        get verdict() {
            const { verdict } = player.status;
            return verdict && { ...verdict, ...wordingOf(verdict) };
        },
        play(seconds, part = () => undefined) {
            send = sendWith(part);
            return chain(
                player
                    .playUntil(
                        Math.max(startMs, player.timeMs) + seconds * 1000,
                    )
                    .then(() => run),
            );
        },
    };
    player.watch = (status, ...rest) => {
        const { degraded, verdict } = status;
        if (degraded && degraded.open !== (run.periods.at(-1)?.open ?? false))
            run.periods.push(degraded);
        if (verdict) run.causes.add(verdict.cause);
        if (verdict) run.verdicts.add(`${verdict.cause} ${verdict.symptom}`);
        run.watch(status, ...rest);
    };
    return run;
}

/**
 * A network that a test scripts probe by probe. A part is sampleOf(name, role,
 * roundNumber, timeMs); undefined means a calm reply.
 */
export function scripted({
    hosts = 22,
    witnesses = ["gateway", "modem"],
    detected = false,
    ...options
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
    return runOf(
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
        options,
    );
}

/** The packet link's hosts, over modelled TCP. A part is conditionsOf(host, timeMs). */
export function overTcp({
    hosts = HOSTS,
    seed = 1,
    retransmission,
    ...options
} = {}) {
    let current;
    const send = transportOver(
        (host, timeMs) => current(host, timeMs) || {},
        seededRandom(seed),
        retransmission,
    );
    return runOf(
        hosts.map(asTarget),
        (conditionsOf) => {
            current = conditionsOf;
            return send;
        },
        options,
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
