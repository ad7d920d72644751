// @vitest-environment jsdom
import { expect, test } from "vitest";
import { liveLossText } from "../../../src/ui/live/connection/readings";
import { TIMEOUT } from "../builders.js";
import { all, click, openPage, textOf, untilText } from "./in-jsdom.js";

test("a notice is text, and stays dismissed until it changes", async () => {
    const { page } = await openPage();
    page.notify("topic", { text: "<img src=x>" });
    await untilText("#notices", "<img src=x>");
    await click("Dismiss");
    page.notify("topic", { text: "<img src=x>" });
    await Promise.resolve();
    expect(all("#notices *")).toEqual([]);
    page.notify("topic", "News");
    await untilText("#notices", "News");
});

test("a reply after the timeout is late, and none at all is a timeout", async () => {
    const { page, tell } = await openPage();
    const current = { ...TIMEOUT, timeMs: Date.now(), intervalMs: 2000 };
    const probe = (name, outcome) => ({
        hostId: `https://${name}.test/`,
        sentMs: 0,
        elapsedMs: 1300,
        outcome,
    });
    tell({
        hosts: page.monitor.status.hosts.map((host) => ({ ...host, current })),
        probes: [probe("a", "answered"), probe("b", "waiting")],
    });
    await untilText("[data-host=a][data-status=timeout] .word", "late");
    expect(textOf("[data-host=b] .word")).toBe("✕ timeout");
});

test("in an outage, the loss says that nothing answers", async () => {
    const { tell } = await openPage();
    tell({ situation: "calm", lossPercent: 0 });
    await untilText("#loss", "0.0%");
    tell({ phase: "cut" });
    await untilText("#loss", "no answer");
});

test("loss that HTTP/3 partly hides is given as a least figure", () => {
    const verdicts = [{ kind: "loss", evidence: { atLeast: true } }];
    expect(liveLossText({ verdicts }, 2.7)).toBe("at least 2.7%");
    expect(liveLossText({ verdicts: [] }, 2.7)).toBe("2.7%");
});
