import "./styles/index.css";
import {
    applyPlan,
    applyRound,
    createState,
    setGatewayUrl,
    setPaused,
} from "./core/app-state";
import { keepOfflineCopy } from "./offline/register";
import { CONFIG } from "./core/config";
import { find } from "./ui/dom";
import { watchLocalAccess } from "./probe/local-access";
import { ProbeClient } from "./probe/probe-client";
import { loadConfig } from "./settings/load-config";
import { SettingsStore } from "./settings/settings-store";
import { passMobileGate } from "./ui/mobile-gate";
import { MonitorView } from "./ui/monitor-view";
import { Notices } from "./ui/notices";

const [config] = await Promise.all([loadConfig(), passMobileGate()]);
const notices = new Notices();
const settings = new SettingsStore(config.settings);
const state = createState(settings.plan);
const view = new MonitorView(state, settings, (paused) => {
    setPaused(state, paused);
    follow();
});
const probes = new ProbeClient(
    (measurement) => {
        if (measurement.type === "round") applyRound(state, measurement.round);
        else setGatewayUrl(state, measurement.url);
        view.render();
    },
    () =>
        notices.set(
            "probes",
            "Measuring could not start. Reload the page to try again.",
        ),
);

function follow(): void {
    applyPlan(state, settings.plan);
    if (state.paused) probes.stop();
    else probes.run(state);
    notices.set("settings", settings.notice);
    view.render();
}

if (config.problems.length > 0) {
    notices.set("config", {
        text: "config.json needs attention:",
        details: config.problems,
    });
}
if (config.fromCopy)
    notices.set(
        "server",
        "The server of this page is not answering, so its last good config.json is in use.",
    );
settings.onChange = follow;
follow();
void watchLocalAccess((access, changed) => {
    view.access = access;
    if (changed) probes.permissionChanged();
});
void keepOfflineCopy().then(
    (status) => (find("#offline-status").textContent = status),
);

find("#targets").onclick = async (): Promise<void> =>
    (await import("./ui/targets/targets-dialog")).openTargets(
        settings,
        notices,
        () => view.access,
    );

async function followLink(): Promise<void> {
    const { hash, pathname, search } = location;
    if (!hash.startsWith(CONFIG.linkPrefix)) return;
    history.replaceState(null, "", pathname + search);
    (await import("./ui/targets/link-dialog")).offerLink(
        hash,
        settings,
        notices,
    );
}
addEventListener("hashchange", () => void followLink());
void followLink();
