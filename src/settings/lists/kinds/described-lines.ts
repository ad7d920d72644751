import { looksLikeAddress } from "../../address";
import { withPort } from "../json-entries";
import { lineEntry } from "../line-entries";
import type { Entry } from "../target-entries";

/** What follows an address in a server's log, a DNS zone, a routing table or a program's settings. */
const NO_DESCRIPTION =
    /^- (- )?\S* ?\[|\bIN\s+[A-Z]+\b|^(dev|via) |^(\+=|-\w+-)|[{}]/;

/** Reads `address description` and `address port`. Any other line is read as a plain one. */
export function describedEntry(line: string, where: string): Entry {
    const plain = lineEntry(line, where);
    const [, url = "", rest = ""] = plain.fault
        ? []
        : (/^\s*(\S+)\s+(.*)/.exec(line) ?? []);
    const named =
        plain.name !== undefined && !/\s/.test(String(plain.url).trim());
    const name = rest
        .replace(/(^|\s)(#|\/\/)(\s.*|$)|^#.*/, "")
        .replace(/^[-–—:]\s+/, "")
        .trim();
    return named ||
        name === "" ||
        !looksLikeAddress(url) ||
        /[.,:]$/.test(url) ||
        NO_DESCRIPTION.test(rest)
        ? plain
        : /^\d{1,5}$/.test(name) && withPort(url, name) !== url
          ? { where, url: withPort(url, name) }
          : { where, url, name };
}
