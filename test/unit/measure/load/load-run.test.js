import { expect, test, vi } from "vitest";
import { LoadRun } from "../../../../src/measure/load/load-run.ts";

const ORDER = {
    downloadUrl: "https://load.test/down",
    uploadUrl: "https://load.test/up",
    capBytes: 1e8,
};
const SPANS_S = { download: [8, 15], upload: [21, 30] };

/** A test under a queue of 300 ms, on a device that calls itself busy and spoils the probes of these seconds. */
async function limitsWith(spoiledS) {
    const workers = [];
    vi.stubGlobal(
        "Worker",
        class {
            postMessage() {
                workers.push(this);
            }
            terminate() {}
        },
    );
    vi.stubGlobal("addEventListener", () => {});
    const target = { id: "a", url: "https://a.test/", role: "internet" };
    const status = {
        hosts: [{ target, current: { status: "ok" } }],
        networks: [],
        plan: { speeds: null },
        probes: [],
        loadTests: [],
    };
    const listeners = [];
    const run = new LoadRun(
        {
            status,
            send: () => {},
            listen: (listener) => {
                listeners.push(listener);
                return () => {};
            },
        },
        ORDER,
        [],
    );
    const ended = run.run(new AbortController().signal, () => {});
    const atMs = (seconds) => run.startMs + 1000 * seconds;
    const probes = Array.from({ length: 32 }, (_, seconds) => ({
        hostId: "a",
        sentMs: atMs(seconds),
        outcome: spoiledS.includes(seconds) ? "void" : "answered",
        elapsedMs: seconds < 4 ? 20 : 320,
    }));
    listeners[0]({ ...status, probes, busy: true });
    const fill = ([fromS, toS]) => ({
        startMs: atMs(fromS),
        endMs: atMs(toS),
        mbps: 10,
        bytes: 1e7,
        capped: false,
        deviceMs: 0,
    });
    workers[0].onmessage({
        data: {
            type: "done",
            fills: {
                download: fill(SPANS_S.download),
                upload: fill(SPANS_S.upload),
            },
        },
    });
    const { result } = await ended;
    return [result.download.limit, result.upload.limit];
}

test.each([
    ["before the load", [0, 1, 2], [null, null]],
    ["in the download", [8, 10], ["device", null]],
    ["in the upload", [22, 23, 24], [null, "device"]],
])(
    "a device that was busy %s limits only what it held up",
    async (_when, spoiledS, limits) => {
        expect(await limitsWith(spoiledS)).toEqual(limits);
    },
);
