import { type Cause, isLineVerdict, type Testimony } from "../model/fault";
import { failed } from "../model/sample";
import { shifted, touches } from "../model/span";
import {
    currentSample,
    type HostStatus,
    type Phase,
    type Situation,
    type Status,
} from "../model/status";
import { OUTER_ROUTER, type Role } from "../model/target";
import type { Diagnosis } from "./blame/diagnosis";
import { publishPeriod } from "./incidents/degraded-period";
import { publish } from "./incidents/incident-state";
import { type AppState, wallTime } from "./state/app-state";
import { mostlyUnreached } from "./state/health";
import { unknownAddress } from "./state/identity";
import { isAlive, isWatched } from "./stream/reading";
import type { HostState, LineState } from "./types";

/** A slowdown this long may be how the line is from now on. */
const LASTING_MS = 60_000;

const NOT_THE_LINE: readonly Cause[] = ["service", "dns", "route"];

const DNS_TESTIMONY = {
    unknown: "absent",
    fine: "fine",
    doubted: "unsure",
    unclear: "absent",
    down: "suffering",
} as const;

/** A list keeps its identity from `before` while it has no news. */
export function statusOf(state: AppState, before: Status | null): Status {
    const { clock, line, diagnosis, health } = state;
    const setBackMs = clock?.setBackMs ?? 0;
    const verdicts =
        diagnosis?.verdicts.map((one) => shifted(one, -setBackMs)) ?? [];
    const nowMs = wallTime(state, clock?.nowMs ?? 0);
    const incidents = state.log.map((logged) => publish(logged, setBackMs));
    const sameIncidents =
        before?.incidents.length === incidents.length &&
        incidents.every(
            (incident, index) => incident === before.incidents[index],
        );
    const loadTest = state.loadTests.find(({ endMs }) => endMs > nowMs);
    const phase = phaseOf(line);
    return {
        plan: state.plan,
        clock,
        paused: state.paused,
        busy: state.busy,
        hosts: state.hosts.filter(isShown).map(hostStatus),
        rounds: state.rounds,
        lastRound: state.lastRound,
        probes: state.recentProbes,
        health: health.level,
        wellForMs: state.wellForMs,
        situation: situationOf(state, phase),
        phase,
        verdict: verdicts[0] ?? null,
        verdicts,
        mayBeNormal: mayBeNormal(diagnosis),
        hops: hopsOf(state, nowMs),
        lossPercent: line?.lossPercent ?? null,
        incidents: sameIncidents ? before.incidents : incidents,
        addressChanges: state.addressChanges,
        routeChanges: state.routeChanges,
        loadTests: state.loadTests,
        checkUps: state.checkUps,
        degraded:
            state.degraded &&
            publishPeriod(state.degraded, state.log, setBackMs),
        publicAddress: state.publicAddress?.address ?? null,
        networks: state.identity.networks,
        networkId: state.identity.currentId,
        knownNetworks: state.networks.known,
        baselinesSinceMs: state.networks.learnedMs,
        networkRecognised: state.networks.recognised,
        wishes: {
            quickRouter:
                loadTest?.running ?? diagnosis?.quickRouter.on ?? false,
            quickHosts: loadTest?.running ?? false,
            address:
                !!line &&
                (state.wantsAddress ||
                    (!!state.publicAddress &&
                        !state.networks.address &&
                        !state.addressChange)),
            provider: unknownAddress(state),
        },
    };
}

function mayBeNormal(diagnosis: Diagnosis | null): boolean {
    const { verdicts: [verdict] = [], atMs = 0, placements } = diagnosis ?? {};
    if (verdict?.kind === "interception")
        return atMs - verdict.startMs > LASTING_MS;
    return (
        isLineVerdict(verdict) &&
        verdict?.cause !== "dns" &&
        (verdict?.symptom === "slow" || verdict?.kind === "jitter") &&
        atMs - (placements?.[verdict.symptom] ?? verdict).startMs > LASTING_MS
    );
}

const isShown = ({ target }: HostState): boolean =>
    target.url !== "" || target.id !== OUTER_ROUTER.id;

function hostStatus(host: HostState): HostStatus {
    const { target, current, reached, wellForMs, refusals, blocked } = host;
    const life = isAlive(host) ? "alive" : "silent";
    return {
        target,
        current,
        reached,
        wellForMs,
        blocked,
        refusals: refusals === "life" ? life : refusals,
    };
}

function phaseOf(line: LineState | null): Phase {
    if (!line) return "up";
    if (line.cutSinceMs !== null) return "cut";
    return line.drops.length + line.recoveries.length > 0 ? "recovering" : "up";
}

/** It is made from the health and the verdict together, so that the page cannot set one against the other. */
function situationOf(state: AppState, phase: Phase): Situation {
    const { diagnosis, paused, stalled, busy, health } = state;
    const { hosts, plan, log, degraded } = state;
    if (diagnosis?.verdicts[0]) return "fault";
    if (paused) return "paused";
    if (stalled) return "stalled";
    if (busy) return "busy";
    const internet = hosts.filter(isWatched);
    if (internet.length === 0) return "no-hosts";
    if (health.level === "unknown" || hosts.every(({ current }) => !current))
        return "starting";
    if (health.level === "healthy") return "calm";
    const afterFault = log.some(
        ({ incident }) => !degraded || touches(incident, degraded),
    );
    if (afterFault && (health.badRounds === 0 || phase === "recovering"))
        return "recovering";

    const failing = internet.filter(
        ({ current }) => current && failed(current),
    );
    if (
        mostlyUnreached(internet.map(({ current }) => current)) &&
        internet.some(({ reached }) => reached)
    )
        return "unreached";
    const tooFar = failing.filter(
        ({ baseline }) => (baseline?.medianMs ?? 0) > plan.timeoutMs,
    );
    return tooFar.length * 2 > failing.length ? "over-timeout" : "failing";
}

function hopsOf(
    { diagnosis, line, hosts }: AppState,
    nowMs: number,
): Status["hops"] {
    if (!diagnosis || !line) return null;
    const { verdicts } = diagnosis;
    const dns = verdicts.some(({ cause }) => cause === "dns")
        ? "suffering"
        : line.names.slow
          ? "unsure"
          : DNS_TESTIMONY[line.names.status];
    const placed = verdicts.find(
        ({ finding, cause, kind }) =>
            !finding &&
            !NOT_THE_LINE.includes(cause) &&
            kind !== "interface-changes",
    );
    if (placed) {
        const { gateway, modem } = placed.witnesses;
        return { gateway, modem, internet: "suffering", dns };
    }
    const seen = (role: Role): Testimony =>
        hosts.some(
            (host) =>
                host.target.role === role &&
                (host.refusals === "life"
                    ? isAlive(host)
                    : currentSample(host, nowMs)?.status === "ok"),
        )
            ? "fine"
            : "absent";
    return {
        gateway: seen("gateway"),
        modem: seen("modem"),
        internet: verdicts.some(
            ({ finding, cause }) => finding ?? cause === "route",
        )
            ? "suffering"
            : seen("internet"),
        dns,
    };
}
