// What a reading of the public address does to the state.
import { addressesOf, logAddressChange } from "../../model/address-change";
import { CONFIG } from "../../model/config";
import { QUARTILES } from "../../model/figures/statistics";
import type { Check } from "../../model/measurement";
import { areRelated } from "../../model/network";
import { mostOf, quantileOf } from "../figures";
import { endImpairments } from "../incidents/incident-log";
import { noteNewAddress } from "../incidents/outages";
import { LOSS_BURST_PROBES } from "../stream/bursts";
import { lastDropMs, leavePath } from "../stream/line-state";
import {
    answerMs,
    isAlive,
    isAnswered,
    sentBetween,
    sentMsOf,
} from "../stream/reading";
import { MAX_RECOVERY_MS } from "../stream/recovery";
import type { HostState, LineState, RatedStream, Reading } from "../types";
import { wallTime, type AppState, type PublicAddress } from "./app-state";
import { awaitsProvider, providerOf } from "./identity";
import { leaveNetwork, placeNetwork } from "./known-networks";
import { isQuietChange, isSameNetwork, POOL_MS, STEP } from "./same-network";

/** The address can be read while the connections warm up, before the first probe. */
const WARM_UP_MS = 5000;
/** The line's delay is read from this many answers at least, and after a change from this many rounds, since the first pays for new connections. */
const DELAY_FROM = { answers: 5, rounds: 3 };
/** A delay that began this long ago is named even if the address still has not been read. */
const ADDRESS_WAIT_MS = 9000;

export function applyAddress(
    state: AppState,
    line: LineState,
    { address, endMs: readMs }: Check & { kind: "address" },
): void {
    const { networks, publicAddress: from } = state;
    const to = { address, readMs };
    state.publicAddress = to;
    if (from?.address !== to.address) state.identity.addressSinceMs = to.readMs;
    if (from && from.address !== to.address) {
        settleChange(state, line, Infinity);
        const breakMs = line.drops.find(
            ({ endMs }) => endMs > from.readMs,
        )?.startMs;
        const before = sentBetween(
            line.readings,
            -Infinity,
            breakMs ?? from.readMs,
        )
            .filter((one) => answerMs(one) < (breakMs ?? Infinity))
            .filter(({ rating }) => rating !== "unjudged");
        state.addressChange = {
            from,
            to,
            broken: lastBreakMs(line) > from.readMs,
            beforeMs: delayIn(before.slice(-DELAY_FROM.answers)),
            routerWasSilent: wasSilent(routerOf(state), breakMs),
        };
        noteNewAddress(state.log, from.readMs);
        settleChange(state, line, to.readMs);
    }
    const last =
        state.identity.networks[0]?.addresses[0] ?? networks.known[0]?.address;
    if (!from && last && last !== to.address)
        noteChange(state, last, to, !areRelated(last, to.address));
    if (!networks.address && !state.addressChange)
        placeNetwork(networks, to.address);
}

const routerOf = ({ hosts }: AppState): HostState | undefined =>
    hosts.find(({ target, reached }) => reached && target.role === "gateway");

function wasSilent(host: HostState | undefined, untilMs = -Infinity): boolean {
    const before = sentBetween(host?.readings ?? [], -Infinity, untilMs);
    const last = before.slice(-CONFIG.downStreak);
    return last.length === CONFIG.downStreak && !last.some(isAnswered);
}

function delayIn(answers: readonly Reading[]): number | null {
    return answers.length < DELAY_FROM.answers
        ? null
        : quantileOf(answers, QUARTILES.lower, ({ excessMs }) => excessMs);
}

/** Decides on a pending change, once the probes have shown what the line is like under the new address. */
export function settleChange(
    state: AppState,
    line: LineState,
    nowMs: number,
): void {
    const { addressChange: change, networks, hosts, plan } = state;
    if (!change) return;
    const { from, to } = change;
    const afterMs = delayIn(
        sentBetween(line.readings, to.readMs).filter(
            (reading) => isAnswered(reading) && reading.rating !== "unjudged",
        ),
    );
    const comparable = change.beforeMs !== null;
    const waitMs =
        afterMs === null
            ? MAX_RECOVERY_MS
            : DELAY_FROM.rounds * plan.intervalMs;
    if (
        (comparable && nowMs - to.readMs < waitMs) ||
        awaitsProvider(state, nowMs)
    )
        return;

    state.addressChange = null;
    const pool =
        to.readMs - networks.quietChangeMs < POOL_MS
            ? state.addressChanges.slice(-1).flatMap(addressesOf)
            : [];
    const [before, after] = [from, to].map(({ address }) =>
        providerOf(state.identity, address),
    );
    const router = routerOf(state);
    const step = {
        ...change,
        afterMs,
        sameProvider: before && after ? before.asn === after.asn : null,
        routerGone:
            !!router &&
            !change.routerWasSilent &&
            router.readings.length >= CONFIG.downStreak &&
            !isAlive(router),
    };
    const moved = !isSameNetwork(step, pool);
    if (isQuietChange(step)) networks.quietChangeMs = to.readMs;
    noteChange(state, from.address, to, moved);
    if (moved) {
        // After a long absence or with a new router, that has been done.
        if (state.identity.currentId)
            leaveNetwork(state, change.beforeMs !== null);
        leavePath(line, hosts);
        endImpairments(state.log);
    }
    placeNetwork(networks, to.address);
}

function noteChange(
    state: AppState,
    from: string,
    { address, readMs }: PublicAddress,
    moved: boolean,
): void {
    state.addressChanges = logAddressChange(
        state.addressChanges,
        from,
        { timeMs: wallTime(state, readMs), address },
        moved,
    );
}

/** After a drop or a stop, this may be another path. Until the address tells, baselines are in doubt. */
export function awaitsAddress(
    { publicAddress, addressChange }: AppState,
    line: LineState,
    nowMs: number,
): boolean {
    const backMs = Math.max(line.sinceMs, lastDropMs(line));
    const stale = !!publicAddress && publicAddress.readMs < lastBreakMs(line);
    return !!addressChange || (stale && nowMs - backMs < MAX_RECOVERY_MS);
}

/** A VPN delays every host from one moment to the next, just as a queue does. So the address is read when that happens. */
export function wantsAddress(
    { publicAddress }: AppState,
    { bursts, answers, path, nowMs }: RatedStream,
): boolean {
    // Switched off, it speeds them all up, and the baselines that would then fall are the VPN's.
    const early = answers.slice(
        answers.findLastIndex(({ excessMs }) => excessMs > -STEP.ms) + 1,
    );
    const least = Math.min(
        LOSS_BURST_PROBES,
        DELAY_FROM.answers + path.hosts.length,
    );
    return [bursts.at(-1)?.late ?? [], early].some(
        (run) =>
            run.length >= least &&
            (publicAddress?.readMs ?? Infinity) < sentMsOf(run[0]) &&
            nowMs - sentMsOf(run[least - 1]) < ADDRESS_WAIT_MS,
    );
}

const lastBreakMs = ({ sinceMs, drops }: LineState): number =>
    Math.max(
        sinceMs - WARM_UP_MS,
        mostOf(drops, ({ startMs }) => startMs),
    );
