// Seeded networks and faults, as rounds of samples, for testing the verdict.
import { applyRound, createState } from "../../src/core/app-state";
import { seededRandom } from "./random.js";

const INTERVAL_MS = 2000;
const TIMEOUT_MS = 1000;

/**
 * localMs, accessMs: the delay of the home network and of the provider's line.
 * noiseMs: mean queueing delay. loss: the most that a calm network loses.
 * burst: the chance, each round, that a few seconds of extra delay begin.
 */
export const BASELINES = {
    fibre: {
        localMs: 1,
        localNoiseMs: 0.5,
        accessMs: 4,
        noiseMs: 1,
        localLoss: 0,
        loss: 0.0005,
        burst: 0,
    },
    "noisy Wi-Fi": {
        localMs: 4,
        localNoiseMs: 12,
        accessMs: 12,
        noiseMs: 3,
        localLoss: 0.015,
        loss: 0.001,
        burst: 0.01,
    },
    mobile: {
        localMs: 3,
        localNoiseMs: 3,
        accessMs: 45,
        noiseMs: 22,
        localLoss: 0.001,
        loss: 0.01,
        burst: 0.01,
    },
    satellite: {
        localMs: 2,
        localNoiseMs: 2,
        accessMs: 580,
        noiseMs: 25,
        localLoss: 0.001,
        loss: 0.008,
        burst: 0.003,
    },
};
const WITNESSES = [
    ["gateway", "modem"],
    ["gateway", "modem"],
    ["gateway"],
    ["modem"],
    [],
];
const PLACES = ["local", "modem", "isp", "service"];
/** The roles whose probes cross each place. */
const CROSSES = {
    local: ["gateway", "modem", "internet"],
    modem: ["modem", "internet"],
    isp: ["internet"],
};

export function calmScenario(seed, { baseline, hostCount } = {}) {
    const random = seededRandom(seed);
    baseline ??= random.pick(Object.keys(BASELINES));
    hostCount ??= Math.round(3 * (100 / 3) ** random());
    const profile = BASELINES[baseline];
    const witnesses = random.pick(WITNESSES);
    const host = (name, role, distanceMs) => ({
        id: name,
        name,
        url: `https://${name}.test/`,
        role,
        distanceMs,
    });
    // The first three are near, so that every list has hosts that can be judged.
    const internet = Array.from({ length: hostCount }, (_, index) =>
        host(
            `h${index}`,
            "internet",
            index < 3 || random() < 0.6
                ? random.between(1, 60)
                : random.between(60, 350),
        ),
    );
    const unreached = hostCount > 5 && random() < 0.3 ? internet.at(-1) : null;
    const hosts = [
        ...witnesses.map((role) => host(role, role, 1)),
        ...internet,
    ];
    return {
        random,
        baseline,
        profile,
        witnesses,
        hosts,
        internet,
        unreached,
        lossScale: random(),
        fault: null,
    };
}

/** A fault that starts, in mid-round, after at least 20 s of calm. */
export function faultScenario(seed) {
    const scenario = calmScenario(seed);
    const { random, witnesses, internet, baseline } = scenario;
    const place = random.pick(PLACES);
    const symptom = random.pick(["down", "lossy", "slow"]);
    const startMs = random.between(20_000, 80_000);
    const fault = {
        place,
        symptom,
        startMs,
        endMs: startMs + random.between(60_000, 180_000),
        loss: {
            down: 1,
            lossy:
                place === "service"
                    ? random.between(0.4, 0.6)
                    : random.between(0.15, 0.5),
            slow: 0,
        }[symptom],
        extraMs:
            symptom !== "slow"
                ? 0
                : baseline === "satellite"
                  ? random.between(230, 300)
                  : random.between(130, 600),
        victims: internet.slice(
            0,
            internet.length < 8 ? 1 : random.pick([1, 1, 2, 3]),
        ),
    };
    return { ...scenario, fault, expected: expectedCause(place, witnesses) };
}

/** The most that these witnesses can show about a fault at this place. */
function expectedCause(place, witnesses) {
    if (place === "service") return "service";
    if (place === "isp") return witnesses.length > 0 ? "isp" : "connection";
    if (!witnesses.includes("gateway")) return "connection";
    return place === "modem" && !witnesses.includes("modem") ? "isp" : place;
}

function takeSample(
    { random, profile, unreached, lossScale, fault },
    host,
    timeMs,
    weather,
) {
    if (host === unreached) return { status: "unreached" };
    const far = host.role === "internet";
    let loss = (profile.localLoss + (far ? profile.loss : 0)) * lossScale;
    let latencyMs =
        profile.localMs +
        host.distanceMs +
        random.exponential(profile.localNoiseMs);
    if (far)
        latencyMs += profile.accessMs + random.exponential(profile.noiseMs);
    if (timeMs < weather.burstUntilMs) latencyMs += random.between(50, 250);
    // Now and then a server closes the connection, and the next probe pays for a new one.
    if (far && random() < 0.01) latencyMs *= 3;
    if (host.role === "gateway" && timeMs < weather.routerHangsUntilMs)
        loss = 1;
    const hit = fault && timeMs >= fault.startMs && timeMs < fault.endMs;
    if (
        hit &&
        (CROSSES[fault.place]?.includes(host.role) ??
            fault.victims.includes(host))
    ) {
        loss += fault.loss;
        latencyMs += fault.extraMs * random.between(0.75, 1.25);
    }
    return random() < loss || latencyMs > TIMEOUT_MS
        ? { status: "timeout" }
        : { status: "ok", latencyMs };
}

/** Plays a scenario through the real state. Calls `watch` with the time at which each round is known. */
export function play(scenario, durationMs, watch = () => {}) {
    const { random, profile, hosts, fault } = scenario;
    const state = createState({
        intervalMs: INTERVAL_MS,
        timeoutMs: TIMEOUT_MS,
        targets: hosts,
    });
    const incidents = new Map();
    const weather = { burstUntilMs: 0, routerHangsUntilMs: 0 };
    for (let timeMs = 0; timeMs < durationMs; timeMs += INTERVAL_MS) {
        if (random() < profile.burst)
            weather.burstUntilMs = timeMs + random.between(1000, 6000);
        if (!fault && random() < 0.0005)
            weather.routerHangsUntilMs = timeMs + random.between(5000, 120_000);
        const samples = new Map();
        let knownMs = timeMs;
        hosts.forEach((host, index) => {
            const startMs =
                timeMs + (index * (INTERVAL_MS - TIMEOUT_MS)) / hosts.length;
            const sample = takeSample(scenario, host, startMs, weather);
            samples.set(host.id, sample);
            knownMs = Math.max(
                knownMs,
                startMs + (sample.latencyMs ?? TIMEOUT_MS),
            );
        });
        applyRound(state, {
            timeMs,
            intervalMs: INTERVAL_MS,
            online: true,
            samples,
        });
        for (const { incident } of state.log)
            incidents.set(incident.id, incident);
        watch(state, knownMs);
        // Now and then the laptop sleeps.
        if (!fault && random() < 0.0001) timeMs += 900 * INTERVAL_MS;
    }
    return [...incidents.values()];
}

/** How a fault scenario was judged: by its longest incident, and live. */
export function judge(seed) {
    const scenario = faultScenario(seed);
    const { fault, expected, baseline, internet } = scenario;
    const deadlineMs = fault.symptom === "down" ? 8000 : 30_000;
    const result = {
        seed,
        expected,
        symptom: fault.symptom,
        baseline,
        hosts: internet.length,
        namedMs: Infinity,
        first: "none",
        deadlineMs,
    };
    const incidents = play(
        scenario,
        fault.endMs + 40_000,
        ({ diagnosis: { verdict } }, knownMs) => {
            if (
                knownMs < fault.startMs ||
                verdict?.symptom !== fault.symptom ||
                result.namedMs < Infinity
            )
                return;
            result.namedMs = knownMs - fault.startMs;
            result.first = verdict.cause;
        },
    );
    const [longest] = incidents.sort(
        (a, b) => b.endMs - b.startMs - (a.endMs - a.startMs),
    );
    return {
        ...result,
        logged: longest?.verdict ?? "none",
        incidents: incidents.length,
        startErrorMs: longest?.startMs - fault.startMs,
    };
}
