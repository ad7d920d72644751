import { expect, test } from "vitest";
import { isMixedContent } from "../../../src/measure/requests/mixed-content";

test.each([
    ["http://a.test/", "https://page.test/", true],
    ["http://192.168.1.5/", "https://page.test/", true],
    ["http://127.0.0.2:8080/", "https://page.test/", false],
    ["http://load.localhost/", "https://page.test/", false],
    ["https://a.test/", "https://page.test/", false],
    ["http://a.test/", "http://nas.lan/", false],
])("%s from %s: %s", (url, pageUrl, mixed) => {
    expect(isMixedContent(url, pageUrl)).toBe(mixed);
});
