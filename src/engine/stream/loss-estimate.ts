import { CONFIG } from "../../model/config";
import type { Line } from "./line-state";
import {
    learnBackground,
    lossPercent,
    tallyOf,
    type LossTally,
} from "../detectors/loss";
import type { Trial } from "./loss-trials";
import type { SharedPath } from "./shared-path";

/** An estimate needs this many hosts, and this many probes in five minutes. */
const ESTIMATE_NEEDS = { hosts: 6, probes: 900 };

/** Lighter loss is noticed at its unluckiest, so a figure from then on would be too high. */
const OWN_WINDOW_SHARE = 0.04;

/** Keeps the figure for the last five minutes, or for heavy loss since it began. */
export function estimateLoss(
    line: Line,
    path: SharedPath,
    trials: readonly Trial[],
): LossTally | null {
    const { background, impairment, talliedUntilMs } = line;
    const between = (fromMs: number, toMs: number): LossTally =>
        tallyOf(
            trials.filter(
                ({ reading: { probe } }) =>
                    probe.sentMs >= fromMs && probe.sentMs < toMs,
            ),
            background,
        );
    // By then each probe has ended, and its host's next one has been judged.
    const finalMs = Math.max(
        talliedUntilMs,
        path.horizonMs - 2 * path.intervalMs - 2000,
    );
    line.talliedUntilMs = finalMs;
    const possible =
        path.hosts.length >= ESTIMATE_NEEDS.hosts &&
        CONFIG.windowMs / path.stepMs >= ESTIMATE_NEEDS.probes &&
        (!impairment || impairment.symptom === "lossy");
    const tally = between(talliedUntilMs, finalMs);
    if (!impairment) line.background = learnBackground(background, tally);
    const fault =
        impairment &&
        between(impairment.sinceMs, Math.min(impairment.untilMs, finalMs));
    const heavy = fault && fault.lost >= OWN_WINDOW_SHARE * fault.trials;
    const shown = heavy
        ? fault
        : between(path.nowMs - CONFIG.windowMs, finalMs);
    line.lossPercent = possible ? lossPercent(shown) : null;
    return possible ? tally : null;
}
