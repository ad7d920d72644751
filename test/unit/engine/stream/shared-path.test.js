import { expect, test } from "vitest";
import { sharedPathOf } from "../../../../src/engine/stream/shared-path";
import { streamOf } from "../../../../src/engine/stream/stream";
import { scripted } from "../scripts.js";

test.each([
    {
        name: "two that have long been late more often",
        shares: { h0: 0.12, h1: 0.1 },
        rest: 0.05,
        left: ["h0", "h1"],
    },
    { name: "none, if all have", shares: { h0: 0.24 }, rest: 0.2, left: [] },
])("hosts left out of the stream: $name", async ({ shares, rest, left }) => {
    const { player } = await scripted({ witnesses: [] }).play(30);
    const state = player.engine.checkpoint;
    for (const host of state.hosts)
        host.lateShare = shares[host.target.name] ?? rest;
    const nowMs = player.timeMs;
    const stream = streamOf(state.hosts, state.plan, {
        line: state.line,
        nowMs,
    });
    const { hosts } = sharedPathOf({ ...stream, horizonMs: nowMs });
    expect(
        state.hosts
            .filter((host) => !hosts.includes(host))
            .map(({ target }) => target.name),
    ).toEqual(left);
});
