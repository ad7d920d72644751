import type { Span } from "./span";

/** What can come of each line of a check-up, and what that counts as. */
export const CHECK_OUTCOMES = {
    connection: { calm: "ok", fault: "fault", unclear: "unknown" },
    router: {
        answers: "ok",
        silent: "fault",
        "page-silent": "unknown",
        "not-found": "unknown",
        unreached: "unknown",
        unclear: "unknown",
    },
    dns: {
        resolves: "ok",
        slow: "fault",
        fails: "fault",
        off: "unknown",
        unclear: "unknown",
    },
    ipv4: {
        works: "ok",
        fails: "fault",
        absent: "absent",
        off: "unknown",
        unclear: "unknown",
    },
    ipv6: {
        works: "ok",
        fails: "fault",
        absent: "absent",
        off: "unknown",
        unclear: "unknown",
    },
    "large-packets": { pass: "ok", vanish: "fault", unclear: "unknown" },
    udp: {
        passes: "ok",
        blocked: "fault",
        "no-reply": "unknown",
        "no-webrtc": "unknown",
        off: "unknown",
        unclear: "unknown",
    },
} as const;

export type CheckName = keyof typeof CHECK_OUTCOMES;
export const CHECK_NAMES = Object.keys(CHECK_OUTCOMES) as CheckName[];
export type CheckOutcome<Name extends CheckName> =
    keyof (typeof CHECK_OUTCOMES)[Name];
export type CheckResult = "ok" | "fault" | "absent" | "unknown";

export type CheckLine = {
    [Name in CheckName]: {
        readonly check: Name;
        readonly outcome: CheckOutcome<Name>;
        readonly timeMs?: number;
        /** What the page said first at the time. Only the line of the connection has it. */
        readonly headline?: string;
    };
}[CheckName];

/** It ends when its last line is known. */
export interface CheckUp extends Span {
    readonly id: string;
    readonly lines: readonly CheckLine[];
    readonly network?: string;
}

/** A line that is not known by then is unclear. */
export const CHECK_UP_MS = 19_000;

export function resultOf({
    check,
    outcome,
}: CheckLine): CheckResult | undefined {
    return (CHECK_OUTCOMES[check] as Record<string, CheckResult>)[outcome];
}
