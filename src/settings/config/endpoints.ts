// The addresses beside the targets that the page may contact. Links never carry them.
import * as v from "valibot";
import { isInternet, type Target } from "../../model/target";
import { parseAddress } from "../address";
import { DEFAULT_TARGETS } from "../default-targets";
import { faultIn } from "../stored/stored-json";

export const DEFAULT_ENDPOINTS = {
    nameCheckUrl: "https://*.s3.us-west-2.amazonaws.com/",
    addressUrl: "https://1.0.0.1/cdn-cgi/trace",
    ipv4Url: "https://1.0.0.1/cdn-cgi/trace",
    ipv6Url: "https://[2606:4700:4700::1001]/cdn-cgi/trace",
    providerUrl: "https://cloudflare-dns.com/dns-query",
    stunUrl: "stun:stun.cloudflare.com:3478",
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

export const NO_ENDPOINTS: Endpoints = Object.fromEntries(
    Object.keys(DEFAULT_ENDPOINTS).map((key) => [key, false]),
);

export const isEndpointKey = (key: string): key is EndpointKey =>
    Object.hasOwn(DEFAULT_ENDPOINTS, key);

const WEB_TEXT = v.message(
    v.pipe(v.string(), v.regex(/^https?:\/\//i)),
    "must be false or an address that starts with https:// or http://",
);

const usable = (spelled: (text: string) => string): v.RawCheckAction<string> =>
    v.rawCheck(({ dataset, addIssue }) => {
        const address = dataset.typed && parseAddress(spelled(dataset.value));
        if (address && !address.ok)
            addIssue({ message: `cannot be used (${address.reason})` });
    });

const ADDRESS = v.pipe(
    WEB_TEXT,
    usable((text) => text),
);
/** Unlike a target, an output can have a user name and password. */
export const OUTPUT_ADDRESS = v.pipe(
    WEB_TEXT,
    usable((text) => text.replace(/^(\w+:\/\/)[^/?#]*@/, "$1")),
);

const SCHEMAS: Record<EndpointKey, v.GenericSchema> = {
    nameCheckUrl: v.pipe(
        WEB_TEXT,
        v.regex(
            /^https?:\/\/[\w.-]*\*[\w-]*\.[^*]+$/i,
            "must have one * in its host name, as in https://*.example.org/",
        ),
        usable((text) => text.replace("*", "x")),
    ),
    addressUrl: ADDRESS,
    ipv4Url: ADDRESS,
    ipv6Url: ADDRESS,
    providerUrl: ADDRESS,
    stunUrl: v.message(
        v.pipe(
            v.string(),
            v.regex(
                /^stun:([\w.-]+|\[[\da-f:.]+\])(:([1-5]?\d{1,4}|6[0-4]\d{3}|65[0-4]\d\d|655[0-2]\d|6553[0-5]))?$/i,
            ),
        ),
        "must be false or a STUN server, as in stun:example.org:3478",
    ),
    loadTest: v.custom(
        (value) =>
            v.is(v.object({ downloadUrl: ADDRESS, uploadUrl: ADDRESS }), value),
        "must be false, or hold a downloadUrl and an uploadUrl that start with https:// or http://",
    ),
};

/** What is wrong with a value for this key, or null if nothing is. */
export const endpointFault = (
    key: EndpointKey,
    value: unknown,
): string | null => (value === false ? null : faultIn(SCHEMAS[key], value));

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
