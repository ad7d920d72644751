import { addressSpaceOf } from "../../model/address-space";
import { familyOf } from "../../model/operator";
import { isInternet, type Series, type Target } from "../../model/target";
import { isMixedContent } from "./mixed-content";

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
export function mixedContentOptions(url: string): object {
    return isMixedContent(url, location.href) && !familyOf(url)
        ? { targetAddressSpace: "local" }
        : {};
}

export const localFetchOptions = (target: Target): object =>
    isLocal(target) ? mixedContentOptions(target.url) : {};
