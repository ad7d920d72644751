import type { AppState } from "../engine/state/app-state";
import type { Incident } from "../model/incident";
import { LINE_ID } from "../model/target";
import type { Range } from "../history/query/source";
import type { SettingsStore } from "../settings/settings-store";
import { ConnectionPanel } from "./live/connection/connection-panel";
import { RangeLoader } from "./live/range-loader";
import { IncidentPanel } from "./live/incident-panel";
import type { Lookback } from "./lookback";
import { rangeRows } from "./live/hosts/range-rows";
import type { RowModel } from "./live/hosts/row-model";
import { showTooltip } from "./live/hosts/tooltip";

export interface PanelActions {
    openChart(preferred: readonly string[], range: Range): void;
    remark(incident: Incident): void;
    render(): void;
}

/** The parts of the main screen that read the history or follow the pointer. The first figures do not wait for them. */
export class Panels {
    readonly rangeRows = rangeRows;
    readonly showTooltip = showTooltip;
    private readonly connection: ConnectionPanel;
    private readonly incidents: IncidentPanel;
    private readonly loader: RangeLoader;

    constructor(
        state: AppState,
        private readonly settings: SettingsStore,
        private readonly lookback: Lookback,
        actions: PanelActions,
    ) {
        this.loader = new RangeLoader(lookback, () => actions.render());
        this.connection = new ConnectionPanel(
            state,
            settings,
            lookback,
            (range) => actions.openChart([LINE_ID], range),
        );
        this.incidents = new IncidentPanel(state, {
            open({ startMs, endMs }, hosts) {
                const marginMs = Math.max(60_000, (endMs - startMs) / 4);
                actions.openChart(hosts, {
                    fromMs: startMs - marginMs,
                    toMs: endMs + marginMs,
                });
            },
            remark: (incident) => actions.remark(incident),
        });
    }

    render(live: readonly RowModel[]): void {
        this.incidents.update(
            this.lookback.database,
            this.settings.choices.switches.utc,
        );
        this.connection.render(live);
        this.loader.keepFresh();
    }

    /** After the stored log has changed behind them. */
    reload(): void {
        this.incidents.reload();
        this.connection.past.reload();
    }

    addMeasured(durationMs: number): void {
        this.connection.past.addMeasured(durationMs);
    }
}
