// What the page's code needs of a browser, on a simulated clock.
import * as fake from "fake-indexeddb";
import { vi } from "vitest";

/** An empty localStorage. Returns its texts by key. */
export function stubLocalStorage() {
    const stored = new Map();
    vi.stubGlobal("location", new URL("http://localhost/"));
    vi.stubGlobal("addEventListener", () => {});
    vi.stubGlobal("localStorage", {
        getItem: (key) => stored.get(key) ?? null,
        setItem: (key, text) => void stored.set(key, text),
    });
    return stored;
}

export function stubIndexedDb() {
    for (const [name, value] of Object.entries({
        ...fake,
        indexedDB: new fake.IDBFactory(),
    }))
        vi.stubGlobal(name, value);
}

/**
 * Gives a new, empty profile to the code under test. `servers` has a function for each host name,
 * which takes { url, method, headers, body } and gives a Response, or null to leave it unanswered.
 */
export function stubBrowser(clock, servers) {
    stubLocalStorage();
    stubIndexedDb();
    const globals = {
        // The database takes each of its steps through this.
        setImmediate: (action) => clock.after(0, action),
        navigator: {},
        BroadcastChannel: class {
            postMessage() {}
        },
        fetch: (url, { method, headers, body, signal }) =>
            new Promise((resolve, reject) => {
                signal.onabort = () => reject(signal.reason);
                const response = servers[url.host]({
                    url,
                    method,
                    headers,
                    body,
                });
                if (response) resolve(response);
            }),
    };
    for (const [name, value] of Object.entries(globals))
        vi.stubGlobal(name, value);
}
