import type { AlertChoices } from "./stored/alert-choices";

/** Each day's span is found by the calendar, so an hour that the clocks repeat does not start it again. */
export function isQuiet(
    hours: AlertChoices["quietHours"],
    nowMs: number,
): boolean {
    if (!hours) return false;
    const now = new Date(nowMs);
    const at = (days: number, minutes: number): number =>
        new Date(
            now.getFullYear(),
            now.getMonth(),
            now.getDate() + days,
            0,
            minutes,
        ).getTime();
    return [-1, 0].some(
        (day) =>
            nowMs >= at(day, hours.from) &&
            nowMs < at(day + Number(hours.to < hours.from), hours.to),
    );
}
