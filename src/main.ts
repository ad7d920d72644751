import "./ui/styles/index.css";
import { raiseAlerts } from "./alerts/raise-alerts";
import { keepHistory } from "./history/keep-history";
import { keepNetworks } from "./history/keep-networks";
import { watchLocalAccess } from "./measure/page/local-access";
import { SYSTEM_CLOCK } from "./measure/time/clock";
import { forgetSignInMark, keepOfflineCopy } from "./offline/register";
import { keepOutputs } from "./outputs/keep-outputs";
import { loadConfig } from "./settings/config/load-config";
import { SettingsStore } from "./settings/settings-store";
import { loadKnownNetworks } from "./settings/stored/known-networks";
import { SharedMonitor } from "./tabs/shared-monitor";
import { connectDialogs } from "./ui/dialogs/connect-dialogs";
import { find, setText } from "./ui/dom";
import { passMobileGate } from "./ui/live/mobile-gate";
import { MonitorView } from "./ui/live/monitor-view";
import { Notices } from "./ui/live/notices";
import { runScheduledTests } from "./ui/live/scheduled-tests";
import { showOpeningNotices } from "./ui/live/standing-notices";
import { Lookback } from "./ui/lookback";
import { connectMiniWindow } from "./ui/mini/open-mini-window";

const compact = new URLSearchParams(location.search).get("view") === "compact";
document.body.classList.toggle("compact", compact);

const [config] = await Promise.all([loadConfig(), compact || passMobileGate()]);

const notices = new Notices();
const settings = new SettingsStore(config.settings);
const monitor = new SharedMonitor(settings, loadKnownNetworks(), () =>
    notices.cannotLoad(),
);
const clock = SYSTEM_CLOCK;
const page = {
    monitor,
    settings,
    clock,
    notices,
    lookback: new Lookback(monitor),
};

keepNetworks(monitor);
keepHistory(monitor);
const view: MonitorView = new MonitorView(
    page,
    connectDialogs(page, () => view.access),
    compact,
);
raiseAlerts(
    monitor,
    settings,
    clock,
    keepOutputs(monitor, settings, clock, (text) =>
        notices.set("outputs", text),
    ),
);
runScheduledTests(monitor, settings, clock);
connectMiniWindow(page);
showOpeningNotices(notices, config);
monitor.start(config.origin === "server");

void watchLocalAccess((access, changed) => {
    view.access = access;
    monitor.probes.setAccess(access, changed);
});
forgetSignInMark();
// The copy fetches every file of the build, which must not compete with the first probes.
view.onStarted = (): void =>
    void keepOfflineCopy().then((text) =>
        setText(find("#offline-status"), text),
    );
