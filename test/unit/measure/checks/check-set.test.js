import { expect, test } from "vitest";
import { addressIn } from "../../../../src/measure/checks/address-check";
import { rivalUrls } from "../../../../src/measure/checks/rival-urls";
import { target } from "../../builders.js";
import { HANG, pass, REFUSE, start, useFakeTime } from "../rig.js";

useFakeTime();
const URLS = {
    nameCheckUrl: "https://*.names.test/",
    addressUrl: "https://203.0.113.1/",
};
const HOSTS = [..."abcdefgh"].map((name) => target(name));
const isFresh = (url) => url.endsWith(".names.test/");
const needsLookup = (url) => isFresh(url) || url.endsWith(".test./");
const outcomesOf = ({ checks }) =>
    checks.flatMap(({ outcome }) => outcome ?? []);

test("a new name is asked for every 30 s, and the address every minute", async () => {
    const rig = start(HOSTS, undefined, URLS);
    await pass(120_000);
    const names = rig.sent.map(({ url }) => url).filter(needsLookup);
    expect(new Set(names).size).toBe(4);
    expect(outcomesOf(rig)).toEqual(Array(4).fill("resolved"));
    expect(rig.timesOf({ url: URLS.addressUrl })).toEqual([2500, 62_500]);
});

test("a first reading of the address that fails is repeated soon, but only twice", async () => {
    const rig = start(
        HOSTS,
        (url) => (url === URLS.addressUrl ? HANG : 20),
        URLS,
    );
    await pass(75_000);
    expect(
        rig
            .timesOf({ url: URLS.addressUrl })
            .map((ms) => Math.floor(ms / 1000)),
    ).toEqual([2, 6, 10, 70]);
});

test("a first name check that a stall spoils is repeated soon", async () => {
    const rig = start(HOSTS, undefined, URLS);
    await pass(2510);
    rig.stallMs = 500;
    await pass(13_000);
    expect(outcomesOf(rig)).toEqual(["unclear", "resolved"]);
});

test("nothing but the targets is contacted without checks, or after a stop", async () => {
    const [off, stopped] = [
        start(HOSTS, () => HANG),
        start(HOSTS, undefined, URLS),
    ];
    stopped.loop.obey({ type: "stop" });
    await pass(70_000);
    for (const { sent } of [off, stopped])
        expect(
            sent.filter(({ url }) => !HOSTS.some((host) => host.url === url)),
        ).toEqual([]);
});

test.each([
    [
        "a dead resolver",
        (url) => (needsLookup(url) ? HANG : 20),
        ["waiting", "failed"],
    ],
    [
        "a failing resolver",
        (url) => (needsLookup(url) ? REFUSE : 20),
        ["failed"],
    ],
    [
        "a dead resolver with one name in its cache",
        (url) => (needsLookup(url) && !url.includes("a.test") ? HANG : 20),
        ["waiting", "failed"],
    ],
    [
        "the check's operator being down",
        (url) => (isFresh(url) ? HANG : 20),
        ["waiting", "operator-down"],
    ],
])(
    "%s is told within 12 s of the check's start",
    async (_name, delayOf, outcomes) => {
        const rig = start(HOSTS, delayOf, URLS);
        await pass(12_000);
        const early = outcomesOf(rig).length;
        await pass(2000);
        expect(outcomesOf(rig).slice(0, outcomes.length)).toEqual(outcomes);
        expect(early).toBeGreaterThan(0);
    },
);

test("silent hosts make it try a new connection, and their return makes it read the address", async () => {
    const rig = start(HOSTS, undefined, URLS);
    await pass(10_000);
    rig.delayOf = (url) => (isFresh(url) ? 80 : HANG);
    await pass(5000);
    const [life] = rig.checks.filter(({ kind }) => kind === "life");
    expect(life.startMs).toBeLessThan(11_200);
    rig.delayOf = () => 20;
    rig.text = "192.0.2.44\n";
    await pass(5000);
    expect(rig.checks.findLast(({ kind }) => kind === "address").address).toBe(
        "192.0.2.44",
    );
});

test("a check at a local or plain-HTTP address is no sign that the line works", async () => {
    const urls = {
        nameCheckUrl: "http://*.names.test/",
        addressUrl: "https://nas.lan/ip",
    };
    const rig = start(
        HOSTS,
        (url) => (HOSTS.some((host) => host.url === url) ? HANG : 5),
        urls,
    );
    await pass(20_000);
    expect(new Set(rig.checks.map(({ kind }) => kind))).toEqual(
        new Set(["name", "address"]),
    );
});

test.each([
    ["fl=1\r\nip=198.51.100.7\r\nts=2", "198.51.100.7"],
    [" 198.51.100.7\n", "198.51.100.7"],
    ["ip=2001:DB8:0:0::7", "2001:db8::7"],
    ["ip=<b>", null],
    ["<html>Sign in at 10.0.0.1</html>", null],
    ["256.1.1.1", null],
    ["1.2.3", null],
    ["", null],
])("%j gives the address %j", (text, address) => {
    expect(addressIn(text)).toBe(address);
});

test("rivals are public names of other operators", () => {
    const urls = [
        "https://s3.a.cloud.test/",
        "https://x.one.test/p?q",
        "https://y.one.test/",
        "https://203.0.113.5/",
        "http://nas.lan/",
        "https://two.test:8443/",
    ];
    expect(rivalUrls(urls, "https://r.s3.cloud.test/", 0)).toEqual([
        "https://y.one.test./",
        "https://two.test.:8443/",
    ]);
});
