import "./ui/styles/index.css";
import { showTabState } from "./ui/live/tab-state";
import { CONFIG } from "./model/config";
import { LONG_INTERVAL_MS } from "./engine/state/host-state";
import { testDuring } from "./model/load-test";
import { keepBaselines } from "./history/keep-baselines";
import { watchLocalAccess } from "./measure/page/local-access";
import { loadConfig } from "./settings/config/load-config";
import { SettingsStore } from "./settings/settings-store";
import { SharedMonitor } from "./tabs/shared-monitor";
import { find, setText } from "./ui/dom";
import { Lookback } from "./ui/lookback";
import { passMobileGate } from "./ui/live/mobile-gate";
import { MonitorView } from "./ui/live/monitor-view";
import { Notices } from "./ui/live/notices";
import {
    showOpeningNotices,
    showStateNotices,
} from "./ui/live/standing-notices";

const compact = new URLSearchParams(location.search).get("view") === "compact";
document.body.classList.toggle("compact", compact);
const [config] = await Promise.all([loadConfig(), compact || passMobileGate()]);
const notices = new Notices();
const cannotLoad = (): void =>
    notices.set(
        "load",
        "A part of NetWatch could not be loaded. Reload the page to try again.",
    );
const settings = new SettingsStore(config.settings);
const monitor = new SharedMonitor(settings, cannotLoad);
const { state } = monitor;
const lookback = new Lookback(state);
const view = new MonitorView(state, settings, lookback, {
    pause: (paused) => monitor.share({ type: "pause", paused }),
    acceptAsNormal: () => monitor.share({ type: "normal" }),
    openChart: (subject) =>
        lazily(import("./ui/dialogs/history/detail-dialog"), (part) =>
            part.openDetail(subject, lookback, settings),
        ),
});

let keepScreenOn: (() => void) | undefined;

/** Whatever the live view does not need is loaded when it is first asked for. */
function lazily<Part>(loading: Promise<Part>, use: (part: Part) => void): void {
    void loading.then(use, cannotLoad);
}

let showQueued = false;

/** In a task of its own, so that a round's work is not one long task. */
function showSoon(): void {
    if (showQueued) return;
    showQueued = true;
    // A hidden page's timers are throttled, and its title must not wait for them.
    (document.hidden ? queueMicrotask : setTimeout)(() => show(true));
}

function show(routine = false): void {
    showQueued = false;
    showStateNotices(notices, state, settings);
    keepScreenOn?.();
    showTabState(state);
    view.render(routine);
}

function followLink(): void {
    const { hash, pathname, search } = location;
    if (!hash.startsWith(CONFIG.linkPrefix)) return;
    history.replaceState(null, "", pathname + search);
    lazily(import("./ui/dialogs/targets/link-dialog"), (part) =>
        part.offerLink(hash, settings, notices),
    );
}

find("#targets").onclick = (): void =>
    lazily(import("./ui/dialogs/targets/targets-dialog"), (part) =>
        part.openTargets(settings, notices, () => view.access),
    );
find("#export").onclick = (): void =>
    lazily(import("./ui/dialogs/history/export-dialog"), (part) =>
        part.openExport(lookback, settings.choices.switches.utc),
    );
find("#history").onclick = (): void =>
    lazily(import("./ui/dialogs/history/history-dialog"), (part) =>
        part.openHistory(lookback, () => monitor.share({ type: "cleared" })),
    );
find("#report").onclick = (): void =>
    lazily(import("./ui/report/report-dialog"), (part) =>
        part.openReport(
            lookback,
            settings.choices.switches.utc,
            state.publicAddress?.address,
        ),
    );
find("#load").onclick = (): void =>
    lazily(import("./ui/dialogs/load/load-dialog"), (part) =>
        part.openLoadTest(monitor, settings, lookback),
    );
find("#alerts").onclick = (): void =>
    lazily(import("./ui/dialogs/alerts/alerts-dialog"), (part) =>
        part.openAlerts(settings),
    );
find("#router-form").onsubmit = (event): void => {
    event.preventDefault();
    const { value } = find<HTMLInputElement>("#router-form input");
    lazily(import("./ui/dialogs/targets/add-router"), (part) =>
        setText(
            find("#router-form output"),
            part.addRouter(value, settings) ?? "",
        ),
    );
};
addEventListener("hashchange", followLink);

document.addEventListener("visibilitychange", () => show());

showOpeningNotices(notices, config);
keepBaselines(monitor);
lazily(
    import("./history/keep-history"),
    (part) => void part.keepHistory(monitor).then(() => show()),
);
if (!compact)
    lazily(import("./ui/panels"), ({ Panels }) => {
        view.panels = new Panels(state, settings, lookback, {
            openChart: (preferred, range) => view.openChart(preferred, range),
            render: () => view.render(),
            remark: (incident) =>
                lazily(import("./ui/dialogs/remark-dialog"), (part) =>
                    part.openRemark(
                        incident,
                        lookback.database,
                        settings.choices.switches.utc,
                        () => monitor.share({ type: "remarked" }),
                    ),
                ),
        });
        show();
    });
lazily(import("./ui/live/screen-switch"), (part) => {
    keepScreenOn = part.screenSwitch(settings, (text) =>
        notices.set("screen", text),
    );
    keepScreenOn();
});
let headline: string | undefined;
monitor.listen((event) => {
    if (event.type === "cleared" || event.type === "remarked")
        view.panels?.reload();
    if (event.type === "cleared") lookback.view(null);
    if (event.type === "round")
        view.panels?.addMeasured(event.round.intervalMs);
    if (event.type === "round") showSoon();
    else if (event.type !== "probes") show();
    else if (
        state.timing.intervalMs > LONG_INTERVAL_MS ||
        headline !== state.diagnosis?.verdict?.headline ||
        event.batch.busy ||
        testDuring(state.loadTests, event.batch.nowMs)
    )
        showSoon();
    headline = state.diagnosis?.verdict?.headline;
});
lazily(
    Promise.all([
        import("./alerts/raise-alerts"),
        import("./outputs/keep-outputs"),
    ]),
    ([{ raiseAlerts }, { keepOutputs }]) =>
        raiseAlerts(
            monitor,
            settings,
            keepOutputs(monitor, settings, (text) =>
                notices.set("outputs", text),
            ),
        ),
);
monitor.start(config.origin === "server");
show();
followLink();
void watchLocalAccess((access, changed) => {
    view.access = access;
    if (changed) monitor.probes.permissionChanged();
});
lazily(import("./offline/register"), (part) => {
    part.forgetSignInMark();
    void part
        .keepOfflineCopy()
        .then((status) => setText(find("#offline-status"), status));
});
