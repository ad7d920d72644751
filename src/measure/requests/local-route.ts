import { addressSpaceOf } from "../../model/address-space";
import { isInternet, type Series, type Target } from "../../model/target";

/** By its role or by its address. */
export function isLocal(target: Series): boolean {
    return (
        !isInternet(target) ||
        addressSpaceOf(new URL(target.url).hostname) !== "public"
    );
}

/**
 * Chromium lets an HTTPS page fetch a plain-HTTP name once it is declared to be
 * local. An IP address speaks for itself.
 */
export function localFetchOptions(target: Target): object {
    const { protocol, hostname } = new URL(target.url);
    const evident =
        /^\[|^[\d.]+$/.test(hostname) ||
        addressSpaceOf(hostname) === "loopback";
    const mixed = location.protocol === "https:" && protocol === "http:";
    return mixed && isLocal(target) && !evident
        ? { targetAddressSpace: "local" }
        : {};
}
