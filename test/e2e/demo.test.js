import { expect, test } from "vitest";
import { FAULTS } from "../network/demo/faults.js";
import { showInDemo } from "./demo.js";
import { createWorld, untilText } from "./world.js";

test("the demo shows a fault that is chosen from its menu, and contacts no host", async () => {
    const { context, internet } = await createWorld();
    await showInDemo(context, FAULTS[0], 3000, (page) =>
        untilText(page.locator("#network"), "Example Broadband"),
    );
    expect(internet.log).toEqual([]);
});
