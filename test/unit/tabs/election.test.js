import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Election } from "../../../src/tabs/election";

let tabs;
beforeEach(() => {
    vi.useFakeTimers();
    tabs = [];
});
afterEach(() => vi.useRealTimers());

function openTab(tabId) {
    const tab = { tabId, leading: false, frozen: false };
    const post = (message) =>
        setTimeout(
            () =>
                tabs.forEach(
                    (other) =>
                        other !== tab &&
                        !other.frozen &&
                        other.election.receive(message),
                ),
            5,
        );
    tab.election = new Election({
        tabId,
        post,
        onChange: (leading) => (tab.leading = leading),
    });
    setInterval(() => tab.frozen || tab.election.beat(), 1000);
    tabs.push(tab);
    return tab;
}

function leadersAfter(durationMs) {
    vi.advanceTimersByTime(durationMs);
    return tabs.filter(({ leading }) => leading).map(({ tabId }) => tabId);
}

test("tabs that open together agree on one leader, and a later one follows it", () => {
    ["b", "c"].forEach(openTab);
    expect(leadersAfter(400)).toEqual(["b"]);
    openTab("a");
    expect(leadersAfter(20_000)).toEqual(["b"]);
});

test("one follower takes over at once when the leader resigns", () => {
    const [first] = ["a", "b", "c"].map(openTab);
    leadersAfter(2000);
    first.election.resign();
    first.frozen = true;
    expect(leadersAfter(50)).toEqual(["b"]);
});

test("a leader that freezes is replaced, and gives way when it thaws", () => {
    const [first] = ["a", "b"].map(openTab);
    leadersAfter(2000);
    first.frozen = true;
    expect(leadersAfter(6000)).toContain("b");
    first.frozen = false;
    expect(leadersAfter(1100)).toEqual(["b"]);
});
