import { expect, test } from "vitest";
import { sharedPathOf } from "../../../../src/engine/stream/shared-path";
import { streamOf } from "../../../../src/engine/stream/stream";
import { story } from "../scripts.js";

test.each([
    {
        name: "two that have long been late more often",
        shares: { h0: 0.12, h1: 0.1 },
        rest: 0.05,
        left: ["h0", "h1"],
    },
    { name: "none, if all have", shares: { h0: 0.24 }, rest: 0.2, left: [] },
])("hosts left out of the stream: $name", ({ shares, rest, left }) => {
    const { state, player } = story({ witnesses: [] }).tell(30);
    for (const { target, learner } of state.hosts)
        learner.lateShare = shares[target.name] ?? rest;
    const stream = streamOf(
        state.hosts,
        state.line.readings,
        state.timing,
        player.timeMs,
    );
    const { hosts } = sharedPathOf(stream, player.timeMs, -Infinity);
    expect(
        state.hosts
            .filter((host) => !hosts.includes(host))
            .map(({ target }) => target.name),
    ).toEqual(left);
});
