import { lastedMs } from "../../model/alert";
import { JSON_HEADERS, type Format } from "./format";

export const json: Format = {
    owns: () => true,
    request({ event, alert, site, text }) {
        const { id, title, evidence, hosts } = alert;
        // A digest or a summary of quiet hours is about no one fault.
        const fault = event === "digest" || event === "held" ? null : alert;
        const message = {
            version: 1,
            event,
            id,
            site: site ?? null,
            cause: fault?.cause ?? null,
            symptom: fault?.symptom ?? null,
            place: alert.place ?? "unplaced",
            finding: alert.finding ?? "none",
            title,
            evidence,
            hosts,
            start: new Date(alert.startMs).toISOString(),
            end: event === "alert" ? null : new Date(alert.endMs).toISOString(),
            durationS: Math.round(lastedMs(alert) / 100) / 10,
            downS: Math.round(alert.downMs / 100) / 10,
            atLeast:
                event === "alert" || !!alert.cutShort || alert.unmeasuredMs > 0,
            text,
        };
        return { body: JSON.stringify(message), headers: JSON_HEADERS };
    },
};
