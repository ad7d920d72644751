// Whether some hosts lose packets and the rest none, or the line loses them for all.
import { logLikelihood } from "../../model/figures/statistics";
import { mostOf, sumOf } from "../figures";

/** The shares of hosts that may be hit, and of their round trips. */
const SHARES = {
    hosts: { few: 0.2, some: 0.45 },
    loss: { light: 0.05, fair: 0.09, heavy: 0.15, severe: 0.28 },
};
/** Beside the line's loss: the share of hosts with trouble of their own, how much, and the share of near ones whose loss QUIC may hide. */
const ON_THE_LINE = {
    erratic: 0.08,
    erraticLoss: 0.12,
    blind: { some: 0.4, most: 0.9 },
};
/** The line's loss is tried at these multiples of the hosts' mean, and is at least this much. */
const LINE_LOSS = {
    factors: { half: 0.5, less: 0.75, same: 1, more: 1.4, hidden: 2.5 },
    least: 0.012,
};

export interface LossCount {
    readonly trials: number;
    readonly lost: number;
    /** How often it seems to lose one on a sound path. */
    readonly chance: number;
    /** A retransmission would show above the noise, even over QUIC. */
    readonly sighted: boolean;
}

export interface Split {
    /** How much better that explains the counts than the line's loss does, as a logarithm. */
    readonly odds: number;
    /** The same against no loss at all. */
    readonly oddsAgainstCalm: number;
    /** The same for one host's being hit. */
    readonly oddsOf: (count: LossCount) => number;
}

export function splitOdds(counts: readonly LossCount[]): Split {
    const ratio = ({ lost, trials, chance }: LossCount, loss: number): number =>
        Math.exp(
            logLikelihood(lost, trials, chance + loss * (1 - chance)) -
                logLikelihood(lost, trials, chance),
        );
    const over = (of: (count: LossCount) => number): number =>
        sumOf(counts, (count) => Math.log(of(count)));

    const trials = sumOf(counts, (count) => count.trials);
    const meanLoss = sumOf(counts, ({ lost }) => lost) / (trials || 1);
    const { erratic, erraticLoss } = ON_THE_LINE;
    const onLine = (loss: number, blindShare: number): number =>
        over((count) => {
            const blind = count.sighted ? 0 : blindShare;
            const worse = erratic * ratio(count, loss + erraticLoss);
            return blind + worse + (1 - blind - erratic) * ratio(count, loss);
        });
    const line = mostOf(Object.values(LINE_LOSS.factors), (factor) => {
        const loss = Math.min(
            1 / 2,
            Math.max(LINE_LOSS.least, factor * meanLoss),
        );
        const blindShares = [0, ...Object.values(ON_THE_LINE.blind)];
        return mostOf(blindShares, (blind) => onLine(loss, blind));
    });
    let best = { odds: -Infinity, loss: 0 };
    for (const loss of Object.values(SHARES.loss))
        for (const share of Object.values(SHARES.hosts)) {
            const odds = over((one) => 1 - share + share * ratio(one, loss));
            if (odds > best.odds) best = { odds, loss };
        }
    return {
        odds: best.odds - line,
        oddsAgainstCalm: best.odds,
        oddsOf: (count) => Math.log(ratio(count, best.loss)),
    };
}
