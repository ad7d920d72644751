import { isLineVerdict, type Testimony } from "../model/fault";
import { failed } from "../model/sample";
import { shifted } from "../model/span";
import {
    currentSample,
    type Phase,
    type Situation,
    type Status,
} from "../model/status";
import { isInternet, type Role } from "../model/target";
import { publishPeriod } from "./incidents/degraded-period";
import { publish } from "./incidents/incident-state";
import { wallTime, type AppState } from "./state/app-state";
import { mostlyUnreached } from "./state/health";
import { usualMs } from "./stream/baseline";
import type { LineState } from "./stream/line-state";

/** A slowdown this long may be how the line is from now on. */
const LASTING_MS = 60_000;

const DNS_TESTIMONY = {
    unknown: "absent",
    fine: "fine",
    doubted: "unsure",
    down: "suffering",
} as const;

/** A list keeps its identity from `before` while it has no news. */
export function statusOf(state: AppState, before: Status | null): Status {
    const { clock, line, diagnosis, health } = state;
    const verdict = diagnosis?.verdict ?? null;
    const setBackMs = clock?.setBackMs ?? 0;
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
        hosts: state.hosts.map(({ target, current, reached, wellForMs }) => ({
            target,
            current,
            reached,
            wellForMs,
        })),
        rounds: state.rounds,
        lastRound: state.lastRound,
        probes: state.recentProbes,
        health: health.level,
        wellForMs: state.wellForMs,
        situation: situationOf(state, phase),
        phase,
        verdict: verdict && shifted(verdict, -setBackMs),
        mayBeNormal:
            isLineVerdict(verdict) &&
            verdict?.symptom === "slow" &&
            (diagnosis?.atMs ?? 0) -
                (diagnosis?.impairment?.startMs ?? Infinity) >
                LASTING_MS,
        hops: hopsOf(state, nowMs),
        lossPercent: line?.lossPercent ?? null,
        incidents: sameIncidents ? before.incidents : incidents,
        addressChanges: state.addressChanges,
        loadTests: state.loadTests,
        degraded:
            state.degraded &&
            publishPeriod(state.degraded, state.log, setBackMs),
        publicAddress: state.publicAddress?.address ?? null,
        knownNetworks: state.networks.known,
        baselinesSinceMs: state.networks.learnedMs,
        networkRecognised: state.networks.recognised,
        wishes: {
            quickRouter:
                loadTest?.running ?? diagnosis?.quickRouter.on ?? false,
            quickHosts: loadTest?.running ?? false,
        },
    };
}

function phaseOf(line: LineState | null): Phase {
    if (!line) return "up";
    if (line.search.openSinceMs !== null) return "cut";
    return line.drops.length > 0 ? "recovering" : "up";
}

/** It is made from the health and the verdict together, so that the page cannot set one against the other. */
function situationOf(
    { diagnosis, paused, busy, health, hosts, plan }: AppState,
    phase: Phase,
): Situation {
    if (diagnosis?.verdict) return "fault";
    if (paused) return "paused";
    if (busy) return "busy";
    const internet = hosts.filter(({ target }) => isInternet(target));
    if (internet.length === 0) return "no-hosts";
    if (health.level === "unknown" || hosts.every(({ current }) => !current))
        return "starting";
    if (health.level === "healthy") return "calm";
    if (health.badRounds === 0 || phase === "recovering") return "recovering";

    const failing = internet.filter(
        ({ current }) => current && failed(current),
    );
    if (
        mostlyUnreached(internet.map(({ current }) => current)) &&
        internet.some(({ reached }) => reached)
    )
        return "unreached";
    const tooFar = failing.filter(
        ({ learner }) => (usualMs(learner) ?? 0) > plan.timeoutMs,
    );
    return tooFar.length * 2 > failing.length ? "over-timeout" : "failing";
}

function hopsOf(
    { diagnosis, line, hosts }: AppState,
    nowMs: number,
): Status["hops"] {
    if (!diagnosis || !line) return null;
    const { verdict } = diagnosis;
    const dns = DNS_TESTIMONY[line.names.status];
    if (verdict && verdict.cause !== "service" && verdict.cause !== "dns") {
        const { gateway, modem } = verdict.witnesses;
        return { gateway, modem, internet: "suffering", dns };
    }
    const seen = (role: Role): Testimony =>
        hosts.some(
            (host) =>
                host.target.role === role &&
                currentSample(host, nowMs)?.status === "ok",
        )
            ? "fine"
            : "absent";
    return {
        gateway: seen("gateway"),
        modem: seen("modem"),
        internet: seen("internet"),
        dns,
    };
}
