import type { Evidence, Trouble } from "../line/evidence";
import { countOf } from "../format";
import type { Cause, Incident, Symptom } from "../incidents/incident";
import type { ServiceTrouble } from "./service-trouble";
import { blame, isUndecided, type Verdict, type Witnesses } from "./verdict";

const CAUSE_NAMES: Record<Cause, string> = {
    local: "Local network",
    modem: "Modem",
    isp: "Provider's side",
    connection: "Connection",
    service: "Service",
};

const STATES: Record<Symptom, string> = {
    down: "down",
    lossy: "unreliable",
    slow: "slow",
};
const SUFFERS: Record<Symptom, string> = {
    down: "does not answer",
    lossy: "misses probes too",
    slow: "is slow too",
};
const NAMED_HOSTS = 3;

export function incidentTitle({
    verdict,
    symptom,
    brief,
    hosts,
}: Incident): string {
    if (brief) return "Brief drop";
    return `${verdict === "service" ? listNames(hosts) : CAUSE_NAMES[verdict]} ${STATES[symptom]}`;
}

function listNames(names: readonly string[]): string {
    const shown =
        names.length > NAMED_HOSTS + 1
            ? [
                  ...names.slice(0, NAMED_HOSTS),
                  `${names.length - NAMED_HOSTS} more`,
              ]
            : names;
    return shown.length < 2
        ? shown.join()
        : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

export function connectionVerdict(
    trouble: Trouble,
    evidence: Evidence,
    witnesses: Witnesses,
): Verdict {
    const { symptom } = trouble;
    const cause = blame(witnesses);
    const subject = {
        local: "Your own network",
        modem: "Your modem, or the cable to it,",
        isp:
            witnesses.modem === "fine"
                ? "Your provider's side"
                : "The connection beyond your router",
        connection: "Your connection",
    }[cause];
    const partial =
        symptom === "down" &&
        trouble.hosts.length < 0.9 * evidence.hosts.length;
    const caveat = evidence.noneReached
        ? " A content blocker could look the same."
        : "";
    return {
        cause,
        symptom,
        witnesses,
        headline: `${subject} is ${partial ? "partly down" : STATES[symptom]}`,
        evidence:
            witnessText(witnesses, symptom) + hostsText(trouble, evidence),
        nextStep: nextStep(cause, witnesses) + caveat,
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
    { symptom, hosts, size }: Trouble,
    { hosts: all, noneReached }: Evidence,
): string {
    const among = (count: number): string =>
        `${count} of ${countOf(all.length, "internet host")}`;
    if (symptom === "down")
        return `${among(all.filter(({ streak }) => streak === 0).length)} answer${noneReached ? " (none has since the page opened)" : ""}`;
    return symptom === "lossy"
        ? `${Math.round(size * 100)}% of probes fail, across ${among(hosts.length)}`
        : `${among(hosts.length)} take about ${Math.round(size)} ms longer than usual`;
}

function nextStep(
    cause: Exclude<Cause, "service">,
    witnesses: Witnesses,
): string {
    if (cause === "local")
        return "Check this device's Wi-Fi or cable, then the router.";
    if (cause === "modem")
        return "Check the modem's power and its cable to the router, then restart it.";
    if (cause === "isp") {
        return witnesses.modem === "fine"
            ? "If nothing at home is filling the line, tell your provider. Report makes a file to send them."
            : "With no modem to compare, it may be the modem or your provider. Check the modem's lights, then tell your provider.";
    }
    if (isUndecided(witnesses))
        return "There are too few samples yet to say where. Leave this page open.";
    const where =
        witnesses.modem === "suffering"
            ? "The fault lies between this device and the modem."
            : "No router or modem was answering before, so the place is unknown.";
    return `${where} Add your router under Targets, with the role Gateway.`;
}

/** Takes at least one trouble, the worst first. */
export function serviceVerdict(
    troubles: readonly [ServiceTrouble, ...ServiceTrouble[]],
    { hosts }: Evidence,
): Verdict {
    const [{ symptom, size }] = troubles;
    const names = troubles.map(({ host }) => host.series.name);
    const alike = troubles.every((trouble) => trouble.symptom === symptom);
    const states = { ...STATES, down: "not answering" };
    const others = hosts.filter(
        (host) =>
            host.streak === 0 &&
            !troubles.some((trouble) => trouble.host === host),
    ).length;
    const own = {
        down: "",
        lossy: `${Math.round(size * 100)}% of probes fail, while `,
        slow: `about ${Math.round(size)} ms above the usual, while `,
    };
    return {
        cause: "service",
        symptom,
        witnesses: { gateway: "absent", modem: "absent", offline: false },
        headline: `${listNames(names)} ${names.length > 1 ? "are" : "is"} ${alike ? states[symptom] : "having trouble"}`,
        evidence:
            others > 0
                ? `${alike ? own[symptom] : ""}${countOf(others, "other internet host")} ${others > 1 ? "answer" : "answers"}`
                : "there is no other internet host to compare with",
        nextStep:
            others > 0
                ? "Your connection works. The fault is with that service or the route to it: see its status page."
                : "Add more internet hosts under Targets, to tell the service from your connection.",
    };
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
