import { NOT_LOADED } from "../../wording/format";
import { create, find } from "../dom";

const MAX_DETAILS = 8;

export interface Notice {
    readonly text: string;
    readonly details?: readonly string[];
    readonly link?: { readonly text: string; readonly href: string };
}

/** One message per topic. A dismissed one stays away until it changes. */
export class Notices {
    private readonly shown = new Map<
        string,
        { content: string; element: HTMLElement }
    >();

    cannotLoad(): void {
        this.set("load", NOT_LOADED);
    }

    set(topic: string, message: Notice | string | null): void {
        const content = JSON.stringify(message);
        const previous = this.shown.get(topic);
        if (previous?.content === content) return;
        previous?.element.remove();
        this.shown.delete(topic);
        if (message === null) return;

        const {
            text,
            details = [],
            link,
        }: Notice = typeof message === "string" ? { text: message } : message;
        const lines = details.slice(0, MAX_DETAILS);
        if (details.length > MAX_DETAILS)
            lines.push(`And ${details.length - MAX_DETAILS} more.`);
        const body = create("div", {}, text);
        if (link)
            body.append(
                " ",
                create(
                    "a",
                    { className: "quiet", href: link.href, target: "_blank" },
                    link.text,
                ),
            );
        if (lines.length > 0)
            body.append(
                create(
                    "ul",
                    {},
                    ...lines.map((line) => create("li", {}, line)),
                ),
            );
        const dismiss = create(
            "button",
            { className: "quiet", onclick: () => element.remove() },
            "Dismiss",
        );
        const element = create("div", { className: "notice" }, body, dismiss);
        find("#notices").append(element);
        this.shown.set(topic, { content, element });
    }
}
