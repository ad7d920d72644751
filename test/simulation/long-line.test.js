import { expect, test } from "vitest";
import { ok, TIMEOUT } from "../unit/builders.js";
import { scripted } from "../unit/engine/scripts.js";

const SATELLITE_MS = 650;
const calm = () => ok(SATELLITE_MS);
const onSatellite = (hosts) =>
    scripted({ hosts, witnesses: [] }).play(60, calm);

test.each([5, 22])(
    "by satellite, %i hosts that renew their connections together are no incident",
    async (hosts) => {
        const run = await onSatellite(hosts)
            .play(hosts === 5 ? 2 : 4, () =>
                ok((hosts === 5 ? 3.8 : 3.5) * SATELLITE_MS),
            )
            .play(2, () => ok(SATELLITE_MS + 100))
            .play(30, calm);
        expect(run.incidents).toEqual([]);
    },
);

test("by satellite, a host is not down while a packet that was lost twice may still come", async () => {
    const FAR_MS = 900;
    let backMs;
    const far = (name) => ok(name === "h0" ? FAR_MS : SATELLITE_MS);
    const stalled = (name, _role, _round, timeMs) => {
        if (name !== "h0") return calm();
        backMs ??= timeMs + 6.2 * FAR_MS;
        return ok(Math.max(FAR_MS, backMs - timeMs));
    };
    const run = await scripted({ witnesses: [] })
        .play(60, far)
        .play(20, stalled);
    expect(run.incidents).toEqual([]);
    await run.play(12, (name) => (name === "h0" ? TIMEOUT : calm()));
    expect(run.verdict).toMatchObject({ cause: "service", symptom: "down" });
});
