import { addressSpaceOf } from "../../model/address-space";
import { looksLikeSignIn } from "../../model/text/sign-in-text";
import { DeploymentCache, filesNamedIn } from "../deployment-cache";
import { SIGN_IN_MARK } from "../sign-in-mark";

declare const self: ServiceWorkerGlobalScope;

interface RoutingEvent extends ExtendableEvent {
    addRoutes?(rule: object): Promise<void>;
}

/** How long a server may hang before the stored page is shown. */
const SERVER_WAIT_MS = 2000;

const { scope } = self.registration;
const cache = new DeploymentCache(scope);

self.addEventListener("install", (event: RoutingEvent) => {
    // Keeps the probes that the page sends from detouring through here.
    const bypass = event.addRoutes?.({
        condition: { requestMode: "no-cors", requestDestination: "" },
        source: "network",
    });
    event.waitUntil(
        Promise.all([
            bypass?.catch(() => undefined),
            refresh(new Request("index.html", { cache: "no-cache" })),
        ]).then(() => self.skipWaiting()),
    );
});

self.addEventListener("activate", (event) =>
    event.waitUntil(self.clients.claim()),
);

self.addEventListener("fetch", (event) => {
    const { request } = event;
    const isProbe = request.mode === "no-cors" && request.destination === "";
    if (isProbe || request.method !== "GET" || !request.url.startsWith(scope))
        return;
    const path = request.url.slice(scope.length).replace(/[?#].*/, "");
    if (request.mode === "navigate") {
        const marked = new URL(request.url).searchParams.has(SIGN_IN_MARK);
        if ((path === "" || path === "index.html") && !marked)
            event.respondWith(openPage(event));
    } else if (path !== "config.json") {
        // The page keeps the last good config.json itself, as it alone can judge it.
        event.respondWith(
            cache
                .file(path)
                .catch(() => undefined)
                .then((stored) => stored ?? fetch(request)),
        );
    }
});

async function openPage(event: FetchEvent): Promise<Response> {
    const stored = await cache.page().catch(() => undefined);
    const fresh = refresh(
        new Request(event.request, { cache: "no-cache" }),
    ).then((response) => passOn(response, event.request));
    event.waitUntil(fresh.catch(() => undefined));
    if (!stored) return fresh.catch(() => fetch(event.request));
    return Promise.race([
        fresh.catch(() => stored),
        new Promise<Response>((resolve) =>
            setTimeout(() => resolve(stored), SERVER_WAIT_MS),
        ),
    ]);
}

/** Firefox asks for no password if the 401 came through here, so the visit is made again without. */
function passOn(response: Response, { url }: Request): Response {
    if (response.status !== 401) return response;
    const again = new URL(url);
    again.searchParams.set(SIGN_IN_MARK, "");
    return Response.redirect(again.href);
}

/** A login proxy also answers with a page of its own, and the copy must outlast that. */
async function isAnotherSite(html: string): Promise<boolean> {
    if (
        addressSpaceOf(location.hostname) === "loopback" &&
        !looksLikeSignIn(html)
    )
        return true;
    const own = await fetch(location.href, {
        cache: "no-store",
        redirect: "manual",
    }).catch(() => null);
    return own?.status === 404;
}

/** Resolves to the server's answer, once all that it needs is stored. */
async function refresh(request: Request): Promise<Response> {
    const response = await fetch(request);
    if (response.status >= 500) throw new Error(`HTTP ${response.status}`);
    // A redirect or a login prompt is the server's business.
    if (!response.ok) return response;
    const html = await response.clone().text();
    if (filesNamedIn(html)) {
        const windows = await self.clients.matchAll({ type: "window" });
        await cache
            .store(html, response.headers, windows.length <= 1)
            .catch((error: unknown) => {
                // Full storage must not keep a sound deployment from opening.
                if (!(
                    error instanceof DOMException &&
                    error.name === "QuotaExceededError"
                ))
                    throw error;
            });
    } else if (await isAnotherSite(html)) {
        await Promise.all([cache.drop(), self.registration.unregister()]);
    }
    return response;
}
