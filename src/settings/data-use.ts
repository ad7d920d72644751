import { CONFIG } from "../model/config";
import type { Plan } from "../model/plan";
import { DAY_MS } from "../model/span";
import { isInternet } from "../model/target";

/** IP packets both ways, as measured with headers and certificates of ordinary size. */
const BYTES = { probe: 860, connection: 9000 };
/** Many servers close a connection after 100 requests, or after 20 idle seconds. */
const [REQUESTS_PER_CONNECTION, IDLE_CLOSE_MS] = [200, 20_000];

/** What a plan sends and receives over the internet line in a day. */
export function dailyMegabytes({
    targets,
    intervalMs,
    nameCheckUrl,
    nameCheckMs = CONFIG.nameCheckMs,
    addressUrl,
    ipv4Url,
    ipv6Url,
}: Plan): number {
    // About half of the hosts close it, and a probe that paid for that is repeated.
    const reopened =
        intervalMs > IDLE_CLOSE_MS
            ? 0.5
            : intervalMs > IDLE_CLOSE_MS / 1.8
              ? 0.1
              : 0;
    const probeBytes =
        BYTES.probe * (1 + reopened) +
        BYTES.connection * (reopened + 1 / REQUESTS_PER_CONNECTION);
    const bytesPerMs =
        (targets.filter(isInternet).length * probeBytes) / intervalMs +
        (nameCheckUrl ? (BYTES.connection + BYTES.probe) / nameCheckMs : 0) +
        (addressUrl ? BYTES.probe / 60_000 : 0) +
        (ipv4Url && ipv6Url
            ? (2 * (BYTES.connection + BYTES.probe)) / CONFIG.familyCheckMs
            : 0);
    return (bytesPerMs * DAY_MS) / 1e6;
}
