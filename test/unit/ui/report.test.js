// @vitest-environment jsdom
import { expect, test } from "vitest";
import { queryRange } from "../../../src/history/query/query";
import { troubleTime } from "../../../src/ui/report/report-figures";
import { reportPage } from "../../../src/ui/report/report-page";
import { ok, round, target, TIMEOUT } from "../builders.js";
import { readerOf } from "../history/memory-history.js";

const MARKUP = '<img src=x onerror="alert(1)">';

test("availability counts measured time only, and users' text stays text", async () => {
    const hosts = [target("a", { name: MARKUP }), target("b")];
    // 200 s are measured out of 1000, and 20 s of them are an outage.
    const rounds = Array.from({ length: 100 }, (_, index) =>
        round(
            index * 2000,
            hosts,
            hosts.map(() => (index >= 50 && index < 60 ? TIMEOUT : ok(20))),
        ),
    );
    const outage = {
        startMs: 100_000,
        endMs: 120_000,
        downMs: 20_000,
        status: "ended",
        verdict: "isp",
        symptom: "down",
        hosts: [],
        evidence: MARKUP,
    };
    const service = {
        ...outage,
        downMs: 0,
        verdict: "service",
        hosts: [MARKUP],
    };
    const data = await queryRange(await readerOf(hosts, rounds), {
        fromMs: 0,
        toMs: 1_000_000,
        columns: 100,
    });
    const text = reportPage({
        data,
        charted: data,
        incidents: [outage, service],
        addressChanges: [],
        utc: true,
        note: MARKUP,
    });

    const page = new DOMParser().parseFromString(text, "text/html");
    expect(
        [...page.querySelectorAll("dd")].map(({ textContent }) =>
            textContent.trim(),
        ),
    ).toEqual(["90%", "20 s", "none", "–", "3 min 20 s"]);
    expect(page.body.textContent).toMatch(/20%\s+of\s+the\s+range/);
    expect(page.body.textContent.split(MARKUP)).toHaveLength(6);
    expect(
        page.querySelectorAll("img, script, link, [src], [href]"),
    ).toHaveLength(0);
});

test("only the drops inside the range are downtime, and they are not impaired time too", () => {
    const data = { fromMs: 100_000, toMs: 200_000, measuredMs: 100_000 };
    const drops = [
        { startMs: 80_000, endMs: 90_000 },
        { startMs: 98_000, endMs: 103_000 },
    ];
    const incidents = [
        {
            verdict: "local",
            symptom: "down",
            startMs: 80_000,
            endMs: 103_000,
            downMs: 15_000,
            drops,
        },
        {
            verdict: "isp",
            symptom: "slow",
            startMs: 100_000,
            endMs: 150_000,
            downMs: 0,
        },
    ];
    expect(troubleTime(incidents, data)).toEqual({
        downMs: 3000,
        impairedMs: 47_000,
        dnsMs: 0,
    });
});

async function reportOn(hosts, log, options) {
    const rounds = Array.from({ length: 100 }, (_, index) =>
        round(
            index * 2000,
            hosts,
            hosts.map(() => ok(20)),
        ),
    );
    const data = await queryRange(await readerOf(hosts, rounds), {
        fromMs: 0,
        toMs: 200_000,
        columns: 100,
    });
    const text = reportPage({
        data,
        charted: data,
        incidents: [],
        addressChanges: [],
        ...log,
        utc: true,
        note: "",
        ...options,
    });
    return new DOMParser()
        .parseFromString(text, "text/html")
        .body.textContent.replace(/\s+/g, " ");
}

const ENDED = {
    startMs: 10_000,
    endMs: 70_000,
    downMs: 0,
    status: "ended",
    symptom: "down",
    hosts: [],
    evidence: "",
};

test("a DNS fault has its own line, and is no downtime", async () => {
    const text = await reportOn([target("a"), target("b")], {
        incidents: [{ ...ENDED, verdict: "dns" }],
    });
    expect(text).toMatch("The connection had no lasting fault");
    expect(text).toMatch("DNS failed 1 time, for 1 min in all");
    expect(text).toMatch("Availability 100%");
});

test("public and local addresses can be left out, wherever they stand", async () => {
    const at = (host, extra) =>
        target(host, { id: host, url: `http://${host}/`, ...extra });
    const hosts = [
        target("a"),
        at("198.51.100.7"),
        at("192.168.178.1", {
            role: "gateway",
            name: "Router (192.168.178.1:80)",
        }),
        at("[fd00::1]", { role: "modem", name: "Modem fd00::1" }),
        at("miller-nas:5000", { role: "lan" }),
        at("cam.miller.example", { role: "lan", name: "Camera" }),
    ];
    const log = {
        incidents: [
            {
                ...ENDED,
                verdict: "service",
                hosts: ["198.51.100.7"],
                evidence: "198.51.100.7 is down, by 1.5 s.",
            },
        ],
        addressChanges: [
            {
                startMs: 5,
                endMs: 5,
                count: 1,
                from: "198.51.100.7",
                steps: [{ address: "2001:db8::7" }],
            },
        ],
    };
    const secrets = [
        "198.51.100.7",
        "192.168.178.1",
        "fd00::1",
        "miller",
        "2001:db8::7",
        "203.0.113.9",
    ];
    const shown = async (discreet) => {
        const text = await reportOn(hosts, log, {
            discreet,
            publicAddress: "203.0.113.9",
        });
        return [...secrets, "a.test", "1.5 s", "Public address changed"].filter(
            (part) => text.includes(part),
        );
    };
    expect(await shown(false)).toEqual([
        ...secrets,
        "a.test",
        "1.5 s",
        "Public address changed",
    ]);
    expect(await shown(true)).toEqual([
        "a.test",
        "1.5 s",
        "Public address changed",
    ]);
});
