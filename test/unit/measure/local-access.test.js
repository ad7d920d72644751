import { expect, test, vi } from "vitest";
import { watchLocalAccess } from "../../../src/measure/page/local-access";

test.each([
    [141, ["local-network"]],
    [142, ["local-network", "local-network-access"]],
])(
    "Chrome %i is asked only for permissions that cannot crash it",
    async (version, expected) => {
        const asked = [];
        const query = async ({ name }) => {
            asked.push(name);
            throw new TypeError("Unknown name");
        };
        vi.stubGlobal("location", new URL("https://netwatch.example/"));
        vi.stubGlobal("navigator", {
            userAgent: `Mozilla/5.0 Chrome/${version}.0.0.0 Safari/537.36`,
            permissions: { query },
        });
        await watchLocalAccess(() => {});
        expect(asked).toEqual(expected);
    },
);
