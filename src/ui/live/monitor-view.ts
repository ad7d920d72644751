import type { Range } from "../../history/query/source";
import type { LocalAccess } from "../../measure/page/local-access";
import { CONFIG } from "../../model/config";
import { isInternet, LINE_ID } from "../../model/target";
import type { News } from "../../tabs/shared-monitor";
import { onThemeChange, readPalette } from "../charts/palette";
import { find, setHidden, setText } from "../dom";
import { SPANS } from "../lookback";
import type { Dialogs, Page } from "../page";
import { ConnectionPanel } from "./connection/connection-panel";
import { IDLE_REDRAW_MS, liveLossPercent } from "./connection/live-line";
import { HostList } from "./hosts/host-list";
import type { RowActions } from "./hosts/host-row";
import { showLocalNotice } from "./hosts/local-notice";
import { rangeRows } from "./hosts/range-rows";
import { liveRows, type RowModel } from "./hosts/row-model";
import { showTooltip } from "./hosts/tooltip";
import { IncidentPanel } from "./incident-panel";
import { showNetwork } from "./network-panel";
import { RangeLoader } from "./range-loader";
import { rangeSwitch } from "./range-switch";
import { screenSwitch } from "./screen-switch";
import { showStateNotices } from "./standing-notices";
import { showSummary } from "./summary-panel";
import { showTabState } from "./tab-state";
import { connectEvidence, showVerdict } from "./verdict-panel";

const onInternet = ({ series }: RowModel): boolean => isInternet(series);

/** The main screen. It reads the Status, and shows each new one in the next frame. */
export class MonitorView {
    access: LocalAccess = "open";
    /** Called once, when the page first has something to say. */
    onStarted: (() => void) | undefined;
    private palette = readPalette();
    private readonly showRange: () => void;
    private readonly keepScreenOn: () => void;
    private readonly internet: HostList;
    private readonly local: HostList;
    private readonly loader: RangeLoader;
    /** The compact view has neither. */
    private readonly connection?: ConnectionPanel;
    private readonly incidents?: IncidentPanel;
    private rows: readonly RowModel[] = [];
    private frame = 0;
    private idleTimer: ReturnType<typeof setTimeout> | undefined;

    constructor(
        private readonly page: Page,
        private readonly dialogs: Dialogs,
        compact: boolean,
    ) {
        const { monitor, settings, lookback, notices } = page;
        const rowActions: RowActions = {
            open: (hostId) =>
                this.openChart(
                    [hostId],
                    lookback.rangeOf(lookback.span.spanMs),
                ),
            pin: (id, pinned) => settings.pin(id, pinned),
            hover: (event, point) =>
                showTooltip(event, point, settings.choices.switches.utc),
        };
        this.internet = new HostList(find("#internet"), rowActions);
        this.local = new HostList(find("#local"), rowActions);
        this.showRange = rangeSwitch(lookback);
        lookback.choiceListeners.push(this.showRange);
        this.loader = new RangeLoader(lookback, () => this.render());
        this.keepScreenOn = screenSwitch(settings, (text) =>
            notices.set("screen", text),
        );
        if (!compact) {
            this.connection = new ConnectionPanel(page, (range) =>
                this.openChart([LINE_ID], range),
            );
            this.incidents = new IncidentPanel(page, {
                open: (range, hosts) => this.openChart(hosts, range),
                remark: dialogs.remark,
            });
        }
        this.connectControls();
        connectEvidence(compact);

        monitor.listen((_status, news) => this.follow(news));
        document.addEventListener("visibilitychange", () => this.render());
        onThemeChange(() => {
            this.palette = readPalette();
            this.render();
        });
        setHidden(find("#monitor"), false);
        this.render();
    }

    private connectControls(): void {
        const { monitor, settings } = this.page;
        find("#connection .fold").onclick = (): void =>
            settings.flip({ folded: !settings.choices.switches.folded });
        find("#local").append(find("#local-notice"), find("#router-form"));
        find("#pause").onclick = (): void =>
            monitor.send({ type: "pause", paused: !monitor.status.paused });
        find("#accept").onclick = (): void =>
            monitor.send({ type: "accept-as-normal" });
        const logAxis = find<HTMLInputElement>("#log-axis");
        logAxis.onchange = (): void =>
            settings.flip({ logAxis: logAxis.checked });
    }

    /** Shows the first of the `preferred` hosts that it finds, or else the connection. */
    private openChart(preferred: readonly string[], range: Range): void {
        this.dialogs.chart({
            preferred,
            range,
            hosts: this.rows.map(({ series }) => series),
        });
    }

    private follow({ round, measuring, event }: News): void {
        if (event === "cleared") this.page.lookback.view(null);
        if (round) this.connection?.past.addMeasured(round.intervalMs);
        if (event === "cleared" || event === "remarked") {
            this.incidents?.reload();
            this.connection?.past.reload();
            this.loader.reload();
        }
        // A hidden page gets no frames. It paints nothing, but its title and its text keep up.
        if (document.hidden || !(round || measuring)) this.render();
        else this.frame ||= requestAnimationFrame(() => this.render());
    }

    private render(): void {
        const { page, access, palette } = this;
        const { status } = page.monitor;
        const { recording, span, data } = page.lookback;
        const { logAxis } = page.settings.choices.switches;
        const nowMs = Date.now();
        cancelAnimationFrame(this.frame);
        this.frame = 0;
        clearTimeout(this.idleTimer);
        const idleMs = status.plan.intervalMs * (status.paused ? 1 : 2);
        this.idleTimer = setTimeout(
            () => this.render(),
            Math.min(idleMs, IDLE_REDRAW_MS),
        );

        showTabState(status, nowMs);
        showStateNotices(page);
        this.keepScreenOn();
        showVerdict(status, nowMs);
        showNetwork(status);
        setHidden(find("#verdict"), recording !== null);
        setText(find("#pause"), status.paused ? "Resume" : "Pause");
        find<HTMLInputElement>("#log-axis").checked = logAxis;
        this.showRange();

        const leftOut = this.connection?.leftOut ?? [];
        const live = liveRows(status, nowMs, leftOut);
        this.rows = data ? rangeRows(data, recording ? [] : live) : live;
        const internet = this.rows.filter(onInternet);
        const local = this.rows.filter((row) => !onInternet(row));
        const { fromMs, toMs } = data ?? {
            fromMs: nowMs - CONFIG.windowMs,
            toMs: nowMs,
        };
        const context = {
            frame: { fromMs, toMs, logAxis },
            palette,
            access,
            loadTests: (data ?? status).loadTests,
        };
        // In a drop, hosts fail and return in no telling order, and every row would move twice.
        this.internet.update(
            internet,
            context,
            !data && status.health === "degraded" && status.phase !== "up",
        );
        this.local.update(local, context, false);
        showLocalNotice(access, local);
        setHidden(
            find("#no-targets"),
            this.rows.length > 0 || recording !== null,
        );
        // The top bar is always about this device, whatever is shown below it.
        if (recording)
            showSummary(
                status,
                live.filter(onInternet),
                SPANS[0].label,
                status.lossPercent,
            );
        else
            showSummary(
                status,
                internet,
                span.label,
                data ? data.lossPercent : liveLossPercent(status, leftOut),
            );

        this.incidents?.update();
        this.connection?.render(live);
        this.loader.keepFresh();
        if (status.situation === "starting" || status.situation === "busy")
            return;
        this.onStarted?.();
        this.onStarted = undefined;
    }
}
