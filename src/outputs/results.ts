import * as v from "valibot";
import type { OutputName } from "../settings/config/outputs";
import { StoredValue, whole } from "../settings/stored/stored-value";

const RESULT = v.object({
    address: v.string(),
    /** Whether the server has ever let the page read an answer. */
    readable: v.boolean(),
    last: v.optional(
        v.object({ timeMs: v.number(), outcome: v.string(), text: v.string() }),
    ),
    failures: v.number(),
    waitMs: v.number(),
    /** The server itself asked for that wait. */
    asked: v.boolean(),
    dropped: v.number(),
});
export type Result = v.InferOutput<typeof RESULT>;

const FRESH: Result = {
    address: "",
    readable: false,
    failures: 0,
    waitMs: 0,
    asked: false,
    dropped: 0,
};

/** How an output has fared. The leading tab writes it, and any tab's dialog shows it. */
export class Results {
    private readonly value: StoredValue<Result>;

    constructor(name: OutputName, id: string) {
        this.value = new StoredValue({
            key: `${name}${id}-result`,
            label: "delivery results",
            empty: FRESH,
            parse: whole(RESULT),
        });
    }

    /** A new address starts afresh. */
    read(address: string): Result {
        const result = this.value.read();
        return result.address === address ? result : { ...FRESH, address };
    }

    change(address: string, changes: Partial<Result>): void {
        this.value.write({ ...this.read(address), ...changes });
    }

    forget(): void {
        this.value.write(FRESH);
    }
}
