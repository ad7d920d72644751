import { expect, test } from "vitest";
import { ok, TIMEOUT } from "../../builders.js";
import { story } from "../scripts.js";

const SATELLITE_MS = 650;
const calm = () => ok(SATELLITE_MS);
const onSatellite = (hosts) => story({ hosts, witnesses: [] }).tell(60, calm);

test.each([5, 22])(
    "by satellite, %i hosts that renew their connections together are no incident",
    (hosts) => {
        const told = onSatellite(hosts)
            .tell(hosts === 5 ? 2 : 4, () =>
                ok((hosts === 5 ? 3.8 : 3.5) * SATELLITE_MS),
            )
            .tell(2, () => ok(SATELLITE_MS + 100))
            .tell(30, calm);
        expect(told.incidents()).toEqual([]);
    },
);

test("by satellite, a host is not down while a packet that was lost twice may still come", () => {
    const FAR_MS = 900;
    let backMs;
    const far = (name) => ok(name === "h0" ? FAR_MS : SATELLITE_MS);
    const stalled = (name, _role, _round, timeMs) => {
        if (name !== "h0") return calm();
        backMs ??= timeMs + 6.2 * FAR_MS;
        return ok(Math.max(FAR_MS, backMs - timeMs));
    };
    const told = story({ witnesses: [] }).tell(60, far).tell(20, stalled);
    expect(told.incidents()).toEqual([]);
    told.tell(12, (name) => (name === "h0" ? TIMEOUT : calm()));
    expect(told.verdict()).toMatchObject({ cause: "service", symptom: "down" });
});
