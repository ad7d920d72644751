import * as v from "valibot";
import type { TestTurn } from "../../model/speed-plan";
import { SharedValue } from "./stored-json";

const TURNS = v.record(
    v.string(),
    v.object({
        ...v.entriesFromList(
            ["everyMs", "slotMs", "dueMs", "usedMb", "backOffMs"],
            v.number(),
        ),
        month: v.string(),
    }),
);

/** By network. */
export const speedTurns = new SharedValue<Record<string, TestTurn>>(
    "speed-turns",
    (json) => v.parse(v.fallback(TURNS, {}), json),
);
