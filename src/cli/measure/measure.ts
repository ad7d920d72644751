// netwatch --measure: the same built page, kept open in a headless browser.
import type { RequestListener } from "node:http";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { setFlagsFromString } from "node:v8";
import { BOX_VIEW, type BoxState } from "../../model/box";
import { HOUR_MS } from "../../model/span";
import { messageOf } from "../../wording/format";
import { ConfigSource } from "../config-source";
import type { Options } from "../options";
import { createSiteServer, siteHandler } from "../site-server";
import { boxHandler, type Readouts, refusingForeignHosts } from "./box-server";
import { findBrowser, launchBrowser } from "./browser";
import { claimFolder, replaceFile } from "./data-folder";
import { Journal } from "./journal";
import { Keeper, within } from "./keeper";

const FILES = { "report.html": "report", "history.json": "history" } as const;
/** The first pair comes soon, so that a newcomer finds them. */
const SAVE_MS = {
    first: 60_000,
    every: HOUR_MS,
    longest: 600_000,
    atExit: 75_000,
};
/** However many ask, the browser is asked no more often than this. */
const KEPT_MS = { state: 1500, report: 30_000 };

/** Shares one call among all who ask while it runs, and for a while after it. */
function shared<T>(keptMs: number, make: () => Promise<T>): () => Promise<T> {
    let kept: Promise<T> | undefined;
    const forget = (): void => void (kept = undefined);
    return () => {
        kept ??= make().then(
            (value) => (setTimeout(forget, value ? keptMs : 0), value),
            (error: Error) => (forget(), Promise.reject(error)),
        );
        return kept;
    };
}

/** Prepares the folder. Gives the handler for visitors, and a function that starts the measuring. */
export async function prepareBox(
    data: string,
    config: ConfigSource | null,
    { loadTest, host, allowHost }: Options,
): Promise<[RequestListener, () => Promise<void>]> {
    // Otherwise V8 lets its garbage grow by 30 MB over the first hours.
    setFlagsFromString("--optimize-for-size");
    const browser = findBrowser(process.env);
    const folder = resolve(data);
    const port = await claimFolder(
        folder,
        createSiteServer(
            refusingForeignHosts([], siteHandler({ config, loadTest: false })),
        ),
    ).catch((error: unknown) => {
        throw new Error(`cannot use ${data}: ${messageOf(error)}`);
    });
    const journal = new Journal();
    const keeper = new Keeper(
        () => launchBrowser(browser, join(folder, "profile")),
        `http://127.0.0.1:${port}/?view=${BOX_VIEW}`,
        (pulse) => journal.follow(pulse),
    );

    let saving = Promise.resolve();
    const save = (): Promise<void> =>
        (saving = saving.then(async () => {
            for (const [name, file] of Object.entries(FILES)) {
                const write = async (): Promise<unknown> => {
                    const pieces = await keeper.read(file);
                    return pieces && replaceFile(join(folder, name), pieces);
                };
                await within(SAVE_MS.longest, "writing", write()).catch(
                    (error: NodeJS.ErrnoException) =>
                        console.error(
                            `netwatch: ${name} stays as it was: ${error.code === "ENOSPC" ? "the disk is full" : messageOf(error)}.`,
                        ),
                );
            }
        }));

    let last: { state: BoxState; atMs: number } | undefined;
    const refresh = shared(
        KEPT_MS.state,
        async () =>
            (last = { state: await keeper.state(), atMs: performance.now() }),
    );
    const box: Readouts = {
        async reading() {
            // A scraper must not wait for a browser that hangs.
            await within(2000, "asking", refresh()).catch(() => undefined);
            return {
                state: last?.state,
                ageMs: performance.now() - (last?.atMs ?? 0),
                downMs: journal.downMs,
                restarts: keeper.restarts,
            };
        },
        report: shared(KEPT_MS.report, async () => {
            const pieces = await keeper.read("discreet-report");
            return pieces && text(pieces);
        }),
    };

    const start = async (): Promise<void> => {
        let ending = false;
        const end = (): void => {
            if (ending) return;
            ending = true;
            void keeper
                .stop(() =>
                    within(SAVE_MS.atExit, "saving", save()).catch(
                        (error: unknown) =>
                            console.error(`netwatch: ${messageOf(error)}.`),
                    ),
                )
                .then(() => process.exit(0));
        };
        for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"])
            process.on(signal, end);
        process.on("exit", () => keeper.kill());
        await keeper.start().catch((error: unknown) => {
            throw new Error(`${browser} did not start: ${messageOf(error)}`);
        });
        setTimeout(() => void save(), SAVE_MS.first);
        setInterval(() => void save(), SAVE_MS.every);
    };
    return [
        refusingForeignHosts([host, ...allowHost], boxHandler(box, loadTest)),
        start,
    ];
}
