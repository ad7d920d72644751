import { expect, test } from "vitest";
import { Recorder } from "../../../../src/history/store/recorder";
import { ok, round, target } from "../../builders.js";

/** The network and the number of rounds of each chunk and each digest, for rounds given as [timeMs, network]. */
function recorded(rounds) {
    const [recorder, series] = [new Recorder(), [target("a")]];
    for (const [timeMs, network] of rounds)
        recorder.add(round(timeMs, series, [ok(5)], { network }), series);
    const { chunks, digests } = recorder.drain();
    const latest = new Map(chunks.map((chunk) => [chunk.startMs, chunk]));
    return {
        chunks: [...latest.values()].map(({ network, offsetsMs }) => [
            network,
            offsetsMs.length,
        ]),
        digests: digests.map(({ network, rounds }) => [
            network,
            rounds.reduce((a, b) => a + b),
        ]),
    };
}

test("rounds from before the network was known become that network's", () => {
    const networks = [
        ...Array(200).fill("unknown"),
        "network-1",
        "unknown",
        "network-2",
    ];
    expect(
        recorded(networks.map((network, index) => [2000 * index, network])),
    ).toEqual({
        chunks: [
            ["network-1", 150],
            ["network-1", 51],
            ["network-2", 2],
        ],
        digests: [
            ["network-1", 201],
            ["network-2", 2],
        ],
    });
});

test("rounds from before a long gap stay unknown, in the summaries too", () => {
    const both = [
        ["unknown", 1],
        ["network-1", 2],
    ];
    expect(
        recorded([
            [0, "unknown"],
            [600_000, "unknown"],
            [602_000, "network-1"],
        ]),
    ).toEqual({ chunks: both, digests: both });
});
