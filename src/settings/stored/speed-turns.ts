import * as v from "valibot";
import type { TestTurn } from "../../model/speed-plan";
import { StoredValue, whole } from "./stored-value";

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
export const speedTurns = new StoredValue<Record<string, TestTurn>>({
    key: "speed-turns",
    label: "times of scheduled tests",
    empty: {},
    parse: whole(TURNS),
});
