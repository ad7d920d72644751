import { BANDS } from "../../model/latency-band";

const NAMES = [
    ...BANDS,
    "grey",
    "grid",
    "muted",
    "panel",
    "accent",
    "text",
] as const;
export type Palette = Readonly<Record<(typeof NAMES)[number], string>>;

/** The present theme's colours, which the style sheet owns. */
export function readPalette(): Palette {
    const style = getComputedStyle(document.documentElement);
    const colours = NAMES.map((name) => [
        name,
        style.getPropertyValue(`--${name}`).trim(),
    ]);
    return Object.fromEntries(colours) as Palette;
}

export function onThemeChange(listener: () => void): void {
    matchMedia("(prefers-color-scheme: dark)").addEventListener(
        "change",
        listener,
    );
}
