import { CONFIG } from "../../../model/config";
import { formatDuration } from "../../../wording/format";
import { timeDivisions } from "../../charts/geometry";
import { create, find, setHidden } from "../../dom";
import { longestRising, orderHosts } from "./host-order";
import { HostRow, type RowActions, type RowContext } from "./host-row";
import type { RowModel } from "./row-model";

/** One section of rows, kept in order. */
export class HostList {
    private readonly body: HTMLElement;
    private readonly axis: HTMLElement;
    private rows = new Map<string, HostRow>();
    private pins = "";
    private spanMs = 0;

    constructor(
        private readonly section: HTMLElement,
        private readonly actions: RowActions,
    ) {
        const table =
            find<HTMLTemplateElement>("#host-table").content.cloneNode(true);
        section.append(table);
        const title = section.getAttribute("aria-label");
        find(".title", section).textContent = title;
        find("[role=table]", section).ariaLabel = title;
        this.body = find(".rows", section);
        this.axis = find(".time-axis", section);
    }

    /** While `held`, the rows keep their order. */
    update(
        models: readonly RowModel[],
        context: RowContext,
        held: boolean,
    ): void {
        setHidden(this.section, models.length === 0);
        this.labelAxis(context.frame.toMs - context.frame.fromMs);
        const ids = new Set(models.map(({ id }) => id));
        for (const [id, row] of this.rows) {
            if (ids.has(id)) continue;
            row.dispose();
            this.rows.delete(id);
        }
        for (const model of models)
            (this.rows.get(model.id) ?? this.add(model.id)).update(
                model,
                context,
            );
        this.sort(models, held);
    }

    private sort(models: readonly RowModel[], held: boolean): void {
        const byId = new Map(models.map((model) => [model.id, model]));
        // Pinning is the user's own request to move a row, so it is never held.
        const pins = models
            .flatMap(({ id, pinned }) => (pinned ? id : []))
            .join(" ");
        if (pins !== this.pins || !(held || this.inUse())) {
            this.arrange(
                orderHosts(
                    [...this.rows.keys()].flatMap((id) => byId.get(id) ?? []),
                ),
            );
        }
        this.pins = pins;
    }

    private add(id: string): HostRow {
        const row = new HostRow(id, this.actions);
        this.rows.set(id, row);
        this.body.append(row.element);
        return row;
    }

    private inUse(): boolean {
        // On a touch screen, :hover sticks to whatever was tapped last.
        const pointed =
            this.body.matches(":hover") &&
            !matchMedia("(any-pointer: coarse) and (hover: none)").matches;
        return pointed || this.body.querySelector(":focus-visible") !== null;
    }

    /** Moving a row costs its layout, so only those that are out of place move. */
    private arrange(models: readonly RowModel[]): void {
        const rows = models.flatMap(({ id }) => this.rows.get(id) ?? []);
        const places = new Map(
            [...this.body.children].map((element, place) => [element, place]),
        );
        const staying = longestRising(
            rows.map(({ element }) => places.get(element) ?? 0),
        );
        this.rows = new Map(rows.map((row) => [row.id, row]));

        let before: Element | null = null;

        for (const [index, { element }] of rows.entries()) {
            if (!staying.has(index)) {
                // Moving an element takes its focus.
                const focused = element.querySelector<HTMLElement>(":focus");
                if (before) before.after(element);
                else this.body.prepend(element);
                focused?.focus({ preventScroll: true });
            }
            before = element;
        }
    }

    private labelAxis(spanMs: number): void {
        if (spanMs === this.spanMs) return;
        this.spanMs = spanMs;
        const divisions = timeDivisions(spanMs);
        const labels = Array.from({ length: divisions + 1 }, (_, division) => {
            const agoMs = (spanMs * (divisions - division)) / divisions;
            const inSeconds = spanMs <= CONFIG.windowMs;
            const text = inSeconds
                ? `${Math.round(agoMs / 1000)} s`
                : agoMs === 0
                  ? "0"
                  : formatDuration(agoMs);
            return create(
                "span",
                {},
                create("span", {}, division === 0 ? `${text} ago` : text),
            );
        });
        this.axis.replaceChildren(...labels);
    }
}
