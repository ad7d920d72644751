import type { Clock } from "../measure/time/clock";
import type { Incident } from "../model/incident";
import type { SettingsStore } from "../settings/settings-store";
import type { SharedMonitor } from "../tabs/shared-monitor";
import type { DetailSubject } from "./dialogs/history/detail-dialog";
import type { Notices } from "./live/notices";
import type { Lookback } from "./lookback";

/** What the parts of the page work with. */
export interface Page {
    readonly monitor: SharedMonitor;
    readonly settings: SettingsStore;
    readonly clock: Clock;
    readonly lookback: Lookback;
    readonly notices: Notices;
}

/** The dialogs that the main screen's own parts open. */
export interface Dialogs {
    readonly chart: (subject: DetailSubject) => void;
    readonly remark: (incident: Incident) => void;
}
