import { beforeEach, expect, test, vi } from "vitest";
import { parseConfig } from "../../../src/settings/config/config-file";
import { DEFAULT_ENDPOINTS } from "../../../src/settings/config/endpoints";
import { SettingsStore } from "../../../src/settings/settings-store";
import { linkTo, readLink } from "../../../src/settings/config/share-link";
import { stubLocalStorage } from "../../network/model/browser.js";
import { target } from "../builders.js";

const OWN = {
    nameCheckUrl: "https://*.names.test/",
    addressUrl: "https://ip.test/",
};
const OFF = { nameCheckUrl: undefined, addressUrl: undefined };
const DEFAULTS = {
    nameCheckUrl: DEFAULT_ENDPOINTS.nameCheckUrl,
    addressUrl: DEFAULT_ENDPOINTS.addressUrl,
};
const storeOf = (json) =>
    new SettingsStore(parseConfig(JSON.stringify(json)).settings);

beforeEach(() => {
    stubLocalStorage();
    vi.stubGlobal("location", new URL("http://localhost/"));
});

test.each([
    ["the default list has the default checks", {}, DEFAULTS],
    ["a list of one's own has none", { targets: ["a.test"] }, OFF],
    ["unless it names them", { ...OWN, targets: ["a.test"] }, OWN],
    [
        "false turns one off",
        { addressUrl: false },
        { ...DEFAULTS, addressUrl: undefined },
    ],
])("%s", (_name, json, expected) => {
    expect(storeOf(json).plan).toMatchObject(expected);
});

test("a user can switch each off, and leaves the defaults behind with the default list", () => {
    const store = storeOf({});
    store.flip({ nameCheck: false });
    expect(store.plan).toMatchObject({ ...DEFAULTS, nameCheckUrl: undefined });
    store.edit(store.current, { ...store.current, targets: [target("a")] });
    expect(store.plan).toMatchObject(OFF);
});

test.each([
    ["nameCheckUrl", "https://names.test/", /one \* in its host name/],
    ["nameCheckUrl", "https://names.test/*", /one \* in its host name/],
    ["nameCheckUrl", true, /must be false or an address/],
    ["addressUrl", "javascript:alert(1)", /must be false or an address/],
    ["addressUrl", "https://me:secret@ip.test/", /password/],
    ["loadTest", "https://load.test/", /downloadUrl and an uploadUrl/],
    ["loadTest", { downloadUrl: "https://load.test/" }, /uploadUrl/],
    [
        "loadTest",
        { downloadUrl: "https://load.test/", uploadUrl: "ftp://secret/" },
        /https:/,
    ],
])("%s %j is reported, and no default stands in", (key, value, message) => {
    const { settings, problems } = parseConfig(
        JSON.stringify({ [key]: value }),
    );
    expect(problems).toEqual([expect.stringMatching(message)]);
    expect(problems[0]).not.toMatch("secret");
    expect(settings.endpoints[key]).toBe(false);
});

test("a link neither carries nor sets them", () => {
    expect(
        linkTo(parseConfig(JSON.stringify(OWN)).settings, "https://x.test/"),
    ).not.toMatch(/names\.test|ip\.test/);
    const store = storeOf({ targets: ["a.test"] });
    store.edit(
        store.current,
        readLink(
            `#config=${encodeURIComponent(JSON.stringify({ ...OWN, targets: ["b.test"] }))}`,
        ).settings,
    );
    expect(store.plan).toMatchObject({
        ...OFF,
        targets: [
            { name: "b.test" },
            { id: "gateway" },
            { id: "outer-router" },
        ],
    });
});
