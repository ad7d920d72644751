import { beforeEach, expect, test, vi } from "vitest";
import { StepQueue } from "../../../src/tabs/step-queue";
import { useFakeTime } from "../measure/rig.js";

useFakeTime();
let queue, done;
beforeEach(() => {
    queue = new StepQueue();
    done = [];
});

function add(name, then = () => undefined) {
    function* steps() {
        done.push(`${name}1`);
        yield;
        done.push(`${name}2`);
    }
    queue.add(steps(), () => {
        done.push(`${name}!`);
        then();
    });
}

test("each task takes one step, and a job is told of in the task of its last", () => {
    for (const name of "ab") {
        add(name);
        queue.proceed();
    }
    const tasks = [];
    while (vi.getTimerCount() > 0) {
        vi.advanceTimersToNextTimer();
        tasks.push(done.splice(0).join(" "));
    }
    expect(tasks.filter(Boolean)).toEqual(["a1", "a2 a!", "b1", "b2 b!"]);
});

test("finishing takes up a job where it stands, and does none twice", () => {
    add("a");
    queue.proceed();
    vi.advanceTimersToNextTimer();
    add("b");
    queue.finish();
    expect(done.join(" ")).toBe("a1 a2 a! b1 b2 b!");
    vi.runAllTimers();
    expect(done).toHaveLength(6);
});

test("a job that a listener adds comes after those that wait", () => {
    add("a", () => {
        add("c");
        queue.finish();
    });
    add("b");
    queue.finish();
    expect(done.join(" ")).toBe("a1 a2 a! b1 b2 b! c1 c2 c!");
});

test("a listener that throws does not hold up the next job", () => {
    add("a", () => {
        throw new Error("broken");
    });
    add("b");
    queue.proceed();
    expect(() => vi.runAllTimers()).toThrow("broken");
    vi.runAllTimers();
    expect(done.join(" ")).toBe("a1 a2 a! b1 b2 b!");
});
