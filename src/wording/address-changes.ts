import { addressesOf, type AddressChange } from "../model/address-change";
import { countOf, listNames } from "./format";

export function addressChangeTitle({ count }: AddressChange): string {
    return `Public address changed${count > 1 ? ` ${countOf(count, "time")}` : ""}`;
}

export function addressChangeText(change: AddressChange): string {
    const addresses = addressesOf(change);
    return change.count > 1
        ? `It has been ${listNames(addresses)}.`
        : `From ${addresses.join(" to ")}. ${change.sameNetwork ? "It is taken to be the same network." : "It is taken to be another network, with baselines of its own."}`;
}
