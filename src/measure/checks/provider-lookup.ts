// Names an address's provider from Team Cymru's records, through DNS over HTTPS.
import { plainName, type Provider } from "../../model/network";
import type { ProbeIo } from "../worker/probe-io";
import { readOnce } from "./try-once";

const WAIT_MS = 2500;
const DNS_JSON = "application/dns-json";
const TXT = 16;

export async function lookUpProvider(
    io: ProbeIo,
    providerUrl: string,
    address: string,
): Promise<Provider | null> {
    const recordsOf = async (name: string): Promise<string[][]> => {
        const url = new URL(providerUrl);
        url.searchParams.set("name", `${name}.asn.cymru.com`);
        url.searchParams.set("type", "TXT");
        return recordsIn(
            (await readOnce(io, url.href, WAIT_MS, DNS_JSON)) ?? "",
        ).map((record) => record.split("|"));
    };
    // Every prefix that covers the address has a record, in any order. The longest is the provider's.
    const lengthOf = ([, prefix = ""]: string[]): number =>
        Number(prefix.split("/")[1]) || 0;
    const [origin = []] = (await recordsOf(originName(address))).sort(
        (a, b) =>
            lengthOf(b) - lengthOf(a) || String(a).localeCompare(String(b)),
    );
    // A prefix that several systems announce lists them all.
    const asn = Number(/^\s*(\d{1,10})\b/.exec(origin[0] ?? "")?.[1]);
    if (!asn) return null;
    return {
        asn,
        name:
            plainName(
                ((await recordsOf(`AS${asn}`))[0] ?? [])
                    .slice(4)
                    .join("|")
                    .replace(/, [A-Z]{2}\s*$/, ""),
            ) || `AS${asn}`,
    };
}

/** Only the /24 or the /48 is told, since nothing longer is announced. */
function originName(address: string): string {
    if (!address.includes(":"))
        return `0.${address.split(".").slice(0, 3).reverse().join(".")}.origin`;
    const [head = [], tail = []] = address
        .split("::")
        .map((part) => part.split(":").filter(Boolean));
    const groups = [
        ...head,
        ...Array<string>(8 - head.length - tail.length).fill("0"),
        ...tail,
    ];
    return `${[...groups.map((group, index) => (index < 3 ? group : "").padStart(4, "0")).join("")].reverse().join(".")}.origin6`;
}

/** By hand, since this is the worker's only JSON and a schema library would double its size. */
function recordsIn(text: string): string[] {
    try {
        const { Answer: answers } = JSON.parse(text) as {
            Answer: { type?: number; data: string }[];
        };
        // A long record comes as several quoted strings.
        return answers
            .filter(({ type = TXT }) => type === TXT)
            .map(({ data }) => data.replace(/^"|"$|" ?"/g, ""));
    } catch {
        return [];
    }
}
