// Which network a stored record belongs to. Formats 1 and 2 did not say, but format 2
// logged changes of the public address, and those tell for the time around them.
import type { AddressChange } from "../../model/address-change";
import {
    areRelated,
    EARLIER_NETWORK,
    rootOf,
    UNKNOWN_NETWORK,
    type Network,
} from "../../model/network";
import { HOUR_MS } from "../../model/span";
import { networkName } from "../../wording/networks";
import { BUCKET_MS, floorTo, type Digest } from "../store/records";
import { keepBuckets } from "./leave-out";

/** Nothing says how long an address had been in use before its first change. */
const BEFORE_FIRST_CHANGE_MS = HOUR_MS;

export class NetworkMap {
    /** Those that are stored, and one for each group of older addresses that fits none of them. */
    readonly networks: Network[];
    private readonly steps: { timeMs: number; id: string }[] = [];

    constructor(stored: readonly Network[], changes: readonly AddressChange[]) {
        this.networks = [...stored];
        for (const {
            startMs,
            endMs,
            from,
            steps,
            count,
            sameNetwork,
        } of changes) {
            if (sameNetwork !== undefined) break;
            if (this.steps.length === 0)
                this.step(startMs - BEFORE_FIRST_CHANGE_MS, from);
            for (const { timeMs, address } of steps) this.step(timeMs, address);
            // Only the first changes of a record were kept.
            if (count > steps.length)
                this.steps.push({
                    timeMs: Math.min(
                        endMs,
                        (steps.at(-1)?.timeMs ?? endMs) + 1,
                    ),
                    id: EARLIER_NETWORK,
                });
        }
    }

    private step(timeMs: number, address: string): void {
        const known =
            this.networks.find(({ addresses }) =>
                addresses.includes(address),
            ) ??
            this.networks.find(({ addresses }) =>
                addresses.some((one) => areRelated(one, address)),
            );
        const network = known ?? {
            id: `network-at-${timeMs}`,
            addresses: [address],
            seenMs: timeMs,
            tests: [],
        };
        if (!known) this.networks.push(network);
        this.steps.push({ timeMs, id: network.id });
    }

    /** The id of the network that it is counted with, after any merging. */
    idOf(network: string | undefined, timeMs: number): string {
        const id =
            network ??
            this.steps.findLast((step) => step.timeMs <= timeMs)?.id ??
            EARLIER_NETWORK;
        return (
            rootOf(this.networks, id)?.id ??
            (id === EARLIER_NETWORK ? id : UNKNOWN_NETWORK)
        );
    }

    /** A change is noticed only after it has happened, so the samples of its five minutes go with the new address. */
    idOfBucket(network: string | undefined, timeMs: number): string {
        return this.idOf(network, floorTo(timeMs, BUCKET_MS) + BUCKET_MS - 1);
    }

    nameOfBucket(network: string | undefined, timeMs: number): string {
        return networkName(this.networks, this.idOfBucket(network, timeMs));
    }

    nameOf(network: string | undefined, timeMs: number): string {
        return networkName(this.networks, this.idOf(network, timeMs));
    }

    /** Without the buckets of other networks. Null if none is left. */
    digestOn(id: string, digest: Digest): Digest | null {
        const kept = [...digest.rounds].map(
            (count, bucket) =>
                count > 0 &&
                this.idOfBucket(
                    digest.network,
                    digest.startMs + bucket * BUCKET_MS,
                ) === id,
        );
        if (!kept.includes(true)) return null;
        return digest.network === undefined
            ? keepBuckets(digest, kept)
            : digest;
    }
}
