import type { CheckLine } from "../../model/check-up";
import { networkOf, type AppState } from "./app-state";

/** The history has them all. */
const KEPT = 5;

export function startCheckUp(
    state: AppState,
    id: string,
    timeMs: number,
): void {
    state.checkUps = [
        ...state.checkUps.slice(1 - KEPT),
        {
            id,
            startMs: timeMs,
            endMs: timeMs,
            lines: [],
            network: networkOf(state),
        },
    ];
}

/** The first word on each line stands. */
export function addCheckLine(
    state: AppState,
    id: string,
    line: CheckLine,
    timeMs: number,
): void {
    const index = state.checkUps.findIndex((checkUp) => checkUp.id === id);
    const checkUp = state.checkUps[index];
    if (!checkUp || checkUp.lines.some(({ check }) => check === line.check))
        return;
    state.checkUps = state.checkUps.with(index, {
        ...checkUp,
        endMs: Math.max(checkUp.endMs, timeMs),
        lines: [...checkUp.lines, line],
    });
}
