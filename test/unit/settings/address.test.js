import fc from "fast-check";
import { expect, test } from "vitest";
import { parseAddress } from "../../../src/settings/address";

test.each([
    ["example.org", "https://example.org/"],
    ["HTTPS://Example.org ", "https://example.org/"],
    ["example.org:8443/a?b=c#d", "https://example.org:8443/a?b=c"],
    ["nas.local:5000", "http://nas.local:5000/"],
    ["localhost:3000", "http://localhost:3000/"],
    ["192.168.1.5", "http://192.168.1.5/"],
    ["172.32.0.1", "https://172.32.0.1/"],
    ["http://[::1]:8080/", "http://[::1]:8080/"],
    ["fd00::1", "http://[fd00::1]/"],
    ["2001:DB8::1", "https://[2001:db8::1]/"],
    ["bücher.example", "https://xn--bcher-kva.example/"],
    ["https://example.org/@me", "https://example.org/@me"],
])("%s is %s", (input, url) => {
    expect(parseAddress(input)).toMatchObject({ ok: true, url });
});

test.each([
    ["", /empty/],
    ["https://", /no host/],
    ["ftp://example.org", /not ftp$/],
    ["javascript:alert(1)", /not javascript$/],
    ["https://me:secret@example.org", /user name or password/],
    ["me:secret@example.org", /user name or password/],
    ["example.org:25", /block port 25/],
    ["example.org:70000", /port must be/],
    ["two words", /space/],
    ["a,b", /not a valid host/],
    ["192.168.1", /four numbers/],
    ["192.168.1.010", /leading zeros/],
    [`example.org/${"a".repeat(2000)}`, /longer than/],
])("refusal %#", (input, reason) => {
    expect(parseAddress(input)).toEqual({
        ok: false,
        reason: expect.stringMatching(reason),
    });
});

test("any text is refused, or gives an address that reads back as itself", () => {
    const text = fc.oneof(
        fc.string({ unit: "binary" }),
        fc.webUrl({ withQueryParameters: true }),
        fc.ipV6(),
        fc.domain(),
    );
    fc.assert(
        fc.property(text, (input) => {
            const address = parseAddress(input);
            if (address.ok)
                expect(parseAddress(address.url).url).toBe(address.url);
            else expect(address.reason).not.toBe("");
        }),
    );
});
