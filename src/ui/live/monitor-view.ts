import { onThemeChange, readPalette } from "../charts/palette";
import type { AppState } from "../../engine/state/app-state";
import { CONFIG } from "../../model/config";
import { isInternet } from "../../model/target";
import type { Range } from "../../history/query/source";
import type { LocalAccess } from "../../measure/page/local-access";
import type { SettingsStore } from "../../settings/settings-store";
import { find, setAttribute, setHidden, setText } from "../dom";
import type { DetailSubject } from "../dialogs/history/detail-dialog";
import { HostList } from "./hosts/host-list";
import type { RowActions } from "./hosts/host-row";
import { showLocalNotice } from "./hosts/local-notice";
import { SPANS, type Lookback } from "../lookback";
import type { Panels } from "../panels";
import { rangeSwitch } from "./range-switch";
import { RedrawPace } from "../redraw-pace";
import { liveRow, type RowModel } from "./hosts/row-model";
import { SlicedWork, type Steps } from "../sliced-work";
import { showSummary } from "./summary-panel";
import { showVerdict } from "./verdict-panel";

const onInternet = ({ series }: RowModel): boolean => isInternet(series);

export interface ViewActions {
    pause(paused: boolean): void;
    acceptAsNormal(): void;
    openChart(subject: DetailSubject): void;
}

/** The main screen. */
export class MonitorView {
    access: LocalAccess = "open";
    private palette = readPalette();
    /** Its code arrives a moment after the rest. */
    panels: Panels | undefined;
    private readonly showRange: () => void;
    private readonly internet: HostList;
    private readonly local: HostList;
    private readonly work = new SlicedWork();
    private readonly pace = new RedrawPace();
    private rows: readonly RowModel[] = [];
    private idleTimer: ReturnType<typeof setTimeout> | undefined;

    constructor(
        private readonly state: AppState,
        private readonly settings: SettingsStore,
        private readonly lookback: Lookback,
        private readonly actions: ViewActions,
    ) {
        const rowActions: RowActions = {
            open: (hostId) =>
                this.openChart(
                    [hostId],
                    lookback.rangeOf(lookback.span.spanMs),
                ),
            pin: (id, pinned) => settings.pin(id, pinned),
            hover: (event, point) =>
                this.panels?.showTooltip(
                    event,
                    point,
                    settings.choices.switches.utc,
                ),
        };
        this.internet = new HostList(find("#internet"), rowActions);
        this.local = new HostList(find("#local"), rowActions);
        this.showRange = rangeSwitch(lookback);
        lookback.choiceListeners.push(this.showRange);
        find("#connection .fold").onclick = (): void =>
            settings.flip({ folded: !settings.choices.switches.folded });
        find("#local").append(find("#local-notice"), find("#router-form"));
        find("#pause").onclick = (): void => actions.pause(!state.paused);
        find("#accept").onclick = (): void => actions.acceptAsNormal();
        const logAxis = find<HTMLInputElement>("#log-axis");
        logAxis.onchange = (): void =>
            settings.flip({ logAxis: logAxis.checked });
        onThemeChange(() => {
            this.palette = readPalette();
            this.render();
        });

        setHidden(find("#monitor"), false);
    }

    /** Shows the first of the `preferred` hosts that it finds, or else the connection. */
    openChart(preferred: readonly string[], range: Range): void {
        this.actions.openChart({
            preferred,
            range,
            hosts: this.rows.map(({ series }) => series),
        });
    }

    /** `routine` means that only measurements are new. */
    render(routine = false): void {
        const { hosts, timing, paused } = this.state;
        if (!routine) this.pace.hurry();
        // Slices cost a frame each, which a short list need not pay.
        this.work.run(
            this.steps(),
            (this.lookback.data?.hosts ?? hosts).length <= CONFIG.fewHosts,
            routine,
        );

        // Rounds drive the view. Without them, time must still scroll by.
        clearTimeout(this.idleTimer);
        const idleMs = timing.intervalMs * (paused ? 1 : 2);
        this.idleTimer = setTimeout(
            () => this.render(),
            Math.min(idleMs, 5000),
        );
    }

    private *steps(): Steps {
        const { state, access, palette } = this;
        const { logAxis, folded } = this.settings.choices.switches;
        const nowMs = Date.now();
        const { recording, span, data } = this.lookback;

        const { fromMs, toMs } = data ?? {
            fromMs: nowMs - CONFIG.windowMs,
            toMs: nowMs,
        };
        const live: RowModel[] = [];
        for (const host of state.hosts)
            yield void live.push(liveRow(host, state, nowMs));
        const redraw = this.pace.due(state, live, nowMs);
        const context = {
            redraw,
            frame: { fromMs, toMs, logAxis },
            palette,
            access,
            loadTests: (data ?? state).loadTests,
        };

        const rows = (this.rows =
            (data && this.panels?.rangeRows(data, recording ? [] : live)) ??
            live);
        const internet = rows.filter(onInternet);
        const local = rows.filter((row) => !onInternet(row));
        yield* this.internet.update(internet, context);
        yield* this.local.update(local, context);
        showLocalNotice(access, local);
        // The top bar is always about this device, whatever is shown below it.
        if (recording)
            showSummary(state, live.filter(onInternet), SPANS[0].label, null);
        else showSummary(state, internet, span.label, data);
        showVerdict(state, nowMs);
        setHidden(find("#verdict"), recording !== null);

        if (!redraw) return;

        this.showRange();
        setAttribute(
            find("#connection .fold"),
            "aria-expanded",
            String(!folded),
        );
        setHidden(find("#connection-body"), folded);
        yield "frame";
        this.panels?.render(live);

        setHidden(find("#no-targets"), rows.length > 0 || recording !== null);
        setText(find("#pause"), state.paused ? "Resume" : "Pause");
        find<HTMLInputElement>("#log-axis").checked = logAxis;
        this.pace.finished(nowMs);
        yield* this.local.sort(local);
        // In a drop, hosts fail and return in no telling order, and every row would move twice.
        const dropped =
            state.health.level === "degraded" && !!state.line?.drops.length;
        yield* this.internet.sort(internet, dropped && !data);
    }
}
