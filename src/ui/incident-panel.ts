import type { AppState } from "../core/app-state";
import { countOf } from "../core/format";
import {
    addressChangeText,
    addressChangeTitle,
    type AddressChange,
} from "../core/incidents/address-change";
import type { Incident } from "../core/incidents/incident";
import type { Span } from "../core/line/trouble";
import { incidentLength, incidentTitle } from "../core/verdict/verdict-text";
import { liveLog, logOf, mergeLogs, recordsOf } from "../history/store/log";
import { HOUR_MS } from "../history/store/records";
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

/** The latest incidents and changes of address, newest first. */
export class IncidentPanel {
    private database = "";
    private stored = logOf([]);
    private readonly items = new Map<string, HTMLElement>();
    private limit = PAGE;
    private utc = false;

    constructor(
        private readonly state: AppState,
        private readonly onOpen: (span: Span, hosts: readonly string[]) => void,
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
            this.stored = logOf([]);
            // If the store cannot be read, the writer says so.
            void import("../history/store/restore")
                .then((store) => store.loadLog(database, MAX_LISTED))
                .then(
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
                ? liveLog(this.state)
                : undefined;
        const all = recordsOf(mergeLogs(this.stored, live))
            .sort((a, b) => a.startMs - b.startMs)
            .slice(-MAX_LISTED);
        this.stored = logOf(all);
        const { length } = this.stored.incidents;
        const shown = all.slice(-this.limit).reverse();
        setText(
            find("#incident-count"),
            length === 0
                ? "No incidents"
                : countOf(length, "incident").replace(
                      " ",
                      all.length < MAX_LISTED ? " " : "+ ",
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

    private itemFor(record: Incident | AddressChange): HTMLElement {
        const { id } = record;
        const incident = "verdict" in record ? record : null;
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
        button.onclick = (): void => this.onOpen(record, incident?.hosts ?? []);
        button.classList.toggle(
            "own",
            !!incident && incident.verdict !== "service" && !incident.brief,
        );
        const cells =
            "verdict" in record
                ? [
                      incidentTitle(record),
                      this.spanText(record, record.status === "ongoing"),
                      incidentLength(record) + STATUS_NOTES[record.status],
                      record.hosts.length > 0
                          ? countOf(record.hosts.length, "host")
                          : "",
                      record.evidence,
                  ]
                : [
                      addressChangeTitle(record),
                      this.spanText(record, false),
                      "",
                      "",
                      addressChangeText(record),
                  ];
        cells.forEach((text, index) =>
            setText(button.children[index] as Element, text),
        );
        return item;
    }

    private spanText({ startMs, endMs }: Span, ongoing: boolean): string {
        const { utc } = this;
        const start = timeText(startMs, { utc, date: true });
        if (ongoing) return `${start} to now`;
        return endMs === startMs
            ? start
            : `${start} to ${timeText(endMs, { utc, date: endMs - startMs > 12 * HOUR_MS })}`;
    }
}
