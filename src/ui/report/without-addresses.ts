import { addressSpaceOf } from "../../model/address-space";
import { addressesOf } from "../../model/address-change";
import { isInternet, type Series } from "../../model/target";
import type { ReportInput } from "./report-input";

const HIDDEN = "(address left out)";
/** What could be an IP address or a dotted name, with any port. */
const CANDIDATES =
    /\[?[\da-f]*:[\da-f]*:[\da-f:.]*[\da-f]\]?(:\d+)?|[\w-]+(\.[\w-]+)+(:\d+)?/gi;

/** Takes the user's public and local addresses out of all that was measured. */
export function withoutAddresses(input: ReportInput): ReportInput {
    const { data, incidents, addressChanges, publicAddress } = input;
    const hostOf = ({ url }: Series): string => new URL(url).hostname;
    const own = new Set([
        publicAddress,
        ...addressChanges.flatMap(addressesOf),
        ...data.hosts.flatMap(({ series }) =>
            isInternet(series) ? [] : hostOf(series),
        ),
    ]);
    const isOwn = (host: string): boolean =>
        own.has(host) ||
        own.has(host.replace(/[[\]]/g, "")) ||
        addressSpaceOf(host) !== "public";
    const scrub = (text: string): string =>
        text.replace(CANDIDATES, (found) => {
            const bare =
                found.includes("[") || !/:.*:/.test(found)
                    ? found.replace(/:\d+$/, "")
                    : `[${found}]`;
            return isOwn(bare.toLowerCase()) ? HIDDEN : found;
        });
    const hide = (series: Series): Series => {
        const named =
            series.name === new URL(series.url).host ||
            series.name === hostOf(series);
        return isOwn(hostOf(series))
            ? { ...series, url: "", name: named ? HIDDEN : scrub(series.name) }
            : { ...series, name: scrub(series.name) };
    };
    return {
        ...input,
        data: {
            ...data,
            hosts: data.hosts.map((host) => ({
                ...host,
                series: hide(host.series),
            })),
        },
        incidents: incidents.map((incident) => ({
            ...incident,
            hosts: incident.hosts.map(scrub),
            evidence: scrub(incident.evidence),
            note: incident.note && scrub(incident.note),
        })),
    };
}
