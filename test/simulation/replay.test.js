import { expect, test } from "vitest";
import { readRecording } from "../network/model/recording.js";
import { replay } from "../network/model/replay.js";
import { about } from "../unit/engine/scripts.js";

const HEADER = "t_s,target,role,rtt_ms\n";
const read = (text) => readRecording(Buffer.from(text));

test("a filling queue is slow, a run of lost packets is a drop, and a lone one or a gap is nothing", async () => {
    const queue = [1200, 2900, 3700, 3900, 3400, 2500, 1500, 600];
    const rows = Array.from({ length: 240 }, (_, second) => {
        const lost = second === 30 || (second >= 120 && second < 130);
        if (second >= 170 && second < 200) return "";
        return `${second},a,internet,${lost ? "" : (queue[second - 60] ?? 11)}\n${second},r,gateway,1\n`;
    });
    const { incidents } = await replay(read(HEADER + rows.join("")));
    expect(incidents).toMatchObject([
        { verdict: "isp", symptom: "slow", startMs: about(59_500), downMs: 0 },
        {
            verdict: "isp",
            symptom: "down",
            startMs: about(119_500),
            downMs: about(10_000),
        },
    ]);
});

test("spikes that are too small for an incident have their period told", async () => {
    const rows = Array.from(
        { length: 240 },
        (_, second) =>
            `${second},a,internet,${second % 55 >= 53 ? 415 : 15}\n${second},r,gateway,1\n`,
    );
    expect(await replay(read(HEADER + rows.join("")))).toMatchObject({
        incidents: [],
        patterns: [{ trouble: "spike", periodMs: about(55_000) }],
    });
});

test("a spike of a round's length clears the router, though it falls into two rounds", async () => {
    const rows = Array.from(
        { length: 400 },
        (_, second) =>
            `${second},a,internet,${second % 50 < 2 ? 415 : 15}\n${second},r,gateway,1\n`,
    );
    const { patterns } = await replay(read(HEADER + rows.join("")));
    expect(patterns).toMatchObject([{ side: "beyond-router" }]);
});

test("a recording that a spreadsheet saved reads like a clean one", () => {
    const saved =
        "\ufeffMy line\r\nRole;T_s;Target;RTT_ms\r\ninternet;1,5;a;\r\n;;;\r\ninternet;0,5;a;11,25\r\n";
    expect(readRecording(Buffer.from(saved, "utf16le"))).toEqual(
        read(`${HEADER}0.5,a,internet,11.25\n1.5,a,internet,\n`),
    );
});

test.each([
    ["time,ms\n1,2", /No line names the columns/],
    [`${HEADER}0,a,internet,fast`, /Line 2: rtt_ms must be a number/],
    [`${HEADER}0,a,wan,1`, /Line 2: role/],
    [`${HEADER}#N/A,a,internet,1`, /Line 2: t_s/],
    [`${HEADER}0,,internet,1`, /Line 2: target/],
    [`${HEADER}0,a,internet,1,5`, /more cells/],
    [`${HEADER}0,a,gateway,1`, /no row with the role internet/],
    [`${HEADER}0,a,internet,1\n9e9,a,internet,1`, /limit of 7 days/],
])("%j is refused with the cause", (text, message) => {
    expect(() => read(text)).toThrow(message);
});
