import { countOf, formatDropTime, formatDuration, listNames } from "./format";
import type { Cause, Incident, Symptom } from "../model/incident";
import type { LineNews } from "../engine/stream/line-state";
import type { Trouble } from "../core/line/trouble";
import { barrierVerdict } from "../core/verdict/barrier-text";
import {
    blame,
    isUndecided,
    type Verdict,
    type Witnesses,
} from "../core/verdict/verdict";

export const CAUSE_NAMES: Record<Cause, string> = {
    local: "Local network",
    modem: "Modem",
    isp: "Provider's side",
    connection: "Connection",
    dns: "DNS",
    service: "Service",
};

export const STATES: Record<Symptom, string> = {
    down: "down",
    lossy: "unreliable",
    slow: "slow",
    unsteady: "unsteady",
};
const LINE_STATES = { ...STATES, lossy: "losing packets" };
const SUFFERS: Record<Symptom, string> = {
    down: "does not answer",
    lossy: "is hit too",
    slow: "is slow too",
    unsteady: "is late at the same moments",
};

export function incidentTitle({
    verdict,
    symptom,
    brief,
    hosts,
    drops = [],
}: Incident): string {
    if (brief) return drops.length > 1 ? "Brief drops" : "Brief drop";
    const states = verdict === "service" ? STATES : LINE_STATES;
    const state =
        drops.length > 1 ? `dropped ${drops.length} times` : states[symptom];
    return `${verdict === "service" ? listNames(hosts) : CAUSE_NAMES[verdict]} ${state}`;
}

export function incidentLength({ startMs, endMs, drops }: Incident): string {
    return (drops?.length === 1 ? formatDropTime : formatDuration)(
        endMs - startMs,
    );
}

function subjectOf(witnesses: Witnesses): string {
    return {
        local: "Your own network",
        modem: "Your modem, or the cable to it,",
        isp:
            witnesses.modem === "fine"
                ? "Your provider's side"
                : "The connection beyond your router",
        connection: "Your connection",
    }[blame(witnesses)];
}

export function connectionVerdict(
    trouble: Trouble,
    witnesses: Witnesses,
    news: LineNews,
): Verdict {
    const { symptom, barrier } = trouble;
    if (barrier) return barrierVerdict(barrier, witnesses);
    const { hosts, noneReached } = news.stream;
    const partial =
        symptom === "down" && trouble.hosts.length < 0.9 * hosts.length;
    const refused =
        symptom === "down" &&
        hosts.every(
            ({ readings }) => readings.at(-1)?.probe.outcome === "refused",
        );
    const lookalikes = [
        noneReached && "content blocker",
        refused && "sign-in page",
    ].filter(Boolean);
    const caveat =
        lookalikes.length > 0
            ? ` A ${lookalikes.join(" or a ")} could look the same.`
            : "";
    const state = partial ? "partly down" : LINE_STATES[symptom];
    return {
        cause: blame(witnesses),
        symptom,
        witnesses,
        headline: `${subjectOf(witnesses)} is ${state}`,
        evidence: witnessText(witnesses, symptom) + hostsText(trouble, news),
        nextStep: nextStep(witnesses, symptom) + caveat,
    };
}

/** For the time between drops that keep coming. */
export function droppingVerdict(count: number, witnesses: Witnesses): Verdict {
    return {
        cause: blame(witnesses),
        symptom: "down",
        witnesses,
        headline: `${subjectOf(witnesses)} keeps dropping`,
        evidence: `${witnessText(witnesses, "down")}all internet hosts have fallen silent ${count} times`,
        nextStep: nextStep(witnesses, "down"),
    };
}

function witnessText(
    { gateway, modem, offline }: Witnesses,
    symptom: Symptom,
): string {
    const normally = symptom === "down" ? "" : " normally";
    if (gateway === "suffering") return `the router ${SUFFERS[symptom]}, and `;
    if (modem === "suffering") {
        return gateway === "fine"
            ? `the router answers${normally}, but the modem does not, and `
            : `the modem ${SUFFERS[symptom]}, and `;
    }
    if (gateway === "fine" && modem === "fine")
        return `the router and modem answer${normally}, but `;
    if (modem === "fine") return `the modem answers${normally}, but `;
    if (gateway === "fine")
        return `the router answers${normally}${modem === "absent" ? " (no modem was seen)" : ""}, but `;
    return offline ? "the browser is offline, and " : "";
}

function hostsText(
    { symptom, hosts, size, sinceMs, untilMs }: Trouble,
    news: LineNews,
): string {
    const { stream, outage, lossPercent, standing } = news;
    const all = countOf(stream.hosts.length, "internet host");
    const sizeMs = Math.round(size / 10) * 10;
    switch (symptom) {
        case "down":
            if (outage?.sinceMs !== sinceMs)
                return `all ${all} fall silent for ${formatDropTime(untilMs - sinceMs)}`;
            return `${stream.hosts.length - hosts.length} of ${all} answer${stream.noneReached ? " (none has since the page opened)" : ""}`;
        case "lossy":
            return lossPercent === null
                ? `probes to ${hosts.length} of ${all} have had to be sent again`
                : `estimated packet loss to the internet is ${lossPercent}%`;
        case "slow":
            return standing
                ? `even the nearest internet host takes ${sizeMs} ms or so`
                : `the internet hosts take about ${sizeMs} ms longer than usual`;
        case "unsteady":
            return `the internet hosts are about ${sizeMs} ms late together, in bursts`;
    }
}

function nextStep(witnesses: Witnesses, symptom: Symptom): string {
    const cause = blame(witnesses);
    if (cause === "local" && symptom !== "down")
        return "Move closer to the router or try a cable, and look for a device that fills the Wi-Fi.";
    if (cause === "local")
        return "Check this device's Wi-Fi or cable, then the router.";
    if (cause === "modem")
        return "Check the modem's power and its cable to the router, then restart it.";
    if (cause === "isp") {
        return witnesses.modem === "fine"
            ? "If nothing at home is filling the line, tell your provider. Report makes a file to send them."
            : `${witnesses.modem === "absent" ? "With no modem to compare, it" : "It"} may be the modem or your provider. Check the modem's lights, then tell your provider.`;
    }
    if (isUndecided(witnesses))
        return "There are too few samples yet to say where. Leave this page open.";
    const where =
        witnesses.modem === "suffering"
            ? "The fault lies between this device and the modem."
            : "No router or modem that is surely yours was answering before, so the place is unknown.";
    return `${where} Add your router under Targets, with the role Gateway.`;
}

/** The log and the report put a title before it, and address nobody as "you". */
export function evidenceOf(verdict: Verdict): string {
    const { cause, evidence } = verdict;
    return cause === "service"
        ? sentenceOf(verdict)
        : `${evidence.charAt(0).toUpperCase()}${evidence.slice(1)}.`;
}

export function sentenceOf({
    headline,
    evidence,
}: Pick<Verdict, "headline" | "evidence">): string {
    return `${headline}: ${evidence}.`;
}
