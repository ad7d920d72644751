import * as v from "valibot";
import { CAUSES, FINDINGS, PLACES, SYMPTOMS } from "../../model/fault";

/** An alert as it waits for its recovery, or in the outbox. */
export const STORED_ALERT = v.object({
    ...v.entriesFromList(["subject", "id", "title", "evidence"], v.string()),
    ...v.entriesFromList(
        ["startMs", "endMs", "downMs", "unmeasuredMs"],
        v.number(),
    ),
    cause: v.picklist([...CAUSES, "limit", "speed"]),
    symptom: v.picklist(SYMPTOMS),
    place: v.optional(v.picklist(PLACES)),
    finding: v.optional(v.picklist(FINDINGS)),
    hosts: v.array(v.string()),
    hostIds: v.optional(v.array(v.string())),
    cutShort: v.optional(v.boolean()),
});
