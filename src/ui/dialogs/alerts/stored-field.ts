export interface StoredField {
    /** What the user has entered in place of the stored value, if anything. */
    edit(): string | undefined;
    /** Shows the stored value, unless that would undo an edit. */
    show(): void;
}

/** Keeps a field in step with a value that other tabs can change too. */
export function storedField(
    field: HTMLInputElement | HTMLSelectElement,
    stored: () => string,
): StoredField {
    let shown = (field.value = stored());
    const edit = (): string | undefined =>
        field.value.trim() === shown ? undefined : field.value.trim();
    return {
        edit,
        show() {
            const value = stored();
            if (edit() === undefined && value !== shown) field.value = value;
            if (field.value.trim() === value) shown = value;
        },
    };
}
