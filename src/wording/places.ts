// What the witnesses showed of where a fault lies, and what to do about it there.
import type { Cause, Symptom, Testimony, Verdict } from "../model/fault";
import type { Side } from "../model/incident";

export const CAUSE_NAMES: Record<Cause, string> = {
    local: "Local network",
    modem: "Modem",
    isp: "Provider's side",
    connection: "Connection",
    dns: "DNS",
    service: "Service",
};

export const SIDE_WORDS: Record<Side, { page: string; report: string }> = {
    provider: {
        page: "on your provider's side",
        report: "on the provider's side",
    },
    home: { page: "in your own network", report: "in the home" },
    unplaced: {
        page: "at a place that could not be told",
        report: "not placed",
    },
};

export const HOP_WORDS: Record<Testimony, string> = {
    fine: "✓ answers",
    suffering: "✕ trouble",
    unsure: "? unclear",
    absent: "– not seen",
};

const SUFFERS: Record<Symptom, string> = {
    down: "does not answer",
    lossy: "is hit too",
    slow: "is slow too",
    unsteady: "is late at the same moments",
};

export function placeText({ cause, witnesses }: Verdict): string {
    if (cause === "local") return "Your own network";
    if (cause === "modem") return "Your modem, or the cable to it,";
    if (cause !== "isp") return "Your connection";
    return witnesses.modem === "fine"
        ? "Your provider's side"
        : "The connection beyond your router";
}

/** The start of the evidence, up to what the internet hosts did. */
export function witnessText({
    witnesses: { gateway, modem, offline },
    symptom,
}: Verdict): string {
    const normally = symptom === "down" ? "" : " normally";
    if (gateway === "suffering") return `the router ${SUFFERS[symptom]}, and `;
    if (modem === "suffering")
        return gateway === "fine"
            ? `the router answers${normally}, but the modem does not, and `
            : `the modem ${SUFFERS[symptom]}, and `;
    if (gateway === "fine" && modem === "fine")
        return `the router and modem answer${normally}, but `;
    if (modem === "fine") return `the modem answers${normally}, but `;
    if (gateway === "fine")
        return `the router answers${normally}${modem === "absent" ? " (no modem was seen)" : ""}, but `;
    return offline ? "the browser is offline, and " : "";
}

export function adviceText({
    cause,
    symptom,
    witnesses,
    undecided,
}: Verdict): string {
    if (cause === "local")
        return symptom === "down"
            ? "Check this device's Wi-Fi or cable, then the router."
            : "Move closer to the router or try a cable, and look for a device that fills the Wi-Fi.";
    if (cause === "modem")
        return "Check the modem's power and its cable to the router, then restart it.";
    if (cause === "isp")
        return witnesses.modem === "fine"
            ? "If nothing at home is filling the line, tell your provider. Report makes a file to send them."
            : `${witnesses.modem === "absent" ? "With no modem to compare, it" : "It"} may be the modem or your provider. Check the modem's lights, then tell your provider.`;
    if (undecided)
        return "There are too few samples yet to say where. Leave this page open.";
    const where =
        witnesses.modem === "suffering"
            ? "The fault lies between this device and the modem."
            : "No router or modem that is surely yours was answering before, so the place is unknown.";
    return `${where} Add your router under Targets, with the role Gateway.`;
}
