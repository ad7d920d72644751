import { expect, test, vi } from "vitest";
import { Filler } from "../../../../src/measure/load/fill";
import { useFakeTime } from "../rig.js";

useFakeTime();

/** A line that its transfers share equally. A `lumpy` one tells of the bytes only at the end, as an upload does. */
async function fill({
    mbps,
    eachMbps = Infinity,
    lumpy,
    unsized,
    budgetBytes = 1e12,
    stopsAtMs = Infinity,
    sizes = [],
}) {
    const open = new Set();
    const line = { bytes: 0, most: 0 };
    const startMs = Date.now();
    const timer = setInterval(() => {
        const share =
            Date.now() - startMs > stopsAtMs
                ? 0
                : 1250 * Math.min(eachMbps, mbps / open.size);
        line.most = Math.max(line.most, open.size);
        for (const one of [...open]) {
            const moved = Math.min(share, one.left);
            one.left -= moved;
            line.bytes += moved;
            if (lumpy ? one.left === 0 : moved > 0)
                one.onBytes(lumpy ? one.bytes : moved);
            if (one.left === 0 && open.delete(one)) one.resolve();
        }
    }, 10);
    const transfer = (bytes, signal, onBytes) =>
        new Promise((resolve) => {
            sizes.push(bytes);
            open.add({ bytes, left: unsized ? 1e8 : bytes, onBytes, resolve });
            signal.onabort = () => clearInterval(timer);
        });
    const order = {
        transfer,
        durationMs: 12_000,
        budgetBytes,
        stalled: "Stalled.",
        nowMs: Date.now,
        onRate() {},
    };
    const filled = new Filler(order)
        .run()
        .catch(({ message }) => ({ message }));
    await vi.advanceTimersByTimeAsync(12_500);
    return { ...(await filled), line };
}

test.each(
    [0.5, 5, 300].flatMap((mbps) => [
        [mbps, false],
        [mbps, true],
    ]),
)("%d Mbit/s is measured to 3%% (lumpy: %s)", async (mbps, lumpy) => {
    const filled = await fill({ mbps, lumpy });
    expect(Math.abs(filled.mbps / mbps - 1)).toBeLessThan(0.03);
    expect(filled.capped).toBe(false);
});

test("more connections join only while they raise the rate", async () => {
    expect((await fill({ mbps: 20 })).line.most).toBe(4);
    expect((await fill({ mbps: 100, eachMbps: 5 })).mbps).toBeCloseTo(30, 0);
});

test.each([{}, { lumpy: true }, { unsized: true }])(
    "the budget holds: %j",
    async (kind) => {
        const { capped, line } = await fill({
            mbps: 100,
            budgetBytes: 20e6,
            ...kind,
        });
        expect(capped).toBe(true);
        expect(line.bytes).toBeLessThanOrEqual(20e6);
    },
);

test("a stall gives no figure", async () => {
    expect(await fill({ mbps: 5, stopsAtMs: 3000 })).toMatchObject({
        message: "Stalled.",
    });
});

test("nor does one that begins too late to run its course", async () => {
    expect(await fill({ mbps: 5, stopsAtMs: 8000 })).toMatchObject({
        message: "Stalled.",
    });
});

test.each([150, 250, 1000])(
    "at %i Mbit/s, no size is asked for that Cloudflare refuses",
    async (mbps) => {
        const sizes = [];
        await fill({ mbps, sizes });
        expect(Math.max(...sizes)).toBeGreaterThan(9e6);
        expect(sizes.filter((bytes) => bytes > 10e6 && bytes < 20e6)).toEqual(
            [],
        );
    },
);
