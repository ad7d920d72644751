/** @module-tag full */
import { test } from "vitest";
import { MODEM } from "../network/packet/hosts.js";
import { homeOf, placeFaultsBehind, router } from "./homes.js";
import { onCalmPage } from "./on-link.js";
import { untilStatus, untilVerdict } from "./world.js";

test("a router with a closed port places slow Wi-Fi and a cut, and with no modem the provider is not named", () =>
    placeFaultsBehind("closed port"));

test("a second router is found, and is the outer witness", () =>
    onCalmPage(
        homeOf(router("plain page"), {
            ...MODEM,
            address: "192.168.178.1",
            page: "closed port",
            unlisted: true,
        }),
        async ({ link, page }) => {
            await untilStatus(page, "Outer Router", "ok");
            await link.set("cable", { cut: true });
            await untilVerdict(page, "modem down", 8000);
        },
    ));
