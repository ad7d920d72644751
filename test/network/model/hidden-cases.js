// Faults that ping does not show, and their twins, which must stay silent. They are played as blame cases are.
import { far, only } from "./blame-cases.js";
import { asTarget } from "./transport.js";

const FULL = { hostCount: 22 };
const DUAL = { ...FULL, home: { families: "both" } };
const onFull = (plan, network = FULL) => ({ network, plan });

const finds =
    (finding) =>
    ({ incidents }) =>
        incidents.length > 0 &&
        incidents.every((incident) => incident.finding === finding);
const onRoute = (conditions) => (setting) => {
    const hit = setting.internet
        .filter((_, index) => index % 5 < 2)
        .slice(0, 9);
    return setting.during((host) => hit.includes(host) && conditions(setting));
};
const familyCut =
    (family) =>
    ({ during }) => ({
        plot: during(
            (host) => far(host) && { cut: (host.family ?? 4) === family },
        ),
        isRight: finds(`ipv${family}`),
    });

export const HIDDEN_FAULTS = {
    "9 of 22 hosts lose 14%": onFull((setting) => ({
        plot: onRoute(() => ({ loss: 0.14 }))(setting),
        isRight: only("route lossy"),
    })),
    "9 of 22 hosts gain 130 ms": onFull((setting) => ({
        plot: onRoute(() => ({ delayMs: 130 }))(setting),
        isRight: only("route slow"),
    })),
    "9 of 22 hosts fall silent": onFull((setting) => ({
        plot: onRoute(() => ({ cut: true }))(setting),
        isRight: only("route down"),
    })),
    "45 ms of jitter": onFull(({ during, random }) => ({
        plot: during(
            (host) => far(host) && { delayMs: random.between(0, 135) },
        ),
        isRight: only("isp unsteady"),
    })),
    "opened on a line that swings": onFull(({ random }) => {
        const [stepMs, delaysMs] = [random.pick([1, 1000, 3000]), []];
        return {
            plot: (host, timeMs) =>
                far(host) && {
                    delayMs:
                        stepMs === 1
                            ? random.between(250, 1150)
                            : (delaysMs[Math.floor(timeMs / stepMs)] ??=
                                  random.between(250, 1150)),
                },
            isRight: ({ incidents }) =>
                incidents.map(({ verdict }) => verdict).join() === "isp",
        };
    }),
    "resolver takes 1.5 s": onFull(({ during }) => ({
        plot: during(() => ({ lookupMs: 1500 })),
        isRight: only("dns slow"),
    })),
    "large packets vanish": onFull(({ during }) => ({
        plot: during((host) => far(host) && { noLarge: true }),
        isRight: finds("large-packets"),
    })),
    "IPv4 is dead": onFull(familyCut(4), DUAL),
    "IPv6 is dead": onFull(familyCut(6), DUAL),
};

const silent = only("");
const onlyServices = ({ incidents }) =>
    incidents.every(({ verdict }) => verdict === "service");

export const TWINS = {
    "a satellite line": onFull(() => ({ isRight: silent }), {
        ...FULL,
        baseline: "satellite",
    }),
    "a mobile line": onFull(() => ({ isRight: silent }), {
        ...FULL,
        baseline: "mobile",
    }),
    "one cloud's bad hour": onFull(({ during, internet, random }) => {
        const conditions = random.pick([
            { loss: 0.14 },
            { delayMs: 130 },
            { cut: true },
        ]);
        return {
            internet: internet.map((host, index) =>
                index % 5 < 2 ? asTarget({ ...host, domain: "cloud" }) : host,
            ),
            plot: during(({ domain }) => domain && conditions),
            isRight: onlyServices,
        };
    }),
    "servers with heavy tails": onFull(({ internet }) => ({
        internet: internet.map((host, index) =>
            index % 5 < 2 ? { ...host, slowShare: 0.14 } : host,
        ),
        isRight: silent,
    })),
    "resolver slow for uncached names": onFull(({ during }) => ({
        plot: during(() => ({ uncachedMs: 1500 })),
        isRight: silent,
    })),
    "a check's address is blocked": onFull(({ during, random }) => {
        const name = random.pick(["v4", "v6"]);
        return {
            plot: during((host) => host.name === name && { cut: true }),
            isRight: silent,
        };
    }, DUAL),
    "a route gains 70 ms for good": onFull(({ startMs, internet }) => ({
        plot: (host, timeMs) =>
            timeMs >= startMs &&
            internet.indexOf(host) % 5 in [0, 1] && { delayMs: 70 },
        isRight: silent,
    })),
};
