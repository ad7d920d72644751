// An alert recovers on evidence of health. That no incident is known proves
// nothing: after a reload, a service that is down has simply never answered.
import { LINE_SUBJECT, type Alert } from "../model/alert";
import { isLineVerdict, type Symptom } from "../model/fault";
import { SAME_INCIDENT_MS } from "../model/incident";
import { worseSpeed } from "../model/speed-plan";
import {
    currentNetwork,
    speedPlanOf,
    type HostStatus,
    type Status,
} from "../model/status";
import { isInternet } from "../model/target";
import { speedSubject } from "./slow-tests";

/** An incident can go on within this time, and the log can prolong it for a few seconds more. */
const SERVICE_WELL_MS = SAME_INCIDENT_MS + 10_000;
/** How long a page that has lost sight of a fault may need to find it again. */
const FIND_AGAIN_MS: Record<Symptom, number> = {
    down: 60_000,
    slow: 60_000,
    unsteady: 120_000,
    lossy: 300_000,
};

const hostsOf = ({ hostIds = [] }: Alert, { hosts }: Status): HostStatus[] =>
    hosts.filter(({ target }) => hostIds.includes(target.id));

/** Whether its end can still be seen: not if its hosts were removed, or its check switched off. */
export function isWatched(alert: Alert, status: Status): boolean {
    if (alert.cause === "speed") {
        const network = currentNetwork(status);
        return (
            !network ||
            (alert.subject === speedSubject(network.id) &&
                network.tests.some((test) =>
                    worseSpeed(test, speedPlanOf(status)),
                ))
        );
    }
    if (alert.subject !== LINE_SUBJECT)
        return hostsOf(alert, status).length > 0;
    return alert.cause === "dns"
        ? !!status.plan.nameCheckUrl
        : status.hosts.some(({ target }) => isInternet(target));
}

/**
 * How an alert ends, or null while it goes on. It is `lost` if measuring stopped
 * during it and the fault has not been found again.
 */
export function endingOf(
    alert: Alert,
    status: Status,
    lost: boolean,
): "recovered" | "interrupted" | null {
    const { cause, symptom } = alert;
    // Only a good test ends it.
    if (cause === "speed")
        return !lost
            ? "recovered"
            : currentNetwork(status)
              ? "interrupted"
              : null;
    const ofLine = alert.subject === LINE_SUBJECT;
    const wellForMs = ofLine
        ? status.wellForMs
        : Math.min(...hostsOf(alert, status).map((host) => host.wellForMs));
    // The line and a limit have waited their own time before they are called over.
    const neededMs = lost
        ? FIND_AGAIN_MS[symptom]
        : cause === "service"
          ? SERVICE_WELL_MS
          : 0;
    if (wellForMs < neededMs) return null;
    if (cause === "dns" && status.hops?.dns !== "fine") return null;
    // A fault of the line hides a service's slowness and loss.
    if (
        cause === "service" &&
        symptom !== "down" &&
        isLineVerdict(status.verdict)
    )
        return null;
    // New baselines may have learned the slowness as normal. A limit is a fixed figure.
    const blind =
        lost &&
        symptom === "slow" &&
        cause !== "limit" &&
        (status.baselinesSinceMs ?? Infinity) > alert.startMs &&
        !(ofLine && status.networkRecognised);
    return blind ? "interrupted" : "recovered";
}
