// Days and hours as the reader's clock has them, or in UTC. A day is not always 24 hours long.

export interface WallTime {
    readonly year: number;
    /** From 0. */
    readonly month: number;
    readonly day: number;
    readonly hour: number;
}

export function wallTime(timeMs: number, utc: boolean): WallTime {
    const date = new Date(timeMs);
    return utc
        ? {
              year: date.getUTCFullYear(),
              month: date.getUTCMonth(),
              day: date.getUTCDate(),
              hour: date.getUTCHours(),
          }
        : {
              year: date.getFullYear(),
              month: date.getMonth(),
              day: date.getDate(),
              hour: date.getHours(),
          };
}

/** Fields may run over, as a 32nd day does. An hour that was skipped gives the one after it. */
export function timeAt(
    { year, month, day, hour }: WallTime,
    utc: boolean,
): number {
    return utc
        ? Date.UTC(year, month, day, hour)
        : new Date(year, month, day, hour).getTime();
}

/** The start of the day that `timeMs` is in, or of one that many days `later`. */
export function dayStartMs(timeMs: number, utc: boolean, later = 0): number {
    const now = wallTime(timeMs, utc);
    return timeAt({ ...now, day: now.day + later, hour: 0 }, utc);
}
