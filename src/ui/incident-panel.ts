import type { AppState } from "../core/app-state";
import { countOf } from "../core/format";
import { mergeIncidents, type Incident } from "../core/incidents/incident";
import { incidentLength, incidentTitle } from "../core/verdict/verdict-text";
import { HOUR_MS } from "../history/store/records";
import { loadIncidents } from "../history/store/restore";
import { deploymentName } from "../settings/local-store";
import { create, find, setHidden, setText } from "./dom";
import { timeText } from "./time-text";

const PAGE = 10;
const MAX_LISTED = 200;
const STATUS_NOTES = {
    ongoing: ", ongoing",
    ended: "",
    "cut-short": ", cut short",
};

/** The latest incidents, newest first. */
export class IncidentPanel {
    private database = "";
    private stored: Incident[] = [];
    private readonly items = new Map<string, HTMLElement>();
    private limit = PAGE;
    private utc = false;

    constructor(
        private readonly state: AppState,
        private readonly onOpen: (incident: Incident) => void,
    ) {
        find("#more-incidents").onclick = (): void => {
            this.limit = MAX_LISTED;
            this.render();
        };
    }

    /** Makes the next update read the store again. */
    reload(): void {
        this.database = "";
    }

    update(database: string, utc: boolean): void {
        this.utc = utc;
        if (database !== this.database) {
            this.database = database;
            this.stored = [];
            // If the store cannot be read, the writer says so.
            void loadIncidents(database, MAX_LISTED).then(
                (stored) => {
                    if (database === this.database) this.stored = stored;
                    this.render();
                },
                () => undefined,
            );
        }
        this.render();
    }

    private render(): void {
        const live =
            this.database === deploymentName()
                ? this.state.log.map(({ incident }) => incident)
                : [];
        this.stored = mergeIncidents(this.stored, live).slice(-MAX_LISTED);
        const all = this.stored;
        const shown = all.slice(-this.limit).reverse();
        setText(
            find("#incident-count"),
            all.length === 0
                ? "No incidents"
                : countOf(all.length, "incident").replace(
                      `${MAX_LISTED}`,
                      "$&+",
                  ),
        );
        setHidden(find("#no-incidents"), all.length > 0);
        setHidden(find("#more-incidents"), all.length <= this.limit);

        for (const [id, item] of this.items) {
            if (shown.some((incident) => incident.id === id)) continue;
            item.remove();
            this.items.delete(id);
        }
        const list = find("#incident-list");
        shown.forEach((incident, index) => {
            const item = this.itemFor(incident);
            if (list.children[index] !== item)
                list.insertBefore(item, list.children[index] ?? null);
        });
    }

    private itemFor(incident: Incident): HTMLElement {
        const { id, startMs, endMs, status, verdict, hosts, evidence } =
            incident;
        const item =
            this.items.get(id) ??
            create(
                "li",
                {},
                create(
                    "button",
                    { className: "incident" },
                    ...Array.from({ length: 5 }, () => create("span")),
                ),
            );
        this.items.set(id, item);
        const button = find("button", item);
        button.onclick = (): void => this.onOpen(incident);
        button.classList.toggle(
            "own",
            verdict !== "service" && !incident.brief,
        );
        const until =
            status === "ongoing"
                ? "now"
                : timeText(endMs, {
                      utc: this.utc,
                      date: endMs - startMs > 12 * HOUR_MS,
                  });
        const cells = [
            incidentTitle(incident),
            `${timeText(startMs, { utc: this.utc, date: true })} to ${until}`,
            incidentLength(incident) + STATUS_NOTES[status],
            countOf(hosts.length, "host"),
            evidence,
        ];
        cells.forEach((text, index) =>
            setText(button.children[index] as Element, text),
        );
        return item;
    }
}
