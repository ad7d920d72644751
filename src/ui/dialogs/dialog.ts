import "../styles/dialogs.css";
import { create, find } from "../dom";

let opened = 0;

/**
 * Shows a modal dialog that is removed when it closes.
 * `markup` must be a constant: users' text goes in afterwards, as text.
 */
export function openDialog(
    title: string,
    markup: string,
    className = "",
): HTMLDialogElement {
    const heading = create("h2", { id: `dialog-title-${opened++}` }, title);
    const close = create(
        "button",
        { className: "quiet", onclick: () => dialog.close() },
        "Close",
    );
    const dialog = create(
        "dialog",
        { className },
        create("div", { className: "dialog-head" }, heading, close),
    );
    dialog.insertAdjacentHTML("beforeend", markup);
    dialog.setAttribute("aria-labelledby", heading.id);
    dialog.addEventListener("close", () => dialog.remove());
    document.body.append(dialog);
    dialog.showModal();
    return dialog;
}

export function onAction(
    root: ParentNode,
    action: string,
    handler: () => unknown,
): void {
    find(`[data-action=${action}]`, root).onclick = handler;
}

/** Puts an outcome, with a list of details, into a status area. */
export function report(
    area: HTMLElement,
    ok: boolean,
    text: string,
    details: readonly string[] = [],
): void {
    area.classList.toggle("failure", !ok);
    area.replaceChildren(text);
    if (details.length > 0) {
        area.append(
            create(
                "ul",
                { tabIndex: 0 },
                ...details.map((line) => create("li", {}, line)),
            ),
        );
    }
}
