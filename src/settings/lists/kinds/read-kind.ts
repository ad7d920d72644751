// Tells another monitor's file by its content, and hands it to its reader.
import * as v from "valibot";
import { RECORD, soundItems } from "../../stored/stored-json";
import { isComment } from "../line-entries";
import { readGatus } from "./gatus";
import { readHostsFile } from "./hosts-file";
import type { Reading } from "./monitored";
import { readFileSd, readProbe, readPrometheus } from "./prometheus";
import { readSmokePing } from "./smokeping";
import { readUpptime } from "./upptime";
import { readUptimeKuma } from "./uptime-kuma";

/** A part's heading or a section, and a host. An included file has no heading. */
const SMOKEPING = [
    /^[ \t]*(\*\*\* *Targets|\+{1,20} *\w)/m,
    /^[ \t]*(host|menu) *=/m,
];
const TELEGRAF = /^[ \t]*\[\[?[ \t]*inputs\.\w/m;
const YAML_KEYS =
    /^[ \t-]*["']?(scrape_configs|job_name|endpoints|services|sites|targets)["']?[ \t]*:(\s|$)/m;
const HOSTS_LINE =
    /^\s*(\d+(\.\d+){3}|[\da-f]*:[\da-f:]*(%\w+)?)(\s+[\w.-]+)+\s*$/i;
/** Helm values and Kubernetes resources wrap the same lists. */
const MAX_WRAPPERS = 3;

const listsWith = (list: unknown, key: string): boolean =>
    soundItems(RECORD, list).some((item) => key in item);

/** Takes parsed JSON or YAML. Null if it is of no known kind. */
export function readStructured(value: unknown, depth = 0): Reading | null {
    if (depth === 0 && listsWith(value, "job_name"))
        return readPrometheus(value);
    if (
        depth === 0 &&
        soundItems(v.object({ targets: v.array(v.unknown()) }), value).length >
            0
    )
        return readFileSd(value);
    if (!v.is(RECORD, value) || depth > MAX_WRAPPERS) return null;
    const { monitorList, scrape_configs: jobs, sites } = value;
    const endpoints = value.endpoints ?? value.services;
    if (value.kind === "Probe" && "spec" in value) return readProbe(value.spec);
    if (depth === 0 && Array.isArray(value.items))
        return joined(
            value.items.flatMap((item) => readStructured(item, 1) ?? []),
        );
    if (listsWith(value.suites, "endpoints")) return readGatus(value);
    if (Array.isArray(monitorList)) return readUptimeKuma(monitorList);
    if (Array.isArray(jobs)) return readPrometheus(jobs);
    if (
        listsWith(endpoints, "url") &&
        ((depth === 0 && "endpoints" in value) ||
            listsWith(endpoints, "conditions"))
    )
        return readGatus(value);
    if (depth === 0 && listsWith(sites, "url")) return readUpptime(sites);
    for (const inner of soundItems(RECORD, Object.values(value)).slice(0, 30)) {
        const reading = readStructured(inner, depth + 1);
        if (reading) return reading;
    }
    return null;
}

/** Null if it is of no known kind, and a string if it is a faulty file of one. */
export async function readText(
    lines: readonly string[],
): Promise<Reading | string | null> {
    const text = lines.join("\n");
    if (SMOKEPING.every((sign) => sign.test(text))) return readSmokePing(text);
    if (TELEGRAF.test(text))
        return (await import("./telegraf")).readTelegraf(text);
    if (isHostsFile(lines)) return readHostsFile(lines);
    if (!YAML_KEYS.test(text)) return null;
    const documents = (await import("./yaml")).parseYaml(text);
    if (typeof documents === "string") return documents;
    return joined(
        documents.flatMap((document) => readStructured(document) ?? []),
    );
}

function joined(readings: readonly Reading[]): Reading | null {
    const [first] = readings;
    return first
        ? {
              kind: first.kind,
              monitored: readings.flatMap(({ monitored }) => monitored),
              notes: [...new Set(readings.flatMap(({ notes = [] }) => notes))],
          }
        : null;
}

/** "192.168.1.5 Store room" has the same shape, so a host's name must show. */
function isHostsFile(lines: readonly string[]): boolean {
    const filled = lines
        .filter((line) => !isComment(line))
        .map((line) => line.slice(0, 1000).replace(/#.*/, "").trim())
        .filter(Boolean);
    const fitting = filled.filter((line) => HOSTS_LINE.test(line));
    const named = fitting.filter((line) => /\s[\w-]+\.[a-z]/i.test(line));
    return (
        fitting.length > 0.8 * filled.length &&
        (2 * named.length >= fitting.length ||
            fitting.some((line) => /\slocalhost(\s|$)/.test(line)))
    );
}
