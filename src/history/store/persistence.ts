export type Persistence = "granted" | "not-granted" | "unavailable";

export async function persistence(): Promise<Persistence> {
    try {
        return (await navigator.storage.persisted())
            ? "granted"
            : "not-granted";
    } catch {
        return "unavailable";
    }
}

/** Asks the browser never to evict this site's data. Firefox asks the user, which needs a click. */
export async function askToPersist(
    how: "silently" | "on-click",
): Promise<void> {
    if (how === "silently" && navigator.userAgent.includes("Firefox")) return;
    if ((await persistence()) === "not-granted")
        await navigator.storage.persist().catch(() => false);
}
