// What a reading of the public address does to the state.
import { logAddressChange } from "../../model/address-change";
import { endImpairments } from "../incidents/incident-log";
import { noteNewAddress } from "../incidents/outages";
import { leavePath, type LineState } from "../stream/line-state";
import { MAX_RECOVERY_MS } from "../stream/recovery";
import { wallTime, type AppState } from "./app-state";
import { placeNetwork, relearn } from "./known-networks";

export interface PublicAddress {
    readonly address: string;
    readonly readMs: number;
}

/** A change that follows another this soon, with no drop, is a second uplink or a carrier's pool. */
const ALTERNATING_MS = 3_600_000;

/** The address can be read while the connections warm up, before the first probe. */
const WARM_UP_MS = 5000;

export function applyAddress(
    state: AppState,
    line: LineState,
    read: PublicAddress,
): void {
    const { networks, hosts } = state;
    const { address, readMs } = read;
    const before = state.publicAddress;
    state.publicAddress = read;
    const from = before?.address ?? networks.known[0]?.address;
    if (from && from !== address) {
        const sinceMs = before?.readMs ?? readMs;
        const lastChangeMs = state.addressChanges.at(-1)?.endMs ?? -Infinity;
        state.addressChanges = logAddressChange(state.addressChanges, from, {
            timeMs: wallTime(state, readMs),
            address,
        });
        // Learning afresh at every turn would make any lasting slowdown normal.
        const moved =
            lastBreakMs(line) > sinceMs ||
            wallTime(state, readMs) - lastChangeMs > ALTERNATING_MS;
        if (before && moved) {
            relearn(networks, hosts);
            leavePath(line, hosts);
            endImpairments(state.log);
            noteNewAddress(state.log, sinceMs);
        }
    }
    if (!networks.address) placeNetwork(networks, address);
}

/** After a drop or a stop, this may be another path. Until the address tells, baselines are in doubt. */
export function awaitsAddress(
    { publicAddress }: AppState,
    line: LineState,
    nowMs: number,
): boolean {
    const backMs = Math.max(
        line.sinceMs,
        ...line.drops.map(({ endMs }) => endMs),
    );
    return (
        !!publicAddress &&
        publicAddress.readMs < lastBreakMs(line) &&
        nowMs - backMs < MAX_RECOVERY_MS
    );
}

function lastBreakMs({ sinceMs, drops }: LineState): number {
    return Math.max(
        sinceMs - WARM_UP_MS,
        ...drops.map(({ startMs }) => startMs),
    );
}
