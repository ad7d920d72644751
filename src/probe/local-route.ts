import { addressSpaceOf } from "../core/address-space";
import { isInternet, type Target } from "../core/target";

/** Whether this is a plain-HTTP local target of an HTTPS page. */
export function needsPage(target: Target): boolean {
    const { url } = target;
    if (location.protocol !== "https:" || !url.startsWith("http:"))
        return false;
    return (
        !isInternet(target) ||
        addressSpaceOf(new URL(url).hostname) !== "public"
    );
}

/**
 * Chromium lets a plain-HTTP name through once it is declared to be local.
 * An IP address speaks for itself.
 */
export function localFetchOptions(target: Target): object {
    const { hostname } = new URL(target.url);
    const evident =
        /^\[|^[\d.]+$/.test(hostname) ||
        addressSpaceOf(hostname) === "loopback";
    return needsPage(target) && !evident ? { targetAddressSpace: "local" } : {};
}
