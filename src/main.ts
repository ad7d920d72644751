import "./ui/styles/index.css";
import { raiseAlerts } from "./alerts/raise-alerts";
import { keepHistory } from "./history/keep-history";
import { NetworkKeeper } from "./history/network-keeper";
import { watchLocalAccess } from "./measure/page/local-access";
import { SYSTEM_CLOCK } from "./measure/time/clock";
import { forgetSignInMark, keepOfflineCopy } from "./offline/register";
import { keepOutputs } from "./outputs/keep-outputs";
import { loadConfig } from "./settings/config/load-config";
import { SettingsStore } from "./settings/settings-store";
import { SharedMonitor } from "./tabs/shared-monitor";
import { connectDialogs } from "./ui/dialogs/connect-dialogs";
import { find, setText } from "./ui/dom";
import { passMobileGate } from "./ui/live/mobile-gate";
import { MonitorView } from "./ui/live/monitor-view";
import { Notices } from "./ui/live/notices";
import { runScheduledTests } from "./ui/live/scheduled-tests";
import {
    showOpeningNotices,
    watchForFreezes,
} from "./ui/live/standing-notices";
import { Lookback } from "./ui/lookback";
import { connectMiniWindow } from "./ui/mini/open-mini-window";

const compact = new URLSearchParams(location.search).get("view") === "compact";
document.body.classList.toggle("compact", compact);

const [config] = await Promise.all([loadConfig(), compact || passMobileGate()]);

const notices = new Notices();
const settings = new SettingsStore(config.settings);
const networks = new NetworkKeeper();
const monitor = new SharedMonitor(settings, networks.read(), () =>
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

networks.follow(monitor);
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
watchForFreezes(page);
monitor.start(config.origin === "server");

void watchLocalAccess((access, changed) => {
    view.access = access;
    monitor.probes.setAccess(access, changed);
});
forgetSignInMark();
// The copy fetches every file of the build, which must not compete with the first probes.
view.onStarted = (): void =>
    keepOfflineCopy((text) => setText(find("#offline-status"), text));
