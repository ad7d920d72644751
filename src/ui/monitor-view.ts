import { onThemeChange, readPalette } from "../chart/palette";
import type { AppState } from "../core/app-state";
import { CONFIG } from "../core/config";
import { isInternet } from "../core/target";
import type { LocalAccess } from "../probe/local-access";
import type { SettingsStore } from "../settings/settings-store";
import { find, setHidden, setText } from "./dom";
import { HostList } from "./host-list";
import type { RowActions } from "./host-row";
import { showLocalNotice } from "./local-notice";
import { liveRow } from "./row-model";
import { showSummary } from "./summary-panel";
import { showTooltip } from "./tooltip";

/** The main screen. */
export class MonitorView {
    access: LocalAccess = "open";
    private palette = readPalette();
    private readonly internet: HostList;
    private readonly local: HostList;
    private idleTimer: ReturnType<typeof setTimeout> | undefined;

    constructor(
        private readonly state: AppState,
        private readonly settings: SettingsStore,
        onPause: (paused: boolean) => void,
    ) {
        const actions: RowActions = {
            pin: (id, pinned) => settings.pin(id, pinned),
            hover: (event, point) =>
                showTooltip(event, point, settings.choices.switches.utc),
        };
        this.internet = new HostList(find("#internet"), actions);
        this.local = new HostList(find("#local"), actions);
        find("#local").append(find("#local-notice"));
        find("#pause").onclick = (): void => onPause(!state.paused);
        const logAxis = find<HTMLInputElement>("#log-axis");
        logAxis.onchange = (): void =>
            settings.flip({ logAxis: logAxis.checked });
        document.addEventListener("visibilitychange", () => this.render());
        onThemeChange(() => {
            this.palette = readPalette();
            this.render();
        });
        setHidden(find("#monitor"), false);
    }

    render(): void {
        const { state, access, palette } = this;
        const { logAxis } = this.settings.choices.switches;
        const nowMs = Date.now();
        const frame = { fromMs: nowMs - CONFIG.windowMs, toMs: nowMs, logAxis };
        const rows = state.hosts.map((host) => liveRow(host, state, nowMs));
        const internet = rows.filter(({ series }) => isInternet(series));
        const local = rows.filter(({ series }) => !isInternet(series));
        this.internet.update(internet, { frame, palette, access });
        this.local.update(local, { frame, palette, access });
        showSummary(state, internet, "5 min");
        showLocalNotice(access, local);
        setHidden(find("#no-targets"), rows.length > 0);
        setText(find("#pause"), state.paused ? "Resume" : "Pause");
        find<HTMLInputElement>("#log-axis").checked = logAxis;

        // Rounds drive the view. Without them, time must still scroll by.
        clearTimeout(this.idleTimer);
        const idleMs = state.timing.intervalMs * (state.paused ? 1 : 2);
        this.idleTimer = setTimeout(
            () => this.render(),
            Math.min(idleMs, 5000),
        );
    }
}
