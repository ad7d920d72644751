import { expect, test } from "vitest";
import { Engine } from "../../src/engine";
import { Standby } from "../../src/tabs/standby";
import { changesBetween, withChanges } from "../../src/tabs/status-changes";
import { plan, TIMEOUT } from "../unit/builders.js";
import { scripted } from "../unit/engine/scripts.js";

test("a mirror has the leader's Status, and takes over exactly where that stopped", async () => {
    const run = await scripted({ hosts: 5 }).play(20);
    const { engine } = run.player;
    let mirrored = structuredClone(engine.status);
    const standby = new Standby(structuredClone(engine.checkpoint));
    const apply = engine.apply.bind(engine);
    const roundsSent = new Set();
    engine.apply = (measurements) => {
        const changes = structuredClone(
            changesBetween(engine.status, apply(measurements)),
        );
        mirrored = withChanges(mirrored, changes);
        roundsSent.add(changes.rounds.added.length);
        standby.addBatch(structuredClone(measurements));
        return engine.status;
    };
    await run.play(300).play(20, () => TIMEOUT);
    expect(mirrored.verdict).toMatchObject({ cause: "local" });
    expect(mirrored).toEqual(engine.status);
    expect(Math.max(...roundsSent)).toBe(1);
    expect(standby.takeOver().status).toEqual(engine.status);
});

test("a command that no leader answered is obeyed by the next", () => {
    const standby = new Standby(Engine.start(plan([])).checkpoint);
    standby.addCommand({ type: "pause", paused: true });
    expect(standby.takeOver().status.paused).toBe(true);
});
