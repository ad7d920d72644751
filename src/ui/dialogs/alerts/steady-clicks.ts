/**
 * Pressing a button leaves the field, which saves it, and the message of that would
 * move the button from under the pointer. So the change waits for the release.
 */
export function steadyClicks(dialog: HTMLDialogElement): void {
    let pressed = false;
    let changed: HTMLElement | null = null;
    let refused = false;
    const on = (type: string, listener: (event: Event) => void): void =>
        dialog.addEventListener(type, listener, { capture: true });
    const release = (): void => {
        const field = changed;
        [pressed, changed] = [false, null];
        field?.dispatchEvent(new Event("change", { bubbles: true }));
        refused = field?.ariaInvalid === "true";
    };

    // A list that opens keeps the release to itself.
    on("mousedown", ({ target }) => {
        pressed = !(target as Element).closest("select");
    });
    on("change", (event) => {
        if (!pressed) return;
        event.stopPropagation();
        changed = event.target as HTMLElement;
    });
    on("mouseup", release);
    dialog.onmouseleave = release;
    // Closing would hide the reason.
    on("click", (event) => {
        if (refused && (event.target as Element).closest(".dialog-head"))
            event.stopPropagation();
        refused = false;
    });
}
