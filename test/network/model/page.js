// The page without its screen: the probe loop, the engine, alerts and outputs, on one simulated clock.
import { vi } from "vitest";
import { raiseAlerts } from "../../../src/alerts/raise-alerts";
import { keepOutputs } from "../../../src/outputs/keep-outputs";
import { SettingsStore } from "../../../src/settings/settings-store";
import { DEFAULT_SETTINGS } from "../../../src/settings/settings";
import { scripted } from "../../unit/engine/scripts.js";
import { stubBrowser } from "./browser.js";

/**
 * Opens a page on a `scripted` network, with these alert `choices`. Its webhook answers with the
 * `status` and `headers` of `page.hook`, or not at all while that is `cut`, and notes what it took in `got`.
 */
export async function openPage({
    choices = {},
    outputs = { webhookUrl: "https://hook.test/" },
    servers,
    ...network
} = {}) {
    const hook = { status: 200, headers: {}, cut: false, got: [] };
    const page = {
        hook,
        warnings: [],
        get nowMs() {
            return page.run.player.timeMs;
        },
        events: () => hook.got.map(({ event }) => event),
        async play(seconds, part) {
            await page.run.play(seconds, part);
            return page;
        },
        rename(id, name) {
            const { plan } = page.run.status;
            const targets = plan.targets.map((target) =>
                target.id === id ? { ...target, name } : target,
            );
            page.run.player.apply({ type: "plan", plan: { ...plan, targets } });
        },
        /** What was stored stays, and all else starts afresh. */
        async reload(afterMs = 4000) {
            await page.run.player.time.runUntil(page.nowMs);
            await load(page.nowMs + afterMs, page.run.remembered);
            return page;
        },
    };
    stubBrowser(
        { after: (...timer) => page.run.player.time.clock.after(...timer) },
        {
            "hook.test": ({ body }) => {
                if (hook.cut) return null;
                hook.got.push({
                    ...JSON.parse(body),
                    timeMs: page.nowMs,
                    status: hook.status,
                });
                return new Response(null, hook);
            },
            ...servers,
        },
    );
    new SettingsStore(DEFAULT_SETTINGS).changeAlerts((alerts) => ({
        ...alerts,
        ...choices,
    }));

    async function load(startMs, remembered) {
        const run = scripted({ hosts: 10, ...network, startMs, remembered });
        const listeners = [];
        const monitor = {
            tabId: "tab",
            leading: true,
            surelyLeading: true,
            get status() {
                return run.status;
            },
            listen: (listener) => listeners.push(listener),
        };
        const tell = (news) =>
            listeners.forEach((listener) => listener(run.status, news));
        run.watch = (_status, _nowMs, round) =>
            tell({ round, measuring: true, event: null });
        const { clock } = run.player.time;
        const settings = new SettingsStore({
            ...DEFAULT_SETTINGS,
            targets: run.status.plan.targets,
            outputs,
        });
        Object.assign(page, { run, settings });
        raiseAlerts(
            monitor,
            settings,
            clock,
            keepOutputs(monitor, settings, clock, (text) =>
                page.warnings.push(text),
            ),
        );
        tell({ round: null, measuring: false, event: null });
        await vi.dynamicImportSettled();
    }
    await load(network.startMs ?? 0);
    return page;
}
