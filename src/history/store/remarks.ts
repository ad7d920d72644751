// A remark is a record of its own, because the leading tab rewrites an incident while it goes on.
import { remarkOf, type Incident, type Remark } from "../../model/incident";
import { withDatabase, type Database } from "./database";
import type { Log } from "./log";
import { isRemark } from "./stored-shapes";

export interface StoredRemark extends Remark {
    readonly id: string;
}

export const remarkKey = (incidentId: string): string => `remark ${incidentId}`;

export function saveRemark(
    name: string,
    incident: Incident,
    remark: Remark,
): Promise<void> {
    return withDatabase(name, async (database) => {
        const { store, done } = database.transaction("incidents", "readwrite");
        const write = async (): Promise<void> => {
            // One that has only just begun may not be stored yet.
            if (!(await store.getKey(incident.id))) await store.put(incident);
            await store.put({
                id: remarkKey(incident.id),
                ...remarkOf(remark),
            });
        };
        await Promise.all([write(), done]);
    });
}

/** A stored remark replaces the one that an imported incident came with. */
export async function withRemarks(database: Database, log: Log): Promise<Log> {
    const stored = await database.getAll(
        "incidents",
        IDBKeyRange.bound(remarkKey(""), remarkKey("\uffff")),
    );
    const remarks = new Map(
        (stored as unknown[])
            .filter(isRemark)
            .map((record) => [record.id, record]),
    );
    const incidents = log.incidents.map((incident) => {
        const remark = remarks.get(remarkKey(incident.id));
        return remark
            ? { ...incident, note: remark.note, ownDoing: remark.ownDoing }
            : incident;
    });
    return { ...log, incidents };
}
