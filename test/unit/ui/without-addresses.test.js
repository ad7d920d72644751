import fc from "fast-check";
import { expect, test } from "vitest";
import { addressScrubber } from "../../../src/ui/report/without-addresses";

const scrub = addressScrubber(["203.0.113.9", "2001:db8::7", "router.example"]);
const HIDDEN = "(address left out)";

test.each([
    ["ap-10.1.2.3", `ap-${HIDDEN}`],
    ["nas_192.168.5.4", `nas_${HIDDEN}`],
    ["v6:fd12::1", `v6:${HIDDEN}`],
    ["face:fd12::1: down", `face:${HIDDEN}: down`],
    ["[FE80::1]:8080, then 10.0.0.1:81.", `${HIDDEN}, then ${HIDDEN}.`],
    ["wan2001:0DB8:0:0::7", `wan${HIDDEN}`],
    ["v1.203.0.113.9.log", `v1.${HIDDEN}.log`],
    ["192.168.001.001", HIDDEN],
    ["my_Router.example/x and nas.lan-old", `my_${HIDDEN}/x and ${HIDDEN}-old`],
    [
        "12:30:45, 1.1.1.1, 110.1.2.3, 2606:4700::1111, a.landing.test, 1.5 s",
        null,
    ],
])("%s", (text, expected) => {
    expect(scrub(text)).toBe(expected ?? text);
});

test("no address shows, whatever touches it", () => {
    const address = fc.constantFrom(
        "10.1.2.3",
        "172.20.0.254",
        "203.0.113.9",
        "fd12::1",
        "fe80:0:0:0:1:2:3:4",
        "2001:db8::7",
    );
    // A digit beside it would make another address of it.
    const beside = fc.string({
        unit: fc.constantFrom(..."abfxV-_.:/[]@é "),
        maxLength: 6,
    });
    fc.assert(
        fc.property(beside, address, beside, (before, own, after) => {
            expect(scrub(before + own + after)).not.toContain(own);
        }),
        { seed: 1, numRuns: 1000 },
    );
});
