import { expect, test } from "vitest";
import { importText } from "../../../../src/settings/lists/import-targets";
import { likelyRouter } from "../../../../src/settings/lists/likely-router";

test.each([
    ["NAS=192.168.1.5\n192.168.1.1", "192.168.1.1"],
    ["Switch=10.0.5.1\nEdge router=10.0.5.2", "Edge router"],
    ["fritz.box\nnas.lan", "fritz.box"],
    [
        "NAS=192.168.1.5\nBigwig=192.168.1.9\nAPI gateway=example.org\n1.1.1.1",
        undefined,
    ],
])("the likely router in %j is %s", async (text, name) => {
    expect(likelyRouter((await importText(text, [])).targets)?.name).toBe(name);
});
