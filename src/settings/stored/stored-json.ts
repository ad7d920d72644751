import { readStored, writeStored } from "./local-store";

/** Undefined if there is nothing, or nothing readable. */
export function readJson(key: string): unknown {
    const stored = readStored(key);
    try {
        return stored.status === "found" ? JSON.parse(stored.text) : undefined;
    } catch {
        return undefined;
    }
}

/** A value that tabs share and that outlasts a reload. Where storage fails, it lasts as long as the page. */
export class SharedValue<T> {
    private unsaved: T | undefined;

    constructor(
        private readonly key: string,
        private readonly parse: (json: unknown) => T,
    ) {}

    read(): T {
        return this.unsaved ?? this.parse(readJson(this.key));
    }

    write(value: T): void {
        this.unsaved = writeStored(this.key, JSON.stringify(value))
            ? undefined
            : value;
    }
}
