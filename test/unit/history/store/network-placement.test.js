import { expect, test } from "vitest";
import { unplacedChunks } from "../../../../src/history/store/network-placement";
import { sampleCode } from "../../../../src/history/store/records";
import { ok } from "../../builders.js";

const PLACEMENT = {
    network: "home",
    router: "http://router/",
    openedMs: 505_000,
    timeMs: 1_000_000,
};
const OTHER = "http://other/";

/** Its first and last round are in seconds. */
const chunk = (
    first,
    last,
    { router = PLACEMENT.router, sample = ok(1), ...rest } = {},
) => ({
    startMs: 1000 * first,
    offsetsMs: Uint32Array.of(0, 1000 * (last - first)),
    series: [{ role: "gateway", url: router }],
    codes: new Uint16Array(2).fill(sampleCode(sample)),
    network: "unknown",
    ...rest,
});

test.each([
    [
        "a whole outage, across a reload",
        [chunk(0, 298), chunk(300, 500), chunk(510, 998)],
        [510, 300, 0],
    ],
    [
        "what lies behind the latest chunk, if that is placed already",
        [chunk(600, 898), chunk(900, 999, { network: "home" })],
        [600],
    ],
    [
        "an earlier page's time in which no router answered",
        [
            chunk(300, 500, { router: OTHER, sample: { status: "timeout" } }),
            chunk(510, 998),
        ],
        [510, 300],
    ],
    [
        "nothing of an earlier page behind another router",
        [chunk(300, 500, { router: OTHER }), chunk(510, 998)],
        [510],
    ],
    ["nothing behind a long gap", [chunk(0, 298), chunk(600, 998)], [600]],
    ["nothing that ended long ago", [chunk(600, 800)], []],
    [
        "nothing behind another network",
        [
            chunk(900, 940),
            chunk(950, 960, { network: "office" }),
            chunk(970, 998),
        ],
        [970],
    ],
    [
        "nothing behind an earlier time on this network",
        [chunk(0, 298), chunk(300, 598, { network: "home" }), chunk(600, 998)],
        [600],
    ],
    [
        "nothing of an older release",
        [chunk(900, 960, { network: undefined }), chunk(970, 998)],
        [970],
    ],
])("a network that becomes known takes %s", async (_name, stored, starts) => {
    const chunks = await unplacedChunks(stored.toReversed(), PLACEMENT);
    expect(chunks.map(({ startMs }) => startMs / 1000)).toEqual(starts);
});
