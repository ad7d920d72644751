import {
    EARLIER_NETWORK,
    rootOf,
    type Network,
    type Provider,
} from "../model/network";

/** A name goes into exports and metrics, so it never holds an address. */
const ownName = ({ name, provider }: Network): string =>
    name ?? provider?.name ?? "Unnamed network";

/** Networks that would have the same name are numbered, in the order in which they were first seen. */
export function networkName(networks: readonly Network[], id: string): string {
    const network = rootOf(networks, id);
    if (!network)
        return id === EARLIER_NETWORK
            ? "Before networks were told apart"
            : "Not identified";
    const name = ownName(network);
    const older = networks.filter(
        (other) =>
            !other.mergedInto &&
            other.id < network.id &&
            ownName(other) === name,
    );
    return older.length > 0 ? `${name} (${older.length + 1})` : name;
}

export const providerText = ({ name, asn }: Provider): string =>
    name === `AS${asn}` ? name : `${name} (AS${asn})`;
