import { expect, test } from "vitest";
import { Recorder } from "../../../../src/history/store/recorder";
import { ok, round, target } from "../../builders.js";

test("rounds from before the network was known become that network's, even those already saved", () => {
    const [recorder, series, saved] = [
        new Recorder(),
        [target("a")],
        new Map(),
    ];
    const networks = [
        ...Array(200).fill("unknown"),
        "network-1",
        "unknown",
        "network-2",
    ];
    networks.forEach((network, index) => {
        recorder.add(round(2000 * index, series, [ok(5)], { network }), series);
        for (const chunk of recorder.drain().chunks)
            saved.set(chunk.startMs, structuredClone(chunk));
    });
    expect(
        [...saved.values()].map(({ network, offsetsMs }) => [
            network,
            offsetsMs.length,
        ]),
    ).toEqual([
        ["network-1", 150],
        ["network-1", 51],
        ["network-2", 2],
    ]);
});
