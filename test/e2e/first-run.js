import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect } from "vitest";
import { DEFAULT_TARGETS } from "../../src/settings/default-targets";
import { INTERNET_HOSTS, MODEM, ROUTER } from "../network/packet/hosts.js";
import { onLink } from "./on-link.js";
import {
    passRounds,
    row,
    until,
    untilHealth,
    untilStatus,
    untilText,
    untilVerdict,
} from "./world.js";

/** The link's hosts, under the names and addresses that a page with no settings asks for. */
const STAND_INS = [
    { ...ROUTER, address: "192.168.1.1" },
    ...DEFAULT_TARGETS.map(({ url, role }, index) => ({
        ...(role === "modem" ? MODEM : INTERNET_HOSTS[index]),
        address: new URL(url).host,
    })),
];

/** Runs a command that serves NetWatch on port 8080 of the packet link, and uses the page as a newcomer would. */
export const firstRun = (command, then) =>
    onLink({ hosts: STAND_INS }, async ({ link, context }) => {
        const server = spawn(
            "nsenter",
            [...link.namespace.NSENTER_FLAGS.split(" "), "--wd=.", ...command],
            { env: { ...process.env, PORT: "8080" }, detached: true },
        );
        const closed = once(server, "close");
        try {
            let said = "";
            server.stdout.on("data", (text) => (said += text));
            await until(
                () => said,
                expect.stringContaining("NetWatch is at"),
                60_000,
            );
            const page = await context.newPage();
            await page.goto("http://localhost:8080/");
            await untilHealth(page, "healthy");
            await untilText(page.locator("#reachable"), "22 / 22");
            await untilStatus(page, "Local Gateway", "ok");
            const chart = () =>
                row(page, "datavi.be")
                    .locator("canvas")
                    .evaluate((canvas) => canvas.toDataURL());
            const before = await chart();
            await passRounds(page, 4);
            expect(await chart()).not.toBe(before);
            await link.set("provider", { cut: true });
            await untilVerdict(page, "isp down", 8000);
            await then?.(page);
        } finally {
            process.kill(-server.pid);
            await closed;
        }
    });
