import type { Verdict } from "../../model/fault";
import type { LiveIncident } from "../../model/status";
import { spellGapMs } from "../blame/placement";
import {
    extendIncident,
    latestIncident,
    openIncident,
    type IncidentState,
    type Spell,
} from "./incident-state";

/** While one spell goes on, later looks correct its cause. After this long, another cause is another fault. Loss is the slowest to place. */
const SETTLED_MS = { loss: 150_000, other: 90_000 };

/**
 * Slowness, unsteadiness and loss. Spells close together are one incident, unless
 * the witnesses charge them to different parties. That can show well after a spell began.
 */
export function logImpairment(
    log: IncidentState[],
    verdict: Verdict,
): IncidentState {
    let logged = rejoined(log, latestIncident(log, verdict), verdict);
    followSpell(logged, verdict);
    const { settled } = logged;
    if (settled && contradicts(verdict, settled.incident)) {
        Object.assign(logged, settled);
        logged.settled = logged.spell = logged.splitFrom = undefined;
        const startMs = Math.max(verdict.startMs, settled.incident.endMs);
        const splitFrom = logged;
        logged = openIncident(log, { ...verdict, startMs });
        logged.splitFrom = splitFrom;
        followSpell(logged, verdict);
    }
    // A witness has taken back what it said of this loss, before that had settled.
    const { lossy } = logged.symptoms;
    const open = verdict.undecided && !logged.settled;
    if (lossy && open && verdict.kind === "loss")
        logged.symptoms.lossy = { ...lossy, verdict };
    extendIncident(logged, verdict, false);
    if (verdict.kind !== "loss") return logged;
    // Where loss ends shows only afterwards.
    const endMs = Math.max(logged.incident.startMs, verdict.endMs);
    const lossPercent = verdict.evidence.percent;
    const figure = lossPercent === null ? {} : { lossPercent };
    logged.incident = { ...logged.incident, endMs, ...figure };
    return logged;
}

/** A spell that was split off goes back, if it turns out to be the same party's after all. */
function rejoined(
    log: IncidentState[],
    logged: IncidentState,
    verdict: Verdict,
): IncidentState {
    const { splitFrom: first, settled, incident } = logged;
    if (!first || settled || verdict.cause === "connection") return logged;
    if (!log.includes(first) || contradicts(verdict, first.incident))
        return logged;
    log.splice(log.indexOf(logged), 1);
    const replaces = [...(first.incident.replaces ?? []), incident.id];
    first.incident = { ...first.incident, replaces };
    return first;
}

/** Keeps the incident as it stands whenever its cause is past correcting. */
function followSpell(logged: IncidentState, verdict: Verdict): void {
    const { spell, incident, symptoms, names, gap } = logged;
    const next = !spell || isNextSpell(verdict, spell);
    const sameCause = !next && verdict.cause === spell.last.cause;
    if (
        spell &&
        spell.last.cause === incident.verdict &&
        incident.verdict !== "connection" &&
        (next ||
            spell.last.endMs - spell.causeSinceMs >=
                SETTLED_MS[verdict.kind === "loss" ? "loss" : "other"])
    )
        logged.settled = {
            incident,
            gap,
            symptoms: { ...symptoms },
            names: new Map(names),
        };
    logged.spell = {
        startMs: next ? verdict.startMs : spell.startMs,
        causeSinceMs: sameCause ? spell.causeSinceMs : verdict.endMs,
        last: verdict,
    };
}

/** A verdict that covers most of the same time is a second opinion on the same spell. */
const isNextSpell = (verdict: Verdict, { startMs, last }: Spell): boolean =>
    verdict.startMs > last.endMs + spellGapMs(verdict) ||
    (verdict.symptom !== last.symptom &&
        verdict.startMs > (startMs + last.endMs) / 2);

function contradicts(found: Verdict, logged: LiveIncident): boolean {
    if (found.cause === "connection") return false;
    const places = [found.place, logged.place];
    // With no word from the modem, its faults look like the provider's.
    if (places.includes("beyond-router"))
        return ![found.cause, logged.verdict].every(
            (cause) => cause === "isp" || cause === "modem",
        );
    return found.cause !== logged.verdict || found.place !== logged.place;
}
