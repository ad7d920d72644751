// DNS is down when open connections answer, and new ones fail.
import type { Check } from "../../model/measurement";
import type { Span } from "../../model/span";
import { countOf } from "../figures";
import type { LineState, NameService, Stream } from "../types";
import { lastDropMs } from "./line-state";
import { isAnswered, sentBetween } from "./reading";

export const UNKNOWN_NAMES: NameService = { status: "unknown", spell: null };

/** More late answers than this, and the line may have failed the check. */
const MAX_LATE_SHARE = 0.3;
/** Later than one retransmission makes a near host. */
const VERY_LATE_MS = 250;
/** A check has time for a line that is this much slower, and for round trips of this long. */
const BEARABLE_MS = { delay: 500, trip: 1400 };
/** A check that says no more for this long was called off. */
const DOUBT_MS = 15_000;

export const foundNames = (check: Check): boolean =>
    check.kind === "name" &&
    ["slow", "resolved", "operator-down"].includes(check.outcome);

export function followNames(
    { line, nowMs }: Stream,
    checks: readonly Check[],
    levelMs: number,
): NameService {
    let { names } = line;
    for (const check of checks.filter((one) => one.kind === "name"))
        names = afterCheck(names, check, lineWorked(line, check, levelMs));
    const { status, spell, slow } = names;
    if (slow)
        return { ...names, spell: { startMs: slow.startMs, endMs: nowMs } };
    if (!spell || (status !== "down" && status !== "doubted")) return names;
    return status === "doubted" && nowMs - spell.startMs > DOUBT_MS
        ? UNKNOWN_NAMES
        : { status, spell: { ...spell, endMs: nowMs } };
}

function afterCheck(
    names: NameService,
    check: Check & { kind: "name" },
    lineWorked: boolean,
): NameService {
    const { outcome, startMs, endMs, lookupMs = 0, unsettled } = check;
    if (outcome === "waiting" && (names.slow || names.status === "unclear"))
        return names;
    // A check that the line itself may have slowed says nothing of the resolver's speed.
    if (outcome === "slow" && !lineWorked && names.status !== "down")
        return UNKNOWN_NAMES;
    if (outcome === "slow" && lineWorked) {
        const { startMs: sinceMs = startMs, checks = 0 } = names.slow ?? {};
        const slow = { startMs: sinceMs, checks: checks + 1, lookupMs };
        return { status: "fine", spell: names.spell, slow };
    }
    const found = foundNames(check);
    if (names.status === "down" && names.spell)
        return found
            ? { status: "fine", spell: { ...names.spell, endMs } }
            : names;
    const before = names.status === "doubted" ? null : names.spell;
    if (found) return { status: "fine", spell: before, unsettled };
    const spell = { startMs, endMs };
    if (outcome === "failed" && !lineWorked)
        return { status: "unclear", spell: null };
    if (outcome === "unclear" || !lineWorked) return UNKNOWN_NAMES;
    return { status: outcome === "waiting" ? "doubted" : "down", spell };
}

function lineWorked(
    line: LineState,
    { startMs, endMs }: Span,
    levelMs: number,
): boolean {
    if (lastDropMs(line) > startMs) return false;
    const { readings, lives } = line;
    const answered = sentBetween(readings, startMs, endMs).filter(isAnswered);
    if (answered.length === 0)
        return lives.some((life) => life.endMs > startMs);
    const lateMs = Math.min(levelMs, BEARABLE_MS.delay) + VERY_LATE_MS;
    const late = countOf(
        answered,
        (one) => one.excessMs > lateMs || one.elapsedMs > BEARABLE_MS.trip,
    );
    return late <= MAX_LATE_SHARE * answered.length;
}
