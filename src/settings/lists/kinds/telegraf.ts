import { parse, TomlError } from "smol-toml";
import * as v from "valibot";
import { RECORD, soundItems } from "../../stored/stored-json";
import {
    atPort,
    cannotProbe,
    TEXT,
    type Monitored,
    type Reading,
} from "./monitored";

const MAX_DEPTH = 40;
const INPUT = v.object({
    urls: v.fallback(v.array(TEXT), []),
    address: TEXT,
    protocol: TEXT,
    alias: TEXT,
});
/** Telegraf fills in variables before it parses, so one can stand where TOML wants a value. */
const AS_VALUE = /^([ \t]*[\w.-]+[ \t]*=[ \t]*)\$[^\n]*/gm;
/** Strings and comments are matched too, so that what is inside them is passed over. */
const IN_ARRAY =
    /"""[^]*?"""|'''[^]*?'''|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*|(\$\{[^}\n]*\}|\$\w+)/g;

const withVariablesQuoted = (text: string): string =>
    text
        .replace(AS_VALUE, '$1["$$VARIABLE"]')
        .replace(IN_ARRAY, (piece, variable) =>
            variable ? '"$VARIABLE"' : piece,
        );

/** A string says why it is refused. No message quotes the text, which may hold secrets. */
export function readTelegraf(text: string): Reading | string {
    let inputs: unknown;
    try {
        ({ inputs } = parse(withVariablesQuoted(text), {
            maxDepth: MAX_DEPTH,
            integersAsBigInt: "asNeeded",
        }));
    } catch (error) {
        return `It is not valid TOML${error instanceof TomlError ? ` at line ${error.line}` : ""}.`;
    }
    const monitored = Object.entries(
        v.is(RECORD, inputs) ? inputs : {},
    ).flatMap(([plugin, given]) =>
        // Early versions had one table for each plugin.
        soundItems(INPUT, [given].flat()).flatMap(
            ({ urls, address, protocol, alias }): Monitored[] => {
                const addresses = [...urls, address].filter(Boolean);
                const name = addresses.length === 1 ? alias : "";
                if (plugin === "ping")
                    return addresses.map((one) => ({
                        name,
                        address: one,
                        pinged: true,
                    }));
                if (plugin === "http_response")
                    return addresses.map((one) => ({ name, address: one }));
                if (plugin === "dns_query")
                    return [
                        { name: alias || plugin, skip: cannotProbe("dns") },
                    ];
                if (plugin !== "net_response") return [];
                const [, host = address, port] =
                    /^(.*):(\w+)$/.exec(address) ?? [];
                return [
                    protocol === "udp"
                        ? { name, address: host, skip: cannotProbe("udp") }
                        : atPort(name, host, port),
                ];
            },
        ),
    );
    return { kind: "a Telegraf configuration", monitored };
}
