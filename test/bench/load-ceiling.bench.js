import { expect, test } from "vitest";
import { loadOutcome, startLoadTest } from "../e2e/load-tests.js";
import { freePort, start, untilListening } from "../e2e/programs.js";
import { processesOf, sleep } from "../e2e/world.js";
import { loadUrls } from "../network/load-server.js";
import { hostUrls, memoryMb, onStage, openNetWatch } from "./stage.js";

test("the highest rate, against the netwatch command on loopback", async () => {
    const port = await freePort();
    start("node", ["build/netwatch.js", "--load-test", "--port", String(port)]);
    await untilListening(port);
    const config = {
        detectGateway: false,
        targets: hostUrls(24),
        loadTest: loadUrls(`http://127.0.0.1:${port}`),
    };
    await onStage({ config }, async (world) => {
        const page = await openNetWatch(world);
        await startLoadTest(page, 20_000);
        const memoriesMb = [];
        for (let step = 0; step < 10; step++) {
            await sleep(3000);
            const processes = await processesOf(world.browser);
            memoriesMb.push(
                Math.round(
                    processes.reduce((total, one) => total + memoryMb(one), 0),
                ),
            );
        }
        const outcome = await loadOutcome(page);
        console.log(outcome, `Memory every 3 s: ${memoriesMb.join(" ")} MB`);
        expect(outcome.grade).toBe("none");
        // Gigabytes have passed by then.
        expect(Math.max(...memoriesMb)).toBeLessThan(1.5 * memoriesMb[0]);
    });
});
