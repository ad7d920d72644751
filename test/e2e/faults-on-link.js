// The link's known faults, each expected to get its verdict in time, and nobody else's.
import { expect } from "vitest";
import { FAULTS } from "../network/packet/faults.js";
import { HIDDEN_ON_LINK } from "../network/packet/hidden-faults.js";
import { onCalmPage, onPageOpenedAfter, throughHidden } from "./on-link.js";
import { untilHealth, untilVerdict } from "./world.js";

export function throughFault(name, then) {
    const fault = FAULTS[name];
    const { place, conditions, calmS, named, withinS } = fault;
    let startMs;
    const apply = async (link) =>
        (startMs ??= await link.set(place, conditions));
    const scenario = async ({ link, page, seen }) => {
        await apply(link);
        await untilVerdict(page, named, startMs + 1000 * withinS - Date.now());
        await untilHealth(page, "degraded");
        await then({ link, page, fault, startMs });
        const unplaced = named.replace(/\w+/, "connection");
        expect(
            (await seen()).filter(
                (verdict) => ![named, unplaced].includes(verdict),
            ),
        ).toEqual([]);
    };
    return calmS === 0
        ? onPageOpenedAfter(apply, {}, scenario)
        : onCalmPage({}, scenario);
}

export const throughHiddenFault = (name, then, options) =>
    throughHidden(
        HIDDEN_ON_LINK[name],
        async (run) => {
            expect(run.namedS).toBeLessThanOrEqual(
                HIDDEN_ON_LINK[name].withinS,
            );
            expect(run.finding).toBe(HIDDEN_ON_LINK[name].finding ?? "none");
            await then(run);
            expect(await run.wrong()).toEqual([]);
        },
        { stun: true, ...options },
    );
