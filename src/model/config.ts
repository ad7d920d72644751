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
    windowMs: 300_000,
    axisMaxMs: 1000,
    /** With more hosts, the work of a round is spread over several tasks. */
    fewHosts: 50,
    maxTargets: 256,
    minViewportPx: 768,
    linkPrefix: "#config=",
});

export interface Timing {
    readonly intervalMs: number;
    readonly timeoutMs: number;
}
