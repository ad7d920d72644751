// Every detector, and all that one fault says about another.

import * as blockages from "../detectors/blockages";
import { type Detector, suspicionOf } from "../detectors/detector";
import * as dns from "../detectors/dns";
import { detectDrops } from "../detectors/drop";
import { detectFailingRequests } from "../detectors/failing-requests";
import {
    detectInterception,
    detectSignInPage,
} from "../detectors/interception";
import { detectInterfaceChanges } from "../detectors/interface-changes";
import { detectJitter } from "../detectors/jitter";
import { detectLoss } from "../detectors/loss";
import { detectPartialOutage } from "../detectors/partial-outage";
import * as routes from "../detectors/routes";
import * as services from "../detectors/services";
import * as slowness from "../detectors/slowness";
import { detectSomeConnections } from "../detectors/some-connections";
import { detectUnsteady } from "../detectors/unsteady";
import type { Stream } from "../types";

export interface Rule {
    /** The faults that it would cause, and whose evidence it uses up. It may name its own. */
    readonly explains?: readonly string[];
    /** The same, as far as they are faults of its own hosts. */
    readonly onItsHosts?: readonly string[];
    /** The same, until they have lasted this long, and once it is over. */
    readonly briefly?: { ms: number; names: readonly string[] };
    /** It gives way to this one's sure fault while it is tentative, or if that came well before and explains it. */
    readonly yieldsTo?: string;
}

const SERVICES = ["service-down", "service-slow", "service-lossy"];
const PARTS_DOWN = ["route-down", "service-down"];
const FAILURES = ["failing-requests", "service-lossy"];
const SILENCES = [
    "some-connections",
    "partial-outage",
    ...PARTS_DOWN,
    ...FAILURES,
];
const LOSSES = ["route-lossy", "loss", ...FAILURES];
const DELAYS = ["slow", "deep-queue", "unsteady", "jitter", "raised-floor"];
/** What a line does whose delay keeps changing. */
const NOISE = ["jitter", ...LOSSES, "raised-floor", "service-slow"];
const STALLS = { ms: 20_000, names: PARTS_DOWN };

/** These read the probes before they are rated, since those that met a cut count for nothing. */
export const CUTS: Record<string, Rule & { detect: Detector<Stream> }> = {
    "sign-in-page": {
        detect: detectSignInPage,
        explains: ["sign-in-check", "interception", "drop", ...SILENCES],
    },
    "sign-in-check": {
        detect: blockages.detectSignInCheck,
        explains: ["interception", "drop", ...SILENCES],
    },
    interception: {
        detect: detectInterception,
        explains: ["drop", ...SILENCES],
    },
    drop: { detect: detectDrops, explains: ["partial-outage"] },
};

/** These read the rated stream. */
export const OTHERS: Record<string, Rule & { detect: Detector }> = {
    "ip-family": {
        detect: blockages.detectIpFamily,
        explains: ["drop", "some-connections"],
        onItsHosts: SILENCES,
        yieldsTo: "some-connections",
    },
    "some-connections": {
        detect: detectSomeConnections,
        explains: [
            "ip-family",
            "large-packets",
            "dns-failure",
            "unsteady",
            // The browser can wait two minutes for a connection that hangs.
            "service-down",
            ...LOSSES,
        ],
        briefly: {
            ms: 30_000,
            names: ["partial-outage", "deep-queue", "route-down"],
        },
    },
    "large-packets": {
        detect: blockages.detectLargePackets,
        explains: ["drop", ...SILENCES],
    },
    udp: {
        detect: blockages.detectUdp,
        briefly: { ms: STALLS.ms, names: ["drop", "deep-queue", ...SILENCES] },
    },
    "dns-failure": {
        detect: dns.detectDnsFailure,
        explains: ["dns-slow", ...SILENCES],
    },
    "new-connections": {
        detect: dns.detectNewConnections,
        explains: PARTS_DOWN,
    },
    "partial-outage": {
        detect: detectPartialOutage,
        onItsHosts: ["route-down", "failing-requests", ...SERVICES],
    },
    "path-change": {
        detect: (all) => (all.pathInDoubt ? suspicionOf(all.hosts) : null),
        explains: [...DELAYS, ...NOISE, "route-slow"],
    },
    "interface-changes": {
        detect: detectInterfaceChanges,
        explains: [...DELAYS, ...NOISE, "route-slow"],
        briefly: STALLS,
    },
    slow: {
        detect: slowness.detectSlow,
        explains: ["deep-queue", "unsteady", ...NOISE],
        briefly: STALLS,
    },
    "deep-queue": {
        detect: slowness.detectDeepQueue,
        explains: ["unsteady", "route-slow", ...NOISE],
        briefly: STALLS,
    },
    unsteady: {
        detect: detectUnsteady,
        explains: ["route-slow", ...NOISE],
        briefly: STALLS,
    },
    jitter: {
        detect: detectJitter,
        explains: ["route-slow", ...NOISE],
        briefly: STALLS,
    },
    "route-down": {
        detect: routes.detectRouteDown,
        onItsHosts: ["route-slow", ...LOSSES, ...SERVICES],
    },
    "route-slow": {
        detect: routes.detectRouteSlow,
        onItsHosts: [...LOSSES, "service-slow"],
    },
    "route-lossy": {
        detect: routes.detectRouteLossy,
        explains: ["route-lossy", "loss", "failing-requests"],
        onItsHosts: SERVICES,
        yieldsTo: "loss",
    },
    loss: {
        detect: detectLoss,
        explains: ["loss", "raised-floor", "service-slow", ...FAILURES],
        briefly: { ms: 50_000, names: [...PARTS_DOWN, "route-lossy"] },
    },
    "failing-requests": {
        detect: detectFailingRequests,
        explains: FAILURES,
        briefly: STALLS,
    },
    "raised-floor": {
        detect: slowness.detectRaisedFloor,
        explains: ["service-lossy"],
    },
    "dns-slow": { detect: dns.detectDnsSlow },
    "service-down": {
        detect: services.detectServiceDown,
        onItsHosts: ["service-slow", "service-lossy"],
        yieldsTo: "service-lossy",
    },
    "service-slow": {
        detect: services.detectServiceSlow,
        onItsHosts: ["service-lossy"],
    },
    "service-lossy": { detect: services.detectServiceLossy },
};
