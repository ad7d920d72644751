// Seeded networks and faults, for testing the verdict far faster than real time.
import { FIRST_ADDRESS } from "../packet/hosts.js";
import { CROSSES } from "../packet/wire.js";
import { seededRandom } from "../random.js";
import {
    accusesWrongly,
    devicesOf,
    expectedCause,
    randomHome,
} from "./homes.js";
import { Player } from "./player.js";
import { asTarget, RETRANSMISSION, transportOver } from "./transport.js";

/**
 * accessMs: the delay of the provider's line. wifiNoiseMs, noiseMs: the mean
 * queueing delay at home and beyond. loss: the most that it loses when calm.
 * burstEveryMs: the mean time between lone bursts of a few seconds' delay.
 */
export const BASELINES = {
    fibre: {
        accessMs: 4,
        wifiNoiseMs: 0.5,
        noiseMs: 1,
        loss: 0.0005,
        burstEveryMs: Infinity,
    },
    "noisy Wi-Fi": {
        accessMs: 12,
        wifiNoiseMs: 12,
        noiseMs: 3,
        loss: 0.003,
        burstEveryMs: 200_000,
    },
    mobile: {
        accessMs: 45,
        wifiNoiseMs: 3,
        noiseMs: 22,
        loss: 0.003,
        burstEveryMs: 200_000,
    },
    satellite: {
        accessMs: 580,
        wifiNoiseMs: 2,
        noiseMs: 25,
        loss: 0.003,
        burstEveryMs: 600_000,
    },
};

const PLACES = { local: "wifi", modem: "cable", isp: "provider" };
export const DEADLINES_MS = {
    down: 8000,
    slow: 30_000,
    lossy: 60_000,
    unsteady: 60_000,
};

export function calmScenario(seed, { baseline, hostCount, home: given } = {}) {
    const random = seededRandom(seed);
    baseline ??= random.pick(Object.keys(BASELINES));
    hostCount ??= Math.round(3 * (100 / 3) ** random());
    const profile = BASELINES[baseline];
    // The first three are near and sound, so that every list has hosts that can be judged.
    const internet = Array.from({ length: hostCount }, (_, index) =>
        asTarget({
            name: `h${index}`,
            role: "internet",
            roundTripMs:
                profile.accessMs +
                (index < 3 || random() < 0.6
                    ? random.between(1, 60)
                    : random.between(60, 300)),
            thinkMs: [0, 4],
            slowShare:
                index >= 3 && random() < 0.12
                    ? random.between(0.05, 0.15)
                    : 0.01,
            ...(random() < 0.5
                ? { http2: true, maxRequests: 1000, idleMs: 60_000 }
                : { maxRequests: 100, idleMs: 20_000 }),
        }),
    );
    const home = { ...randomHome(random), ...given };
    if (home.families === "both")
        for (const host of internet) if (random() < 0.4) host.family = 6;
    return {
        random,
        baseline,
        profile,
        home,
        ...devicesOf(home, random),
        internet,
        unreached: hostCount > 5 && random() < 0.3 ? internet.at(-1) : null,
        calmLoss: profile.loss * random(),
        retransmission: random.pick(Object.keys(RETRANSMISSION)),
        // A deployment with targets of its own has no checks, unless it asks for them.
        checked: random() < 0.7,
        fault: null,
    };
}

/** A fault that starts after at least 20 s of calm. */
function faultScenario(seed, options) {
    const scenario = calmScenario(seed, options);
    const { random, home, internet, baseline } = scenario;
    const place = random.pick([...Object.keys(PLACES), "service"]);
    const symptom = random.pick([
        "down",
        "lossy",
        "slow",
        ...(place === "service" ? [] : ["unsteady"]),
    ]);
    const startMs = random.between(20_000, 80_000);
    const periodMs = random.between(4000, 24_000);
    // A short list gives less evidence, so its loss is heavier.
    const leastLoss = Math.min(0.2, Math.max(0.05, 1.1 / internet.length));
    const conditions = {
        down: { cut: true },
        lossy: {
            loss:
                place === "service"
                    ? random.between(0.35, 0.5)
                    : random.between(leastLoss, 0.25),
        },
        slow: {
            delayMs: random.between(baseline === "satellite" ? 250 : 130, 1500),
        },
        unsteady: {
            delayMs: random.between(200, 600),
            every: { periodMs, forMs: periodMs * random.between(0.25, 0.45) },
        },
    }[symptom];
    const fault = {
        place,
        symptom,
        startMs,
        endMs: startMs + random.between(120_000, 240_000),
        conditions,
        // Three operators that suffer together are a route.
        victims: internet.slice(
            0,
            internet.length < 8 ? 1 : random.pick([1, 1, 2, 2]),
        ),
    };
    return { ...scenario, fault, expected: expectedCause(fault, home) };
}

/** What a fault does to one host at one time. */
function faultAt(fault, host, timeMs) {
    if (!fault || timeMs < fault.startMs || timeMs >= fault.endMs) return {};
    const { place, conditions, victims } = fault;
    const { every } = conditions;
    const hit =
        place === "service"
            ? victims.includes(host)
            : CROSSES[host.role].includes(PLACES[place]) ||
              (host.goesWithLine && conditions.cut);
    return hit &&
        !(every && (timeMs - fault.startMs) % every.periodMs >= every.forMs)
        ? conditions
        : {};
}

/** Rare spells: each begins at least a minute after the last one ended. */
function spells(random, everyMs, [shortestMs, longestMs]) {
    let [startMs, endMs] = [0, 0];
    return (timeMs) => {
        while (timeMs > endMs + 30_000) {
            startMs = endMs + 60_000 + random.exponential(everyMs);
            endMs = startMs + random.between(shortestMs, longestMs);
        }
        return timeMs >= startMs && timeMs < endMs;
    };
}

/** With both families, the device is seen under a temporary IPv6 address that changes now and then. */
const ownAddress = ({ families }, timeMs) =>
    families === "both"
        ? `2001:db8:7::${1 + Math.floor((timeMs + 21_500_000) / 21_600_000)}`
        : FIRST_ADDRESS;

export function playerOf(scenario) {
    const {
        random,
        profile,
        home,
        witnesses,
        detected,
        internet,
        unreached,
        calmLoss,
        fault,
    } = scenario;
    const inBurst = spells(random, profile.burstEveryMs, [1000, 6000]);
    const pageHangs = spells(
        random,
        fault ? Infinity : 4_000_000,
        [5000, 120_000],
    );
    const line = (asked, timeMs) => {
        const host = asked.aliasOf ?? asked;
        const far = host.role === "internet";
        const plotted =
            scenario.plot?.(host, timeMs) || faultAt(fault, host, timeMs);
        const {
            delayMs = 0,
            loss = 0,
            cut,
            refused = host === unreached,
        } = plotted;
        return {
            ...plotted,
            refused,
            cut: cut || (host.role === "gateway" && pageHangs(timeMs)),
            loss: loss + (far ? calmLoss : 0),
            delayMs:
                delayMs * random.between(0.9, 1.1) +
                random.exponential(profile.wifiNoiseMs) +
                (far ? random.exponential(profile.noiseMs) : 0) +
                (inBurst(timeMs) ? random.between(50, 250) : 0),
        };
    };
    const send = transportOver(
        line,
        random,
        RETRANSMISSION[scenario.retransmission],
    );
    const {
        addressAt = (timeMs) =>
            line(internet[0], timeMs).address ?? ownAddress(home, timeMs),
    } = scenario;
    const checks = scenario.checked && {
        accessMs: profile.accessMs,
        addressAt,
        ipv6: home.families === "both",
        udpAt: scenario.udpAt,
    };
    return new Player([...witnesses, ...internet], send, {
        checks,
        detected,
        random,
    });
}

/** The incidents of a calm network, on a device that sleeps for half an hour now and then. */
export async function playCalm(scenario, durationMs) {
    const player = playerOf(scenario);
    for (let leftMs = durationMs; leftMs > 0; leftMs -= 21_600_000) {
        await player.playUntil(player.timeMs + Math.min(leftMs, 21_600_000));
        player.time.sleep(1_800_000);
    }
    return player.incidents;
}

/** How a fault scenario was judged: by its longest incident, and live. */
export async function judge(seed, options) {
    const scenario = faultScenario(seed, options);
    const { fault, expected, baseline, internet, home } = scenario;
    const result = {
        seed,
        expected,
        symptom: fault.symptom,
        baseline,
        home,
        hosts: internet.length,
        namedMs: Infinity,
        first: "none",
    };
    const player = playerOf(scenario);
    player.watch = ({ verdict }, nowMs) => {
        if (
            nowMs < fault.startMs ||
            verdict?.symptom !== fault.symptom ||
            result.namedMs < Infinity
        )
            return;
        result.namedMs = nowMs - fault.startMs;
        result.first = verdict.cause;
    };
    const { incidents } = await player.playUntil(fault.endMs + 40_000);
    const [longest] = incidents.toSorted(
        (a, b) => b.endMs - b.startMs - (a.endMs - a.startMs),
    );
    return {
        ...result,
        logged: longest?.verdict ?? "none",
        loggedSymptom: longest?.symptom ?? "none",
        right:
            longest?.verdict === expected && longest.symptom === fault.symptom,
        wrongParty: !!longest && accusesWrongly(longest, fault),
        incidents,
    };
}

/** Plays `count` cases one after another, so that only one is in memory. */
export async function inTurn(count, play) {
    const results = [];
    for (let index = 0; index < count; index++) results.push(await play(index));
    return results;
}
