import { metricLines, STEP_MS } from "../../src/outputs/metric-lines";
import { incident, target } from "../unit/builders.js";

/** What a site sends for the 30 s from `startMs`, through the real encoder. */
export function simulatedStep(
    site,
    startMs,
    { names, down = false, latencyOf = () => 20 },
) {
    const timesMs = Array.from(
        { length: STEP_MS / 2000 },
        (_, round) => startMs + 2000 * round,
    );
    return metricLines({
        site,
        fromMs: startMs,
        hosts: names.map((name, index) => ({
            series: target(name),
            samples: timesMs.map((timeMs) => ({
                timeMs,
                intervalMs: 2000,
                ...(down
                    ? { status: "timeout" }
                    : { status: "ok", latencyMs: latencyOf(index) }),
            })),
        })),
        incidents: down
            ? [incident(startMs / 1000, (startMs + STEP_MS) / 1000)]
            : [],
        losses: new Map(
            down
                ? []
                : timesMs.map((timeMs) => [timeMs, { trials: 22, lost: 0.11 }]),
        ),
    }).join("");
}
