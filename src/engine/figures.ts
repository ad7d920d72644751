// Figures of a list of anything. The middle of an empty list is 0, which reaches no threshold.

import { median, quantile } from "../model/figures/statistics";

type Of<T, Value = number> = (item: T) => Value;

export const sumOf = <T>(items: readonly T[], of: Of<T>): number =>
    items.reduce((total, item) => total + of(item), 0);

export const leastOf = <T>(items: readonly T[], of: Of<T>): number =>
    items.reduce((least, item) => Math.min(least, of(item)), Infinity);

export const mostOf = <T>(items: readonly T[], of: Of<T>): number =>
    items.reduce((most, item) => Math.max(most, of(item)), -Infinity);

export const countOf = <T>(items: readonly T[], is: Of<T, boolean>): number =>
    sumOf(items, (item) => Number(is(item)));

export const medianOf = <T>(items: readonly T[], of: Of<T>): number =>
    median(items.map(of)) ?? 0;

export const quantileOf = <T>(
    items: readonly T[],
    share: number,
    of: Of<T>,
): number => quantile(items.map(of), share) ?? 0;
