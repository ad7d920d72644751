import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { findProgram } from "../network/find-program.js";
import { openBlank } from "./in-page.js";
import { freePort, request, start, untilListening } from "./programs.js";
import { receiversOn } from "./receivers.js";
import { mountServices } from "./services.js";
import {
    button,
    createWorld,
    expectAccessible,
    passRounds,
    quick,
    until,
    untilHealth,
    untilText,
    untilVerdict,
} from "./world.js";

const ADDRESSES = [
    "https://discord.com/api/webhooks/1/t",
    "https://hooks.slack.com/services/T/B/x",
    "https://api.telegram.org/bot1:t/sendMessage?chat_id=5",
    "https://gotify.test/message?token=A",
    "https://a.webhook.office.com/webhookb2/x",
    "https://ntfy.test/topic",
];

async function startNtfy() {
    const port = await freePort();
    start(findProgram("NTFY", ["ntfy"]), [
        "serve",
        "--listen-http",
        `127.0.0.1:${port}`,
        // The test polls far more often than a visitor may.
        "--visitor-request-limit-exempt-hosts",
        "127.0.0.1",
    ]);
    await untilListening(port);
    const messages = async () =>
        (await request(port, "/topic/json?poll=1")).text
            .split("\n")
            .filter(Boolean)
            .map((line) => JSON.parse(line).message);
    return { port, messages };
}

async function outage({ internet }, page) {
    // With loopback alone the browser calls itself offline, until answers disprove that.
    await passRounds(page, 3);
    internet.set("*", { hang: true });
    await untilVerdict(page, "connection down");
    internet.set("*", { delayMs: 10 });
}

/** Sets and tests each service in the dialog, and brings on an outage while Discord hangs. */
async function alertSixServices() {
    const world = await createWorld({
        config: quick("abcd", {
            site: "<!channel>",
            metricsUrl: "https://:secret@influx.test/api/v2/write?bucket=b",
        }),
    });
    const services = mountServices(world.internet);
    const ntfy = await startNtfy();
    receiversOn(world.internet).forward("ntfy.test", ntfy.port);
    const page = await world.open();
    await button(page, "Alerts").click();
    await page.getByText("Send it elsewhere").click();
    const tested = async (row) => {
        await row.getByRole("button").click();
        await untilText(row.locator(".outcome"), /\.$/);
        return row.locator(".outcome").innerText();
    };
    for (const [index, address] of ADDRESSES.entries()) {
        if (index > 0) await button(page, "Add another webhook").click();
        const row = page.locator("[data-output=webhook]").last();
        await row.getByRole("textbox").fill(address);
        if (address.includes("gotify")) {
            expect(await tested(row)).toMatch(
                /GOTIFY_SERVER_CORS_ALLOWORIGINS to \["http:\/\/localhost:\d+"\] in Gotify 2/,
            );
            services["gotify.test"].allowed = true;
        }
        expect(await tested(row)).toBe("Delivered.");
    }
    expect(await tested(page.locator("[data-output=metrics]"))).toBe(
        "Delivered.",
    );
    await expectAccessible(page);
    await page.reload();
    await untilHealth(page, "healthy");

    services["discord.com"].down = true;
    await outage(world, page);
    const counts = async () => [
        ...Object.values(services)
            .slice(0, 5)
            .map(({ got }) => got.length),
        (await ntfy.messages()).length,
    ];
    await until(counts, [1, 2, 2, 2, 2, 2]);
    expect(services["hooks.slack.com"].got[1]).toMatch(
        /^&lt;!channel&gt;: Connection down/,
    );
    return { services, counts };
}

test(
    "six services each get the test and the alert once, although one of them hangs",
    alertSixServices,
);

test("they each get the recovery too", { tags: "full" }, async () => {
    const { services, counts } = await alertSixServices();
    services["discord.com"].down = false;
    await until(counts, [expect.toBeOneOf([2, 3]), 3, 3, 3, 3, 3], 70_000);
});

test(
    "quiet hours hold an alert, a released outbox is still delivered once, and a digest follows",
    { tags: "full" },
    async () => {
        const world = await createWorld({
            config: quick("abcd", { webhookUrl: "https://hook.test/" }),
            context: { timezoneId: "UTC" },
        });
        const hook = receiversOn(world.internet).add("hook.test");
        const events = () => hook.got.map(({ body }) => JSON.parse(body).event);
        const blank = await openBlank(world);
        await blank.evaluate(
            () =>
                new Promise((resolve) => {
                    const minute = Math.floor(Date.now() / 60_000);
                    localStorage["netwatch:/:alerts"] = JSON.stringify({
                        version: 3,
                        digest: "daily",
                        quietHours: {
                            from: (minute - 5) % 1440,
                            to: (minute + 10) % 1440,
                        },
                    });
                    localStorage["netwatch:/:digest"] = JSON.stringify({
                        every: "daily",
                        untilMs: 0,
                    });
                    // The outbox as format 2 laid it out.
                    const opening = indexedDB.open("netwatch:/:outbox", 2);
                    opening.onupgradeneeded = ({ target: { result } }) => {
                        const alert = {
                            subject: "line",
                            id: "old",
                            startMs: 0,
                            endMs: 9000,
                            cause: "isp",
                            symptom: "down",
                            title: "Old",
                            evidence: "",
                            hosts: [],
                            downMs: 9000,
                            unmeasuredMs: 0,
                        };
                        result
                            .createObjectStore("webhook", {
                                autoIncrement: true,
                            })
                            .add({ type: "recovered", alert, queuedMs: 9000 });
                        result.createObjectStore("metrics", {
                            autoIncrement: true,
                        });
                        result.createObjectStore("marks");
                    };
                    opening.onsuccess = () => resolve(opening.result.close());
                }),
        );
        const page = await world.open();
        await untilHealth(page, "healthy");
        await outage(world, page);
        await passRounds(page, 3);
        expect(events()).toEqual([]);

        await button(page, "Alerts").click();
        await page.getByText("Quiet hours and digest").click();
        await page.getByRole("checkbox", { name: "Quiet hours" }).uncheck();
        await until(events, ["recovery", "digest", "held"]);
        expect(JSON.parse(hook.got[2].body).text).toMatch(
            /1 alert during quiet hours\.\nConnection down.*still going on/,
        );
        await page.reload();
        await passRounds(page, 3);
        expect(events()).toHaveLength(3);
    },
);

test.each(["deploy/compose.yaml", "deploy/metrics/compose.yaml"])(
    "docker-compose accepts %s",
    (file) => {
        const env = {
            ...process.env,
            GRAFANA_PASSWORD: "x",
        };
        const config = execFileSync(
            findProgram("DOCKER_COMPOSE", ["docker-compose"]),
            ["-f", file, "config", "--format", "json"],
            { env },
        );
        expect(JSON.parse(config).services.netwatch.ports).toMatchObject([
            { target: 8080 },
        ]);
    },
);
