import type { Command } from "../../model/measurement";
import { networkOf, type AppState } from "./app-state";

/** The history has them all. */
const KEPT = 5;

export function startCheckUp(
    state: AppState,
    { id, timeMs }: Command & { type: "check-up" },
): void {
    const span = { startMs: timeMs, endMs: timeMs };
    const checkUp = { id, ...span, lines: [], network: networkOf(state) };
    state.checkUps = [...state.checkUps.slice(1 - KEPT), checkUp];
}

/** The first word on each line stands. */
export function addCheckLine(
    state: AppState,
    { id, line, timeMs }: Command & { type: "check-up-line" },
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
