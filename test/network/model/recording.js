import Papa from "papaparse";
import { decodeText } from "../../../src/settings/decode-text";

const COLUMNS = ["t_s", "target", "role", "rtt_ms"];
const ROLES = ["internet", "gateway", "modem"];
const MAX_SECONDS = 7 * 86_400;

const plain = (cell) => cell.trim().toLowerCase();

/**
 * Reads a `t_s,target,role,rtt_ms` file as { role, rows } for each target, with
 * rows of { timeMs, rttMs } in time order from 0. A lost packet's rttMs is null.
 */
export function readRecording(bytes) {
    const lines = decodeText(bytes).split(/\r\n|\r|\n/);
    const start = lines.findIndex((line) =>
        COLUMNS.every((name) => plain(line).includes(name)),
    );
    if (start < 0)
        throw new Error(`No line names the columns ${COLUMNS.join(", ")}.`);
    const delimiter = /[,;\t|]/.exec(lines[start])?.[0] ?? " ";
    const [header, ...table] = Papa.parse(lines.slice(start).join("\n"), {
        delimiter,
    }).data;
    const places = COLUMNS.map((name) => header.map(plain).indexOf(name));
    if (places.includes(-1))
        throw new Error(
            `Line ${start + 1} must name ${COLUMNS.join(", ")} as columns.`,
        );

    const targets = new Map();
    table.forEach((cells, index) => {
        // A spreadsheet's errors start with # too.
        const comment = /^\s*#(?![A-Z/0]+[!?]?$)/.test(cells[0]);
        if (comment || cells.every((cell) => plain(cell) === "")) return;
        const fail = (fault) => {
            throw new Error(`Line ${start + index + 2}: ${fault}.`);
        };
        if (cells.slice(header.length).some(plain))
            fail("it has more cells than the header");
        const [time, name, role, rtt] = places.map((place) =>
            plain(cells[place] ?? ""),
        );
        const number = (text, column) =>
            /^\d*[.,]?\d+(e[+-]?\d+)?$/.test(text)
                ? Number(text.replace(",", "."))
                : fail(`${column} must be a number from 0, not "${text}"`);
        if (!ROLES.includes(role))
            fail(`role must be one of ${ROLES.join(", ")}, not "${role}"`);
        if (name === "") fail("target must not be empty");
        const key = `${role} ${name}`;
        if (!targets.has(key)) targets.set(key, { role, rows: [] });
        targets.get(key).rows.push({
            timeMs: 1000 * number(time, "t_s"),
            rttMs: rtt === "" ? null : number(rtt, "rtt_ms"),
        });
    });
    return fromZero([...targets.values()]);
}

function fromZero(targets) {
    if (!targets.some(({ role }) => role === "internet"))
        throw new Error("It has no row with the role internet.");
    for (const { rows } of targets) rows.sort((a, b) => a.timeMs - b.timeMs);
    const firstMs = Math.min(...targets.map(({ rows }) => rows[0].timeMs));
    const durationMs =
        Math.max(...targets.map(({ rows }) => rows.at(-1).timeMs)) - firstMs;
    if (durationMs > 1000 * MAX_SECONDS)
        throw new Error(
            "It spans more than the limit of 7 days. Is t_s in seconds?",
        );
    for (const { rows } of targets)
        for (const row of rows) row.timeMs -= firstMs;
    return { targets, firstMs, durationMs };
}
