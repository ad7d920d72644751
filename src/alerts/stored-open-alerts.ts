import * as v from "valibot";
import type { Alert } from "../model/alert";
import type { Target } from "../model/target";
import { STORED_ALERT } from "../settings/stored/stored-alert";
import { soundList, type StoredFormat } from "../settings/stored/stored-value";
import { serviceSubject } from "./conditions";
import type { OpenAlert } from "./open-alerts";

const OPEN_ALERT = v.object({
    raisedMs: v.number(),
    seenMs: v.number(),
    explained: v.boolean(),
    alert: STORED_ALERT,
});

export const openAlertsFormat = (
    targets: () => readonly Target[],
): StoredFormat<OpenAlert[]> => ({
    key: "open-alerts",
    label: "open alerts",
    empty: [],
    parse: (json, sound) =>
        soundList(OPEN_ALERT, json, sound)?.map((open) => ({
            ...open,
            alert: withHostIds(open.alert, targets()),
        })),
});

/** Before format 4, an alert knew its hosts only by name. */
function withHostIds(alert: Alert, targets: readonly Target[]): Alert {
    if (alert.hostIds || alert.hosts.length === 0) return alert;
    const hostIds = alert.hosts.flatMap(
        (name) => targets.find((target) => target.name === name)?.id ?? [],
    );
    const subject =
        alert.cause === "service" && hostIds.length > 0
            ? serviceSubject(hostIds)
            : alert.subject;
    return { ...alert, hostIds, subject };
}
