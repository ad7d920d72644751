import * as v from "valibot";
import { CAUSES, SYMPTOMS } from "../../model/fault";

/** An alert as it waits for its recovery, or in the outbox. */
export const STORED_ALERT = v.object({
    ...v.entriesFromList(["subject", "id", "title", "evidence"], v.string()),
    ...v.entriesFromList(
        ["startMs", "endMs", "downMs", "unmeasuredMs"],
        v.number(),
    ),
    cause: v.picklist([...CAUSES, "limit"]),
    symptom: v.picklist(SYMPTOMS),
    hosts: v.array(v.string()),
});
