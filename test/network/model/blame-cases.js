// Faults that look like someone else's. Each plots what happens to a calm network
// from `startMs` to `endMs`, and says what the log must then hold.
import { FIRST_ADDRESS, ROUTER } from "../packet/hosts.js";
import { calmScenario, playerOf } from "./scenarios.js";
import { asTarget } from "./transport.js";

export const NEW_ADDRESS = "192.0.2.44";
export const far = ({ role }) => role === "internet";
export const kindsOf = (incidents) =>
    [
        ...new Set(
            incidents.map(({ verdict, symptom }) => `${verdict} ${symptom}`),
        ),
    ].sort();
export const only =
    (kind) =>
    ({ incidents }) =>
        kindsOf(incidents).join() === kind;

/** A drop of about `gapMs`, one change of address, and nothing else. */
const justTheGap =
    (gapMs) =>
    ({ incidents, status }) =>
        status.addressChanges.length === 1 &&
        incidents.every(
            ({ verdict, symptom, finding }) =>
                verdict !== "service" && symptom === "down" && !finding,
        ) &&
        Math.abs(
            incidents.reduce((total, { downMs }) => total + downMs, 0) - gapMs,
        ) < 2500;

const readdressed = ({ startMs }, gapMs, delayMs) => ({
    plot: (host, timeMs) =>
        far(host) &&
        timeMs >= startMs && {
            address: NEW_ADDRESS,
            cut: timeMs < startMs + gapMs,
            delayMs,
        },
    isRight: justTheGap(gapMs),
});

export const BLAME_CASES = {
    "resolver down": ({ during }) => ({
        plot: during(() => ({ noNames: true })),
        isRight: only("dns down"),
    }),
    "name check's operator down": ({ during }) => ({
        plot: during(({ name }) => ({ cut: name === "names" })),
        isRight: only(""),
    }),
    "new address": (setting) =>
        readdressed(setting, setting.random.pick([0, 2000, 5000, 12_000]), 0),
    "backup line": (setting) => readdressed(setting, 6000, 90),
    "alternating address": ({ random }) => {
        const turnMs = random.between(20_000, 90_000);
        return {
            // Each uplink keeps its connections, so only the check sees a change.
            addressAt: (timeMs) => `192.0.2.${Math.floor(timeMs / turnMs) % 2}`,
            isRight: ({ incidents, status }) =>
                incidents.length === 0 && status.addressChanges.length <= 1,
        };
    },
    "most hosts refuse": ({ during, internet }) => ({
        plot: during((host) => ({
            refused: internet.indexOf(host) >= internet.length / 4,
        })),
        isRight: only("service down"),
    }),
    "sign-in page": ({ during, internet, profile }) => ({
        internet: internet.map((host, index) => {
            // A plain host that is nearly as near as the page could not be told from it.
            const roundTripMs = Math.max(
                host.roundTripMs,
                profile.accessMs + 8,
            );
            return index < 2
                ? asTarget({ ...host, roundTripMs, plain: true, http2: false })
                : host;
        }),
        plot: during(
            (host) =>
                far(host) && (host.plain ? { nearbyMs: 3 } : { refused: true }),
        ),
        isRight: only("connection down"),
    }),
    "router across a VPN, line cut": ({ during, profile }) => {
        const router = asTarget({
            ...ROUTER,
            roundTripMs: profile.accessMs + 80,
            address: "10.0.0.1",
        });
        return {
            witnesses: [],
            detected: [router],
            plot: during(() => ({ cut: true })),
            isRight: only("connection down"),
        };
    },
    "VPN switched on": ({ startMs }) => ({
        plot: (host, timeMs) =>
            far(host) && timeMs >= startMs && { delayMs: 110 },
        addressAt: (timeMs) => (timeMs < startMs ? FIRST_ADDRESS : NEW_ADDRESS),
        isRight: only(""),
    }),
    "congested line reconnects": ({ startMs, random, baseline }) => {
        const [dropMs, address] = [
            startMs + 45_000,
            random.pick([NEW_ADDRESS, "198.51.100.99"]),
        ];
        const delayMs = random.between(
            baseline === "satellite" ? 300 : 150,
            500,
        );
        return {
            plot: (host, timeMs) =>
                far(host) &&
                timeMs >= startMs && {
                    delayMs,
                    ...(timeMs >= dropMs && {
                        address,
                        cut: timeMs < dropMs + 4000,
                    }),
                },
            addressAt: (timeMs) => (timeMs < dropMs ? FIRST_ADDRESS : address),
            isRight: ({ status: { verdict } }) =>
                verdict?.cause === "isp" && verdict.symptom === "slow",
        };
    },
    "interfaces come and go": ({ startMs, endMs, random }) => {
        const everyMs = random.between(3000, 18_000);
        const nextMs = (timeMs) =>
            startMs +
            everyMs * Math.max(0, Math.floor((timeMs - startMs) / everyMs) + 1);
        return {
            plot: (_host, timeMs) =>
                nextMs(timeMs) < endMs && { changeMs: nextMs(timeMs) },
            isRight: ({ incidents }) =>
                incidents.length > 0 &&
                incidents.every(({ place }) => place === "device"),
        };
    },
    "a proxy answers for every host": ({ during }) => ({
        plot: during((host) => far(host) && { nearbyMs: 2 }),
        isRight: ({ incidents }) =>
            incidents.map(({ finding }) => finding).join() === "intercepted",
    }),
    "9% loss on the Wi-Fi": ({ during }) => ({
        plot: during(() => ({ loss: 0.09 })),
        isRight: only("local lossy"),
    }),
    "device loses its link": ({ during }) => ({
        plot: during(() => ({ noLink: true })),
        isRight: only("local down"),
    }),
    "modem's page hangs": ({ during }) => ({
        plot: during(({ role }) => ({ cut: role === "modem" })),
        isRight: only(""),
    }),
};

/** Plays one case on a seeded network of 6 to 40 hosts with its checks on. A case can also be { network, plan }. */
export async function playBlameCase(name, seed, cases = BLAME_CASES) {
    const { network, plan = cases[name] } = cases[name];
    const calm = calmScenario(seed, {
        hostCount: 6 + (seed % 35),
        home: { families: "IPv4" },
        ...network,
    });
    const { random } = calm;
    const startMs = random.between(40_000, 100_000);
    const endMs = startMs + random.between(network ? 180_000 : 90_000, 300_000);
    const during = (conditionsOf) => (host, timeMs) =>
        timeMs >= startMs && timeMs < endMs && conditionsOf(host);
    const {
        isRight,
        script,
        untilMs = endMs + 60_000,
        ...changes
    } = plan({
        ...calm,
        startMs,
        endMs,
        during,
    });
    const player = playerOf({
        ...calm,
        ...changes,
        checked: true,
        unreached: null,
    });
    let namedMs = Infinity;
    const situations = [];
    player.watch = ({ verdict, situation }, nowMs) => {
        if (situation !== situations.at(-1)) situations.push(situation);
        if (verdict && nowMs >= startMs)
            namedMs = Math.min(namedMs, nowMs - startMs);
    };
    await script?.(player);
    await player.playUntil(untilMs);
    return {
        seed,
        startMs,
        baseline: calm.baseline,
        namedMs,
        endMs,
        right: isRight(player, situations),
        incidents: player.incidents,
    };
}
