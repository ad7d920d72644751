// Every detector, and all that one fault says about another.

import {
    detectIpFamily,
    detectLargePackets,
    detectSignInCheck,
    detectUdp,
} from "../detectors/blockages";
import { detectDeepQueue } from "../detectors/deep-queue";
import { type Detector, suspicionOf } from "../detectors/detector";
import { detectDnsFailure } from "../detectors/dns-failure";
import { detectDnsSlow } from "../detectors/dns-slow";
import { detectDrops } from "../detectors/drop";
import { detectFailingRequests } from "../detectors/failing-requests";
import { detectInterception } from "../detectors/interception";
import { detectInterfaceChanges } from "../detectors/interface-changes";
import { detectJitter } from "../detectors/jitter";
import { detectLoss } from "../detectors/loss";
import { detectPartialOutage } from "../detectors/partial-outage";
import { detectRaisedFloor } from "../detectors/raised-floor";
import { detectRouteDown } from "../detectors/route-down";
import { detectRouteLossy } from "../detectors/route-lossy";
import { detectRouteSlow } from "../detectors/route-slow";
import { detectServiceDown } from "../detectors/service-down";
import { detectServiceLossy } from "../detectors/service-lossy";
import { detectServiceSlow } from "../detectors/service-slow";
import { detectSignInPage } from "../detectors/sign-in-page";
import { detectSlow } from "../detectors/slow";
import { detectSomeConnections } from "../detectors/some-connections";
import { detectUnsteady } from "../detectors/unsteady";
import type { Stream } from "../types";

export interface Rule {
    /** The faults that it would cause, and whose evidence it uses up. It may name its own. */
    readonly explains?: readonly string[];
    /** The same, as far as they are faults of its own hosts. */
    readonly onItsHosts?: readonly string[];
    /** The same, until they have lasted this long. */
    readonly briefly?: {
        readonly ms: number;
        readonly names: readonly string[];
    };
    /** It gives way to this one's sure fault while it is tentative, or if that came well before and explains it. */
    readonly yieldsTo?: string;
}

const SERVICES = ["service-down", "service-slow", "service-lossy"];
const SILENCES = [
    "some-connections",
    "partial-outage",
    "route-down",
    "failing-requests",
    "service-down",
    "service-lossy",
];
const LOSSES = ["route-lossy", "loss", "failing-requests", "service-lossy"];
const DELAYS = ["slow", "deep-queue", "unsteady", "jitter", "raised-floor"];
/** What a line does whose delay keeps changing. */
const NOISE = ["jitter", ...LOSSES, "raised-floor", "service-slow"];
const STALLS = { ms: 20_000, names: ["route-down", "service-down"] };

/** These read the probes before they are rated, since those that met a cut count for nothing. */
export const CUTS: Record<string, Rule & { detect: Detector<Stream> }> = {
    "sign-in-page": {
        detect: detectSignInPage,
        explains: ["sign-in-check", "interception", "drop", ...SILENCES],
    },
    "sign-in-check": {
        detect: detectSignInCheck,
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
        detect: detectIpFamily,
        explains: ["drop", ...SILENCES],
        yieldsTo: "some-connections",
    },
    "some-connections": {
        detect: detectSomeConnections,
        explains: [
            "ip-family",
            "large-packets",
            "dns-failure",
            "unsteady",
            "failing-requests",
            "loss",
            "route-lossy",
            "service-lossy",
        ],
        briefly: {
            ms: 30_000,
            names: ["partial-outage", "deep-queue", ...STALLS.names],
        },
    },
    "large-packets": { detect: detectLargePackets, explains: SILENCES },
    udp: {
        detect: detectUdp,
        briefly: { ms: STALLS.ms, names: ["drop", "deep-queue", ...SILENCES] },
    },
    "dns-failure": {
        detect: detectDnsFailure,
        explains: ["dns-slow", ...SILENCES],
    },
    "partial-outage": {
        detect: detectPartialOutage,
        onItsHosts: ["route-down", "failing-requests", ...SERVICES],
    },
    "path-change": {
        detect: ({ pathInDoubt, hosts }) =>
            pathInDoubt ? suspicionOf(hosts) : null,
        explains: [...DELAYS, ...NOISE, "route-slow"],
    },
    "interface-changes": {
        detect: detectInterfaceChanges,
        explains: [...DELAYS, ...NOISE, "route-slow"],
        briefly: STALLS,
    },
    slow: {
        detect: detectSlow,
        explains: ["deep-queue", "unsteady", ...NOISE],
        briefly: STALLS,
    },
    "deep-queue": {
        detect: detectDeepQueue,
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
        detect: detectRouteDown,
        onItsHosts: ["route-slow", ...LOSSES, ...SERVICES],
    },
    "route-slow": {
        detect: detectRouteSlow,
        onItsHosts: [...LOSSES, "service-slow"],
    },
    "route-lossy": {
        detect: detectRouteLossy,
        explains: ["route-lossy", "loss", "failing-requests"],
        onItsHosts: SERVICES,
        yieldsTo: "loss",
    },
    loss: {
        detect: detectLoss,
        explains: [
            "loss",
            "failing-requests",
            "raised-floor",
            "service-slow",
            "service-lossy",
        ],
        briefly: { ms: 50_000, names: STALLS.names },
    },
    "failing-requests": {
        detect: detectFailingRequests,
        explains: ["failing-requests", "service-lossy"],
        briefly: STALLS,
    },
    "raised-floor": { detect: detectRaisedFloor, explains: ["service-lossy"] },
    "dns-slow": { detect: detectDnsSlow },
    "service-down": {
        detect: detectServiceDown,
        onItsHosts: ["service-slow", "service-lossy"],
        yieldsTo: "service-lossy",
    },
    "service-slow": {
        detect: detectServiceSlow,
        onItsHosts: ["service-lossy"],
    },
    "service-lossy": { detect: detectServiceLossy },
};
