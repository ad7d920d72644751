// The faults that mixtures are made of.
import { far } from "./blame-cases.js";

const everywhere = () => true;
const onRoute = (host, { internet }) =>
    internet.indexOf(host) >= 3 && internet.indexOf(host) % 5 < 2;
const oneService = (host, { internet }) => host === internet[2];

/** Each has the verdict and symptom that are right for it, whom it hits, and how, given the share of its time that has passed. */
export const FAULTS = {
    "slow Wi-Fi": ["local slow", everywhere, () => ({ delayMs: 300 })],
    "slow provider": ["isp slow", far, () => ({ delayMs: 300 })],
    ramp: ["isp slow", far, (share) => ({ delayMs: 350 * share })],
    loss: ["isp lossy", far, () => ({ loss: 0.1 })],
    "Wi-Fi cut": ["local down", everywhere, () => ({ cut: true })],
    "line cut": ["isp down", far, () => ({ cut: true })],
    "dead route": ["route down", onRoute, () => ({ cut: true })],
    "slow route": ["route slow", onRoute, () => ({ delayMs: 160 })],
    "slow resolver": ["dns slow", everywhere, () => ({ lookupMs: 1500 })],
    "dead service": ["service down", oneService, () => ({ cut: true })],
};

/** These need the checks, or cannot always be told from a second fault. A finding is its own title. */
export const RARER_FAULTS = {
    "deep queue": ["isp slow", far, () => ({ delayMs: 1400 })],
    "Wi-Fi loss": ["local lossy", everywhere, () => ({ loss: 0.12 })],
    bursts: [
        "isp unsteady",
        far,
        (_, timeMs) => ({ delayMs: timeMs % 9000 < 3000 ? 350 : 0 }),
    ],
    "short cuts": [
        "isp down",
        far,
        (_, timeMs) => ({ cut: timeMs % 20_000 < 2500 }),
    ],
    "cut that spares one host": [
        "isp down",
        (host) => far(host) && host.name !== "h0",
        () => ({ cut: true }),
    ],
    "dead resolver": ["dns down", everywhere, () => ({ noNames: true })],
    "refusing service": ["service down", oneService, () => ({ refused: true })],
    "slow service": [
        "service slow",
        ({ name }) => name === "h1",
        () => ({ delayMs: 500 }),
    ],
    "dead IPv6": [
        "ipv6",
        (host) => far(host) && host.family === 6,
        () => ({ cut: true }),
    ],
    "MTU black hole": ["large-packets", far, () => ({ noLarge: true })],
    "dead uplink": ["some-connections", far, () => ({ deadShare: 0.5 })],
    "sign-in page": [
        "intercepted",
        far,
        (_, __, { plain }) => (plain ? { nearbyMs: 3 } : { refused: true }),
    ],
};

/** These last a minute at most. */
export const SHORT = [
    "Wi-Fi cut",
    "line cut",
    "cut that spares one host",
    "sign-in page",
];
