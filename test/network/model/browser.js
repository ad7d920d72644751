// What the page's code needs of a browser, on a simulated clock.
import * as fake from "fake-indexeddb";
import { vi } from "vitest";

/**
 * Gives a new, empty profile to the code under test. `servers` has a function for each host name,
 * which takes { url, method, headers, body } and gives a Response, or null to leave it unanswered.
 */
export function stubBrowser(clock, servers) {
    const stored = new Map();
    const globals = {
        ...fake,
        indexedDB: new fake.IDBFactory(),
        // The database takes each of its steps through this.
        setImmediate: (action) => clock.after(0, action),
        location: new URL("http://localhost/"),
        navigator: {},
        addEventListener() {},
        localStorage: {
            getItem: (key) => stored.get(key) ?? null,
            setItem: (key, text) => void stored.set(key, text),
            removeItem: (key) => void stored.delete(key),
        },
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
