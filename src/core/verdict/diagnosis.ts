import { findBroadTrouble } from "../line/broad-trouble";
import type { Timing } from "../config";
import { gatherEvidence, type Evidence, type Trouble } from "../line/evidence";
import type { HostState } from "../host-state";
import {
    SAME_INCIDENT_MS,
    SYMPTOMS,
    type Symptom,
} from "../incidents/incident";
import type { Round } from "../sample";
import { findServiceTrouble, type ServiceTrouble } from "./service-trouble";
import { isInternet, type Role } from "../target";
import { isUndecided, type Verdict, type Witnesses } from "./verdict";
import { connectionVerdict, serviceVerdict } from "./verdict-text";
import { testify, wasAnswering } from "./witness";

/** One spell of broad trouble, which can outlast the samples in memory. */
interface Episode {
    readonly witnessIds: readonly string[];
    readonly symptom: Symptom;
    /** When this symptom began. */
    readonly sinceMs: number;
    readonly untilMs: number;
}

/** What one round's diagnosis must know from those before it. */
export interface Diagnosis {
    readonly verdict: Verdict | null;
    readonly measuringSinceMs: number;
    readonly lastDownMs: number;
    readonly episode: Episode | null;
    /** Every host has failed since then, too briefly for a verdict. */
    readonly blackoutSinceMs: number | null;
    /** Some systems call themselves offline while the internet works. */
    readonly offlineIsTrue: boolean;
}

export interface Findings {
    readonly evidence: Evidence;
    readonly connection: {
        readonly trouble: Trouble;
        readonly verdict: Verdict;
        readonly brief: boolean;
    } | null;
    readonly services: readonly ServiceTrouble[];
}

/** How long a cause may stay unnamed while the witnesses make up their minds. */
const PATIENCE_MS: Record<Symptom, number> = {
    down: 6000,
    lossy: 26_000,
    slow: 26_000,
};

export function startDiagnosis(measuringSinceMs: number): Diagnosis {
    return {
        verdict: null,
        measuringSinceMs,
        lastDownMs: -Infinity,
        episode: null,
        blackoutSinceMs: null,
        offlineIsTrue: true,
    };
}

/** The verdict, as a pure function of the samples and of the last diagnosis. */
export function diagnose(
    previous: Diagnosis,
    hosts: readonly HostState[],
    timing: Timing,
    round: Round,
): [Diagnosis, Findings] {
    const { timeMs, intervalMs } = round;
    const internet = hosts.filter(({ target }) => isInternet(target));
    const evidence = gatherEvidence(
        internet,
        timing,
        timeMs,
        previous.measuringSinceMs,
    );
    const answering = evidence.hosts.some(({ streak }) => streak === 0);
    const offlineIsTrue = answering ? round.online : previous.offlineIsTrue;
    const offline = !round.online && offlineIsTrue && !answering;
    const held =
        previous.verdict?.cause === "service" ? null : previous.verdict;
    const trouble = findBroadTrouble(
        evidence,
        held?.symptom ?? null,
        previous.lastDownMs,
    );
    const services = findServiceTrouble(evidence).sort(
        (a, b) => SYMPTOMS.indexOf(a.symptom) - SYMPTOMS.indexOf(b.symptom),
    );
    const judge = (found: Trouble, episode: Episode): Verdict =>
        connectionVerdict(
            found,
            evidence,
            hear(hosts, episode, found, intervalMs, offline),
        );
    const next = { ...previous, offlineIsTrue, blackoutSinceMs: null };

    if (trouble) {
        const episode = followEpisode(
            previous.episode,
            trouble,
            hosts,
            intervalMs,
        );
        const verdict = judge(trouble, episode);
        const waiting =
            !held &&
            isUndecided(verdict.witnesses) &&
            trouble.untilMs - episode.sinceMs < PATIENCE_MS[trouble.symptom];
        const lastDownMs =
            trouble.symptom === "down"
                ? timeMs + intervalMs
                : previous.lastDownMs;
        return [
            { ...next, episode, lastDownMs, verdict: waiting ? null : verdict },
            {
                evidence,
                services,
                connection: { trouble, verdict, brief: false },
            },
        ];
    }

    const blackout = !answering && evidence.hosts.length > 1;
    const [worst, ...rest] = services;
    const verdict = worst ? serviceVerdict([worst, ...rest], evidence) : null;
    let connection: Findings["connection"] = null;
    if (!blackout && previous.blackoutSinceMs !== null) {
        const drop: Trouble = {
            symptom: "down",
            hosts: evidence.hosts,
            sinceMs: previous.blackoutSinceMs,
            untilMs: timeMs,
            size: 1,
        };
        connection = {
            trouble: drop,
            verdict: judge(drop, followEpisode(null, drop, hosts, intervalMs)),
            brief: true,
        };
    }
    const blackoutSinceMs =
        blackout && !evidence.noneReached
            ? (previous.blackoutSinceMs ?? timeMs)
            : null;
    return [
        { ...next, verdict, blackoutSinceMs },
        { evidence, services, connection },
    ];
}

function followEpisode(
    episode: Episode | null,
    trouble: Trouble,
    hosts: readonly HostState[],
    intervalMs: number,
): Episode {
    const { symptom, sinceMs, untilMs } = trouble;
    const continued =
        episode && sinceMs - episode.untilMs <= SAME_INCIDENT_MS
            ? episode
            : null;
    if (continued?.symptom === symptom && sinceMs <= continued.untilMs)
        return { ...continued, untilMs };
    const witnessIds = hosts
        .filter(
            (host) =>
                !isInternet(host.target) &&
                wasAnswering(host, sinceMs, intervalMs),
        )
        .map(({ target }) => target.id);
    return { witnessIds, symptom, sinceMs, untilMs };
}

function hear(
    hosts: readonly HostState[],
    episode: Episode,
    trouble: Trouble,
    intervalMs: number,
    offline: boolean,
): Witnesses {
    const sinceMs = Math.max(
        episode.sinceMs,
        trouble.untilMs - 60 * intervalMs,
    );
    const of = (role: Role): Witnesses["gateway"] => {
        const witness = hosts.find(
            ({ target }) =>
                target.role === role && episode.witnessIds.includes(target.id),
        );
        return testify(witness, trouble, sinceMs, intervalMs);
    };
    return { gateway: of("gateway"), modem: of("modem"), offline };
}
