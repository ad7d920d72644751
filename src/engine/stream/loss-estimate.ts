import { CONFIG } from "../../model/config";
import type { Fault } from "../../model/fault";
import { lossPercent, type LossTally } from "../../model/figures/loss-tally";
import type { RatedStream, SettledStream, Trial } from "../types";
import { isNear, lostIn, lostShare, withoutBlindHosts } from "./loss-trials";
import { isLate, openImpairments } from "./reading";

/** An estimate needs this many hosts, and this many probes in five minutes. */
const ESTIMATE_NEEDS = { hosts: 6, probes: 900 };

/** Near hosts that show under this share of the loss are hiding theirs. */
const HIDDEN_SHARE = 0.7;

/** The most slow answers that are believed to look like a retransmission. */
const MAX_BACKGROUND = 0.01;
/** The background is learned over about this many trials: half an hour by default. */
const BACKGROUND_TRIALS = 15_000;
/** A trial is final two rounds and this much later, when its host's next probe has been judged. */
const FINAL_AFTER_MS = 2000;

/**
 * Probes that lost two packets are no trials, so the loss is the ratio of those
 * that lost one to those that lost none.
 */
function tallyOf(trials: readonly Trial[], background: number): LossTally {
    const lost = lostIn(trials);
    const count = trials.length - lost.filter(isLate).length;
    return { trials: count, lost: lost.length - background * count };
}

const canEstimate = ({ hosts, stepMs }: SettledStream): boolean =>
    hosts.length >= ESTIMATE_NEEDS.hosts &&
    CONFIG.windowMs / stepMs >= ESTIMATE_NEEDS.probes;

/** The loss in the trials of one fault. */
export function lossFigure(
    all: readonly Trial[],
    { line, path }: RatedStream,
): Omit<Fault<"loss">["evidence"], "watched"> {
    const trials = withoutBlindHosts(all, path);
    const ofNear = trials.filter(({ reading }) => isNear(reading.host));
    const percent = lossPercent(tallyOf(trials, line.background));
    return {
        percent: canEstimate(path) ? percent : null,
        atLeast: lostShare(ofNear) < HIDDEN_SHARE * lostShare(trials),
    };
}

/** Keeps the figure for the last five minutes, or that of a loss that goes on. Returns the trials that have become final. */
export function estimateLoss(stream: RatedStream): LossTally | null {
    const { line, path, horizonMs, intervalMs, nowMs } = stream;
    const { background, talliedUntilMs } = line;
    const trials = withoutBlindHosts(stream.trials, path);
    const [impairment] = openImpairments(line);
    const judgedMs = horizonMs - 2 * intervalMs - FINAL_AFTER_MS;
    const finalMs = (line.talliedUntilMs = Math.max(talliedUntilMs, judgedMs));
    const since = (fromMs: number): LossTally => {
        const isIn = ({ reading: { sentMs } }: Trial): boolean =>
            sentMs >= fromMs && sentMs < finalMs;
        return tallyOf(trials.filter(isIn), background);
    };

    const tally = since(talliedUntilMs);
    const learned = background + tally.lost / BACKGROUND_TRIALS;
    if (!impairment) line.background = Math.min(MAX_BACKGROUND, learned);
    const lossy = impairment?.kind === "loss";
    const possible = canEstimate(path) && (!impairment || lossy);
    const lately = possible
        ? lossPercent(since(nowMs - CONFIG.windowMs))
        : null;
    line.lossPercent = lossy ? impairment.evidence.percent : lately;
    return possible ? tally : null;
}
