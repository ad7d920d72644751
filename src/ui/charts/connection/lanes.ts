import type { Span } from "../../../model/span";

export const CHARACTER_WIDTH = 6;
/** Room for the labels of the lanes, in pixels. */
export const LEFT = 52;

export type Scale = (value: number) => number;
export interface Lane {
    readonly top: number;
    readonly foot: number;
}

export const round = (px: number): number => Math.round(px * 10) / 10;

/** Each is at least `leastPx` wide, so that a second still shows in a month. */
export function boxes(
    spans: readonly Span[],
    xOf: Scale,
    { top, foot }: Lane,
    leastPx = 1,
): string {
    const paths = spans.map(({ startMs, endMs }) => {
        const boxWidth = Math.max(leastPx, round(xOf(endMs) - xOf(startMs)));
        return `M${round(Math.min(xOf(startMs), xOf(Infinity) - boxWidth))} ${top}h${boxWidth}V${foot}h${-boxWidth}z`;
    });
    return paths.join("");
}
