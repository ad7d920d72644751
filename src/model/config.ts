/** The defaults and limits that the whole product shares. */
export const CONFIG = Object.freeze({
    intervalMs: 2000,
    minIntervalMs: 500,
    maxIntervalMs: 60_000,
    timeoutMs: 1000,
    minTimeoutMs: 100,
    maxTimeoutMs: 10_000,
    /** How long a request lives on after its timeout, to finish a handshake or leave a queue. */
    lingerMs: 6000,
    /** The least time between probes to a host that is being spared. */
    sparedMs: 15_000,
    nameCheckMs: 30_000,
    familyCheckMs: 1_800_000,
    windowMs: 300_000,
    axisMaxMs: 1000,
    /** A host is down once it leaves this many probes in a row unanswered. */
    downStreak: 3,
    /** The longest time for which the router is probed more often, for one fault. */
    quickRouterMs: 60_000,
    maxTargets: 256,
    minViewportPx: 768,
    linkPrefix: "#config=",
});
