/** The build writes the names of all its files into index.html. */
const FILE_LIST = /<meta name="netwatch-files" content="([^"]*)"/;
const DOWNLOAD_MS = 60_000;

export function filesNamedIn(html: string): string[] | null {
    return FILE_LIST.exec(html)?.[1]?.split(" ") ?? null;
}

/**
 * Keeps a whole deployment. A page is stored only after every file that it
 * names, so the stored page can always run, and never with another's files.
 */
export class DeploymentCache {
    private readonly name: string;

    constructor(private readonly scope: string) {
        this.name = `netwatch:${scope}`;
    }

    file(path: string): Promise<Response | undefined> {
        return caches.match(this.urlOf(path), {
            cacheName: this.name,
            ignoreVary: true,
        });
    }

    page(): Promise<Response | undefined> {
        return this.file("index.html");
    }

    /** Whether the page and every file that it names are there. */
    async isWhole(): Promise<boolean> {
        const files = filesNamedIn((await (await this.page())?.text()) ?? "");
        if (!files) return false;
        const stored = (await (await caches.open(this.name)).keys()).map(
            ({ url }) => url,
        );
        return files.every((path) => stored.includes(this.urlOf(path)));
    }

    /** With `prune`, files of deployments before the previous one are dropped. */
    async store(html: string, headers: Headers, prune: boolean): Promise<void> {
        const cache = await caches.open(this.name);
        const previousHtml = (await (await this.page())?.text()) ?? "";
        const files = filesNamedIn(html) ?? [];
        const changed = html !== previousHtml;
        await Promise.all(
            files.map(async (path) => {
                const immutable = path.startsWith("assets/");
                if ((immutable || !changed) && (await this.file(path))) return;
                await cache.put(this.urlOf(path), await this.download(path));
            }),
        );
        await cache.put(
            this.urlOf("index.html"),
            new Response(html, { headers }),
        );
        if (!changed || !prune) return;

        const kept = [
            "index.html",
            ...files,
            ...(filesNamedIn(previousHtml) ?? []),
        ];
        const keptUrls = new Set(kept.map((path) => this.urlOf(path)));
        for (const { url } of await cache.keys()) {
            if (!keptUrls.has(url)) await cache.delete(url);
        }
    }

    async drop(): Promise<void> {
        await caches.delete(this.name);
    }

    private async download(path: string): Promise<Response> {
        const response = await fetch(this.urlOf(path), {
            cache: "no-cache",
            signal: AbortSignal.timeout(DOWNLOAD_MS),
        });
        // Some hosts answer for a missing file with index.html.
        if (
            !response.ok ||
            response.headers.get("content-type")?.includes("text/html")
        ) {
            throw new Error(`The deployment lacks ${path}.`);
        }
        return response;
    }

    private urlOf(path: string): string {
        return new URL(path, this.scope).href;
    }
}
