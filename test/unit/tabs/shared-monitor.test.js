import { expect, onTestFinished, test, vi } from "vitest";
import { plan } from "../builders.js";

test("a history that is cleared while no tab leads stays cleared under the next leader", async () => {
    let lead;
    vi.resetModules();
    vi.doMock("../../../src/measure/page/probe-client", () => ({
        ProbeClient: class {
            follow() {}
        },
    }));
    vi.doMock("../../../src/tabs/leadership", () => ({
        seekLeadership: async (_name, { onChange }) => (lead = onChange),
    }));
    onTestFinished(() => {
        for (const path of ["measure/page/probe-client", "tabs/leadership"])
            vi.doUnmock(`../../../src/${path}`);
        vi.resetModules();
    });
    vi.stubGlobal("location", new URL("https://netwatch.example/"));
    vi.stubGlobal(
        "BroadcastChannel",
        class {
            postMessage() {}
        },
    );
    const { SharedMonitor } = await import("../../../src/tabs/shared-monitor");
    const monitor = new SharedMonitor(
        { plan: plan([]), subscribe() {} },
        {
            networks: [],
            baselines: [{ key: "home", savedMs: 0, baselines: [] }],
        },
        () => {},
    );
    monitor.start(false);
    monitor.share({ type: "cleared" });
    lead(true);
    expect(monitor.status.knownNetworks).toEqual([]);
});
