import { setHidden } from "../dom";

/** Shows the text selected, since on plain HTTP that is all that can be copied. Resolves to whether it was. */
export async function copyText(
    field: HTMLTextAreaElement,
    text: string,
): Promise<boolean> {
    field.value = text;
    setHidden(field, false);
    field.select();
    try {
        await navigator.clipboard.writeText(text);
        return true;
    } catch {
        return document.execCommand("copy");
    }
}
