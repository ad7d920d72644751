import { addressSpaceOf } from "../../model/address-space";
import { operatorOf } from "../../model/operator";
import { randomLabel } from "./try-once";

export const RIVALS = 3;

const hasPublicName = ({ hostname }: URL): boolean =>
    /[a-z]$/.test(hostname) && addressSpaceOf(hostname) === "public";

/**
 * Addresses that need a new lookup and a new connection, at other operators than
 * the check's own as far as the targets allow. A browser keeps a name that ends
 * in a dot apart from the same name without one. It passes over the first `skipped`
 * operators, and starts again after the last.
 */
export function rivalUrls(
    targetUrls: readonly string[],
    checkUrl: string | null,
    skipped: number,
): string[] {
    const named = targetUrls.map((url) => new URL(url)).filter(hasPublicName);
    const byOperator = new Map(named.map((url) => [operatorOf(url.href), url]));
    if (checkUrl) byOperator.delete(operatorOf(checkUrl));
    const choice = byOperator.size > 0 ? [...byOperator.values()] : named;
    const first = skipped % choice.length;
    return [...choice.slice(first), ...choice.slice(0, first)]
        .slice(0, RIVALS)
        .map((url) => {
            url.hostname += ".";
            return url.href;
        });
}

/** The name check's address, with a name that no cache or open connection can serve. */
export const freshUrl = (url: string): string =>
    url.replace("*", `nw${randomLabel()}`);

/** Only the host's name goes out unencrypted. */
export const plainUrl = (url: string): string =>
    `http://${new URL(url).hostname}/`;
