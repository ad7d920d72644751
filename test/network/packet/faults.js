/**
 * What must hold on the packet link. Each fault is set at `place` after `calmS`
 * (0: before the page opens) and lasts `forS`. `named` is the verdict that is due
 * within `withinS`. Without a cause in it, any cause but a wrong one will do.
 */
export const FAULTS = {
    calm: { place: "wifi", conditions: {}, forS: 300, lossPercent: 0 },
    "1% loss": {
        place: "provider",
        conditions: { loss: 0.01 },
        forS: 300,
        lossPercent: 1,
        may: "isp lossy",
    },
    "2% loss": {
        place: "provider",
        conditions: { loss: 0.02 },
        forS: 300,
        lossPercent: 2,
        named: "lossy",
        may: "isp lossy",
        withinS: 300,
    },
    "5% loss": {
        place: "provider",
        conditions: { loss: 0.05 },
        forS: 300,
        lossPercent: 5,
        named: "isp lossy",
        withinS: 60,
    },
    "10% loss": {
        place: "provider",
        conditions: { loss: 0.1 },
        forS: 300,
        lossPercent: 10,
        named: "isp lossy",
        withinS: 60,
    },
    "20% loss": {
        place: "provider",
        conditions: { loss: 0.2 },
        forS: 300,
        lossPercent: 20,
        named: "isp lossy",
        withinS: 60,
    },
    "9% loss on Wi-Fi": {
        place: "wifi",
        conditions: { loss: 0.09 },
        forS: 60,
        named: "local lossy",
        withinS: 60,
    },
    "1.3 s queue": {
        place: "provider",
        conditions: { delayMs: 1300 },
        forS: 30,
        named: "isp slow",
        withinS: 30,
    },
    "1.5 s cuts": {
        place: "provider",
        conditions: { cut: true, every: { periodMs: 17_000, forMs: 1500 } },
        forS: 80,
        named: "isp down",
        withinS: 45,
    },
    "300 ms bursts": {
        place: "wifi",
        conditions: { delayMs: 300, every: { periodMs: 9000, forMs: 3000 } },
        forS: 60,
        named: "local unsteady",
        withinS: 60,
    },
    "opened on slow Wi-Fi": {
        place: "wifi",
        conditions: { delayMs: 240 },
        calmS: 0,
        forS: 30,
        named: "local slow",
        withinS: 30,
    },
    "60 s cut": {
        place: "provider",
        conditions: { cut: true },
        forS: 60,
        afterS: 50,
        named: "isp down",
        withinS: 8,
    },
    // By its end, attempts to connect wait for up to a minute.
    "80 s cut": {
        place: "provider",
        conditions: { cut: true },
        forS: 80,
        afterS: 75,
        named: "isp down",
        withinS: 8,
    },
};

/** The times at which a fault cuts the line. */
export function cutsOf({ conditions: { cut, every }, forS }, startMs) {
    if (!cut) return [];
    const { periodMs, forMs } = every ?? {
        periodMs: Infinity,
        forMs: 1000 * forS,
    };
    const cuts = [];
    for (let atMs = 0; atMs < 1000 * forS; atMs += periodMs)
        cuts.push({ startMs: startMs + atMs, endMs: startMs + atMs + forMs });
    return cuts;
}
