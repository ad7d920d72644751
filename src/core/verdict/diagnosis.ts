import type { HostState } from "../host-state";
import {
    DROPS_THAT_RECUR,
    SAME_INCIDENT_MS,
    SYMPTOMS,
} from "../incidents/incident";
import type { LineNews } from "../line/line";
import type { ProbeBatch } from "../line/probe";
import type { Trouble } from "../line/trouble";
import { followEpisode, isPending, type Episode } from "./episode";
import { nextQuickRouter, RESTED, type QuickRouter } from "./quick-router";
import { findServiceTrouble } from "./service-trouble";
import { serviceVerdict } from "./service-text";
import { blame, isUndecided, type Verdict, type Witnesses } from "./verdict";
import { connectionVerdict, droppingVerdict } from "./verdict-text";

/** What one diagnosis must know from those before it. */
export interface Diagnosis {
    readonly verdict: Verdict | null;
    readonly atMs: number;
    readonly drops: Episode | null;
    /** The best testimony on any of those drops. */
    readonly dropWitnesses: Witnesses | null;
    readonly impairment: Episode | null;
    readonly quickRouter: QuickRouter;
    /** Some systems call themselves offline while the internet works. */
    readonly offlineIsTrue: boolean;
}

export interface Fault {
    readonly trouble: Trouble;
    readonly verdict: Verdict;
}

export interface Findings {
    readonly news: LineNews;
    readonly faults: readonly Fault[];
    /** The line is down, or keeps dropping. */
    readonly dropping: boolean;
    readonly services: readonly Trouble[];
}

export function startDiagnosis(atMs: number): Diagnosis {
    return {
        verdict: null,
        atMs,
        drops: null,
        dropWitnesses: null,
        impairment: null,
        quickRouter: RESTED,
        offlineIsTrue: true,
    };
}

/** Puts a cause to what the line shows. */
export function diagnose(
    previous: Diagnosis,
    hosts: readonly HostState[],
    news: LineNews,
    { nowMs, online, probes }: ProbeBatch,
): [Diagnosis, Findings] {
    const answering = news.stream.hosts.some(({ target }) =>
        probes.some(
            ({ hostId, outcome, sentMs }) =>
                hostId === target.id &&
                outcome === "answered" &&
                sentMs > previous.atMs,
        ),
    );
    const refusing = probes.some(({ outcome }) => outcome !== "answered");
    const offlineIsTrue =
        answering && !refusing ? online : previous.offlineIsTrue;
    const hearing = {
        hosts,
        nowMs,
        bursts: news.bursts,
        offline: !online && offlineIsTrue,
    };
    const faults: Fault[] = [];
    let { drops, dropWitnesses, impairment } = previous;
    const judge = (known: Episode | null, trouble: Trouble): Episode => {
        const episode = followEpisode(known, trouble, hearing);
        // Which incident an outage belongs to depends on its cause.
        if (trouble !== news.outage || !isPending(episode, nowMs))
            faults.push({
                trouble,
                verdict: connectionVerdict(trouble, episode.witnesses, news),
            });
        return episode;
    };
    for (const drop of news.drops) {
        const episode = judge(drops, drop);
        drops = drop.symptom === "down" ? episode : null;
        if (episode.count === 1 || !dropWitnesses || isUndecided(dropWitnesses))
            dropWitnesses = betterOf(
                episode.witnesses,
                episode.count > 1 ? dropWitnesses : null,
            );
    }
    if (drops && news.horizonMs - drops.trouble.untilMs > SAME_INCIDENT_MS)
        drops = null;
    if (news.impairment) impairment = judge(impairment, news.impairment);

    const recurring =
        drops && dropWitnesses && drops.count >= DROPS_THAT_RECUR
            ? droppingVerdict(drops.count, dropWitnesses)
            : null;
    const current = news.outage ? drops : news.impairment && impairment;
    const services = findServiceTrouble(news).sort(
        (a, b) => SYMPTOMS.indexOf(a.symptom) - SYMPTOMS.indexOf(b.symptom),
    );
    const held =
        previous.verdict?.cause === "service" ? null : previous.verdict;
    let verdict = recurring ?? serviceVerdict(services, news.stream);
    if (current && (news.outage || !recurring))
        verdict = isPending(current, nowMs)
            ? held
            : (faults.at(-1)?.verdict ?? null);

    const unplaced = [current?.witnesses, drops && dropWitnesses].some(
        (witnesses) =>
            witnesses?.gateway === "unsure" && isUndecided(witnesses),
    );
    // Loss is placed by odds, so a first finding is checked for a while.
    const rechecked =
        current?.trouble.symptom === "lossy" &&
        nowMs - current.foundMs < 20_000;
    const quickRouter = nextQuickRouter(
        previous.quickRouter,
        {
            wanted: unplaced || rechecked || news.lossSuspected,
            calm: !current && !drops,
        },
        nowMs - previous.atMs,
    );
    return [
        {
            verdict,
            atMs: nowMs,
            drops,
            dropWitnesses,
            impairment,
            quickRouter,
            offlineIsTrue,
        },
        {
            news,
            faults,
            services,
            dropping:
                !!recurring ||
                faults.some(({ trouble }) => trouble === news.outage),
        },
    ];
}

function betterOf(latest: Witnesses, earlier: Witnesses | null): Witnesses {
    return earlier && blame(latest) === "connection" ? earlier : latest;
}
