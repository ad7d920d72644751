// The addresses beside the targets that the page may contact. Links never carry them.
import { isInternet, type Target } from "../../model/target";
import { parseAddress } from "../address";
import { DEFAULT_TARGETS } from "../default-targets";
import { isRecord } from "../lists/json-entries";

const WEB = /^https?:\/\//i;

export const DEFAULT_ENDPOINTS = {
    nameCheckUrl: "https://*.s3.us-west-2.amazonaws.com/",
    addressUrl: "https://1.0.0.1/cdn-cgi/trace",
    loadTest: {
        downloadUrl: "https://speed.cloudflare.com/__down?bytes={bytes}",
        uploadUrl: "https://speed.cloudflare.com/__up",
    },
};

export type EndpointKey = keyof typeof DEFAULT_ENDPOINTS;
/** As config.json gives them: `false` is off, and a missing one is the default. */
export type Endpoints = {
    readonly [Key in EndpointKey]?: (typeof DEFAULT_ENDPOINTS)[Key] | false;
};

export const NO_ENDPOINTS: Endpoints = {
    nameCheckUrl: false,
    addressUrl: false,
    loadTest: false,
};

export const isEndpointKey = (key: string): key is EndpointKey =>
    Object.hasOwn(DEFAULT_ENDPOINTS, key);

/** What is wrong with a value for this key, or null if nothing is. */
export function endpointFault(key: EndpointKey, value: unknown): string | null {
    if (value === false) return null;
    if (key === "loadTest")
        return isRecord(value) &&
            ![value.downloadUrl, value.uploadUrl].some(addressFault)
            ? null
            : "must be false, or hold a downloadUrl and an uploadUrl that start with https:// or http://";
    if (key === "addressUrl" || typeof value !== "string" || !WEB.test(value))
        return addressFault(value);
    return /^https?:\/\/[\w.-]*\*[\w-]*\.[^*]+$/i.test(value)
        ? addressFault(value.replace("*", "x"))
        : "must have one * in its host name, as in https://*.example.org/";
}

export function addressFault(value: unknown): string | null {
    if (typeof value !== "string" || !WEB.test(value))
        return "must be false or an address that starts with https:// or http://";
    const address = parseAddress(value);
    return address.ok ? null : `cannot be used (${address.reason})`;
}

/** Whoever has left the default targets behind gets no default third party either. */
export function endpointsFor(
    given: Endpoints,
    targets: readonly Target[],
): Required<Endpoints> {
    const ids = new Set(targets.map(({ id }) => id));
    const usesDefaults = DEFAULT_TARGETS.some(
        (target) => isInternet(target) && ids.has(target.id),
    );
    return {
        ...DEFAULT_ENDPOINTS,
        ...(!usesDefaults && NO_ENDPOINTS),
        ...given,
    };
}
