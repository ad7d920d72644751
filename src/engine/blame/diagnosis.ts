import type { HostState } from "../state/host-state";
import {
    DROPS_THAT_RECUR,
    SAME_INCIDENT_MS,
    SYMPTOMS,
} from "../../model/incident";
import { down } from "../detectors/drop";
import type { LineNews } from "../stream/line-state";
import type { ProbeBatch } from "../../core/line/probe";
import { sentBetween } from "../stream/reading";
import type { Trouble } from "../../core/line/trouble";
import { followEpisode, isPending, type Episode } from "./placement";
import { nextQuickRouter, RESTED, type QuickRouter } from "./quick-router";
import { findServiceTrouble } from "../../core/verdict/service-trouble";
import { serviceVerdict } from "../../core/verdict/service-text";
import { isUndecided, type Verdict } from "../../core/verdict/verdict";
import { DNS_VERDICT } from "../../core/verdict/barrier-text";
import { connectionVerdict, droppingVerdict } from "../../wording/faults";

/** What one diagnosis must know from those before it. */
export interface Diagnosis {
    readonly verdict: Verdict | null;
    readonly atMs: number;
    readonly drops: Episode | null;
    readonly impairment: Episode | null;
    readonly quickRouter: QuickRouter;
    /** Some systems call themselves offline while the internet works. */
    readonly offline: "no" | "claimed" | "disproved";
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
        impairment: null,
        quickRouter: RESTED,
        offline: "no",
    };
}

/** Puts a cause to what the line shows. While `pathInDoubt`, no new impairment is named. */
export function diagnose(
    previous: Diagnosis,
    hosts: readonly HostState[],
    news: LineNews,
    batch: ProbeBatch,
    pathInDoubt: boolean,
): [Diagnosis, Findings] {
    const { nowMs } = batch;
    const offline = nextOffline(previous, news, batch);
    const hearing = {
        hosts,
        nowMs,
        bursts: news.bursts,
        offline: offline === "claimed",
    };
    const faults: Fault[] = [];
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
    let { drops, impairment } = previous;
    for (const drop of news.drops) drops = judge(drops, drop);
    if (drops && !mayRecur(drops, news)) drops = null;
    const impaired =
        pathInDoubt && previous.verdict?.symptom !== news.impairment?.symptom
            ? null
            : news.impairment;
    if (impaired) impairment = judge(impairment, impaired);

    const recurring =
        drops && drops.count >= DROPS_THAT_RECUR
            ? droppingVerdict(drops.count, drops.best)
            : null;
    const current = news.outage ? drops : impaired && impairment;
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

    if (news.dns && !news.outage) {
        verdict = DNS_VERDICT;
        faults.push({ trouble: down([], news.dns.startMs, nowMs), verdict });
    }

    const quickRouter = nextQuickRouter(
        previous.quickRouter,
        {
            wanted: news.lossSuspected || needsRouter(current, drops, nowMs),
            calm: !current && !drops,
        },
        nowMs - previous.atMs,
    );
    const dropping =
        !!recurring || faults.some(({ trouble }) => trouble === news.outage);
    return [
        { verdict, atMs: nowMs, drops, impairment, quickRouter, offline },
        { news, faults, services, dropping },
    ];
}

/** The claim is false once a probe that was sent under it has been answered. */
function nextOffline(
    { offline, atMs }: Diagnosis,
    { stream }: LineNews,
    { online }: ProbeBatch,
): Diagnosis["offline"] {
    if (online) return "no";
    if (offline === "no") return "claimed";
    const answered = sentBetween(stream.readings, atMs).some(
        ({ probe }) => probe.outcome === "answered",
    );
    return answered ? "disproved" : offline;
}

function mayRecur({ trouble }: Episode, { horizonMs }: LineNews): boolean {
    return (
        trouble.symptom === "down" &&
        horizonMs - trouble.untilMs <= SAME_INCIDENT_MS
    );
}

function needsRouter(
    current: Episode | null,
    drops: Episode | null,
    nowMs: number,
): boolean {
    // Loss is placed by odds, so a first finding is checked for a while.
    if (
        current?.trouble.symptom === "lossy" &&
        nowMs - current.foundMs < 20_000
    )
        return true;
    return [current?.witnesses, drops?.best].some(
        (witnesses) =>
            witnesses?.gateway === "unsure" && isUndecided(witnesses),
    );
}
