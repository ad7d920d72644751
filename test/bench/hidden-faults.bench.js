import { afterAll, test } from "vitest";
import { exportJson } from "../e2e/exports.js";
import { throughHidden } from "../e2e/on-link.js";
import { sleep } from "../e2e/world.js";
import {
    HIDDEN_ON_LINK,
    TWINS_ON_LINK,
} from "../network/packet/hidden-faults.js";

const table = {};
afterAll(() => console.table(table));

test.concurrent.for(
    Object.entries({ ...HIDDEN_ON_LINK, ...TWINS_ON_LINK }).flatMap((entry) =>
        [1, 2].map((seed) => [...entry, seed]),
    ),
)("%s", ([name, fault, seed], { expect }) =>
    throughHidden(
        fault,
        async ({ page, namedS, finding, wrong }) => {
            if (fault.named) await sleep(20_000);
            const logged = (await exportJson(page)).incidents.map(
                ({ verdict, symptom }) => `${verdict} ${symptom}`,
            );
            table[`${name} (${seed})`] = {
                namedS: fault.named && namedS,
                finding,
                logged: logged.join(),
                wrong: (await wrong()).join(),
            };
            console.log(name, JSON.stringify(table[`${name} (${seed})`]));
            expect({ finding, wrong: await wrong() }).toEqual({
                finding: fault.finding ?? "none",
                wrong: [],
            });
            if (fault.named)
                expect([logged.length, namedS <= fault.withinS]).toEqual([
                    1,
                    true,
                ]);
        },
        { seed, learn: true },
    ),
);
