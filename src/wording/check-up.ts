// What each line of a check-up says.
import {
    CHECK_NAMES,
    resultOf,
    type CheckLine,
    type CheckName,
    type CheckOutcome,
    type CheckResult,
    type CheckUp,
} from "../model/check-up";
import { isLineVerdict } from "../model/fault";
import type { Status } from "../model/status";
import { formatMs } from "./format";
import { statusWording } from "./situations";

export const CHECK_TITLES: Record<CheckName, string> = {
    connection: "Connection",
    router: "Router",
    dns: "DNS",
    ipv4: "IPv4",
    ipv6: "IPv6",
    "large-packets": "Large packets",
    udp: "UDP",
};

export const RESULT_WORDS: Record<CheckResult, string> = {
    ok: "OK",
    fault: "Fault",
    absent: "Not there",
    unknown: "Unknown",
};

type Words = readonly [seen: string, advice?: string];

const off = (key: string): Words => [
    "This check is off.",
    `It needs ${key} in config.json, and may have been switched off under Targets.`,
];
const NO_CONTROL = "Run the check-up again once other hosts answer.";

const WORDS: { [Name in CheckName]: Record<CheckOutcome<Name>, Words> } = {
    connection: {
        calm: ["The line has no fault at present."],
        fault: ["", "The main page has the evidence, and what to do."],
        unclear: ["The line has no verdict at present."],
    },
    router: {
        answers: ["It answers."],
        silent: [
            "It does not answer, and neither does the internet.",
            "Check this device's Wi-Fi or cable, then the router's power.",
        ],
        "page-silent": [
            "Its page does not answer, but traffic passes through it.",
            "That does no harm, but faults are harder to place.",
        ],
        "not-found": [
            "No router has answered.",
            "Add its address under Targets, with the role Gateway.",
        ],
        unreached: [
            "It is listed, but has not answered since this page was opened.",
            "If other hosts answer, check its address, and that the browser may reach your local network.",
        ],
        unclear: ["It could not be tested in time.", "Run the check-up again."],
    },
    dns: {
        resolves: ["New names are found."],
        slow: [
            "Even common names are slow to look up, so each new site starts late.",
            "Restart the router, or set another DNS server on this device.",
        ],
        fails: [
            "New names are not found, so new sites do not open.",
            "Restart the router, check any VPN or DNS filter, or set another DNS server on this device.",
        ],
        off: off("nameCheckUrl"),
        unclear: [
            "It could not be tested, since new connections fail for another reason.",
            "See the other lines first.",
        ],
    },
    ipv4: {
        works: ["It works."],
        fails: [
            "It fails while IPv6 works, so many sites do not open.",
            "Restart the router. If that does not help, tell your provider that IPv6 works and IPv4 does not.",
        ],
        absent: [
            "This network has IPv6 alone, and sites are reached through it.",
            "Only programs that use a bare IPv4 address are affected.",
        ],
        off: off("ipv4Url"),
        unclear: [
            "Its test address does not answer.",
            "If sites open, only that address is blocked, as some routers do.",
        ],
    },
    ipv6: {
        works: ["It works."],
        fails: [
            "It worked here earlier and fails now, so sites can hang before they open.",
            "Restart the router. If that does not help, tell your provider that IPv4 works and IPv6 does not.",
        ],
        absent: [
            "This network has none, or its test address is blocked.",
            "Many networks have none, and nothing needs to be done.",
        ],
        off: off("ipv6Url"),
        unclear: [
            "Its test address does not answer, and no failing host shows that IPv6 itself is at fault.",
            "If sites open promptly, nothing needs to be done.",
        ],
    },
    "large-packets": {
        pass: ["They get through."],
        vanish: [
            "They vanish while small ones pass, so pages hang half loaded.",
            "Switch off any VPN, or lower the MTU in the router. Tell your provider of an MTU black hole.",
        ],
        unclear: [
            "They could not be tested.",
            "That takes a load test server, or hosts of two operators that answer.",
        ],
    },
    udp: {
        passes: ["It gets through, as calls and games need."],
        blocked: [
            "The test server answers over TCP but not over UDP, so calls and games may fail or lag.",
            "Check any firewall or VPN. Guest and office networks often block it.",
        ],
        "no-reply": [
            "The test server answers over neither UDP nor TCP, so either it is down or UDP is blocked.",
            "If calls fail, check any firewall or VPN.",
        ],
        "no-webrtc": [
            "This browser has WebRTC switched off or restricted, so it cannot be tested.",
            "Try another browser.",
        ],
        off: off("stunUrl"),
        unclear: [
            "The test server could not be found, or nothing else answers either.",
            NO_CONTROL,
        ],
    },
};

export function checkWords({ check, outcome, timeMs, headline }: CheckLine): {
    seen: string;
    advice: string;
} {
    const [seen = "", advice = ""] =
        (WORDS[check] as Record<string, Words>)[outcome] ?? [];
    return {
        seen: [
            seen,
            headline && `${headline}.`,
            timeMs !== undefined && `It took ${formatMs(timeMs)} ms.`,
        ]
            .filter(Boolean)
            .join(" "),
        advice,
    };
}

/** The present verdict, as the first line of a check-up. */
export function connectionLine(status: Status, nowMs: number): CheckLine {
    const { verdict, situation } = status;
    const check = "connection";
    if (situation === "calm") return { check, outcome: "calm" };
    return {
        check,
        outcome: isLineVerdict(verdict)
            ? "fault"
            : verdict
              ? "calm"
              : "unclear",
        headline: statusWording(status, nowMs).headline,
    };
}

/** In the order of the dialog. */
export const linesOf = ({ lines }: CheckUp): CheckLine[] =>
    CHECK_NAMES.flatMap(
        (name) => lines.find(({ check }) => check === name) ?? [],
    );

export function checkUpText(checkUp: CheckUp, when: string): string {
    const lines = linesOf(checkUp).map((line) => {
        const { seen, advice } = checkWords(line);
        return `${CHECK_TITLES[line.check]}: ${RESULT_WORDS[resultOf(line) ?? "unknown"]}. ${seen} ${advice}`.trim();
    });
    return [`NetWatch check-up, ${when}`, ...lines].join("\n");
}
