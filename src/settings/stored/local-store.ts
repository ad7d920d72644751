/** Names what belongs to this deployment, so that folders of one origin stay apart. */
export function deploymentName(): string {
    return `netwatch:${new URL(".", location.href).pathname}`;
}

export type Stored =
    | { readonly status: "found"; readonly text: string }
    | { readonly status: "empty" | "unavailable" };

export function readStored(key: string): Stored {
    try {
        const text = localStorage.getItem(`${deploymentName()}:${key}`);
        return text === null ? { status: "empty" } : { status: "found", text };
    } catch {
        return { status: "unavailable" };
    }
}

/** Returns false if the browser's storage is full or denied. */
export function writeStored(key: string, text: string): boolean {
    try {
        localStorage.setItem(`${deploymentName()}:${key}`, text);
        return true;
    } catch {
        return false;
    }
}

/** Calls the listener when another tab has written one of these keys, or cleared all. */
export function onStoredElsewhere(
    keys: readonly string[],
    listener: () => void,
): void {
    addEventListener("storage", ({ key }) => {
        if (
            key === null ||
            keys.some((own) => key === `${deploymentName()}:${own}`)
        )
            listener();
    });
}
