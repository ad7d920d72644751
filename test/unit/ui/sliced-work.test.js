import { beforeEach, expect, test, vi } from "vitest";
import { SlicedWork } from "../../../src/ui/sliced-work";
import { pass, useFakeTime } from "../measure/rig.js";

useFakeTime();
let finished;
beforeEach(() => {
    finished = [];
    vi.stubGlobal("document", { hidden: false });
});

function* tenFrames(name) {
    for (let frame = 0; frame < 10; frame++) yield "frame";
    finished.push(name);
}

test("routine work that comes faster than it is done still finishes, and so does the last of it", async () => {
    const work = new SlicedWork();
    for (const name of "abcd") {
        work.run(tenFrames(name), false, true);
        await pass(90);
    }
    await pass(1000);
    expect(finished).toEqual(["a", "c", "d"]);
});

test("other work replaces what is unfinished or waiting", async () => {
    const work = new SlicedWork();
    work.run(tenFrames("a"), false, true);
    work.run(tenFrames("b"), false, true);
    work.run(tenFrames("c"), false, false);
    await pass(1000);
    expect(finished).toEqual(["c"]);
});
