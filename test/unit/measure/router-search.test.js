import { expect, test } from "vitest";
import {
    RARER_ROUTERS,
    USUAL_ROUTERS,
} from "../../../src/measure/checks/router-addresses";
import { findRouters } from "../../../src/measure/checks/router-search";
import { seededRandom } from "../../network/random.js";

const ALL = [...USUAL_ROUTERS, ...RARER_ROUTERS];
const SEARCHES = 200;

/** What each search finds where all but `pageUrl` is refused, `tripMs(host)` later than the browser would by itself. */
async function searches(urls, tripMs, noiseMs, pageUrl) {
    const random = seededRandom(1);
    const send = ({ url }) => {
        const { hostname, port } = new URL(url);
        const totalMs =
            2 +
            random.exponential(noiseMs) +
            (port === "1" ? 0 : tripMs(hostname));
        return {
            ended: Promise.resolve({
                outcome: url === pageUrl ? "answered" : "refused",
                totalMs,
            }),
            answered: Promise.resolve(),
            close() {},
        };
    };
    const io = {
        pool: { send },
        clock: { async sleep() {}, within: (promise) => promise },
        mayUseRefusals: () => true,
    };
    const found = [];
    for (let search = 0; search < SEARCHES; search++) {
        const { routers } = await findRouters(
            io,
            urls,
            new AbortController().signal,
        );
        found.push(...routers.map(({ url }) => url));
    }
    return found;
}

test.each([
    ["a wide", ALL],
    ["a narrow", USUAL_ROUTERS],
])(
    "on a busy device, %s search takes no address for a router where a firewall refuses for all",
    async (_name, urls) => {
        expect(await searches(urls, () => 2, 3)).toEqual([]);
    },
);

test("a router is found where a blocker stops all other addresses", async () => {
    const found = await searches(
        ALL,
        (host) => (host === "192.168.2.1" ? 4 : 0.2),
        0.5,
    );
    expect(found).toEqual(Array(SEARCHES).fill("http://192.168.2.1/"));
});

test("a firewall that refuses for all but the router adds no second router", async () => {
    const [url] = USUAL_ROUTERS;
    expect(await searches(USUAL_ROUTERS, () => 2, 3, url)).toEqual(
        Array(SEARCHES).fill(url),
    );
});
