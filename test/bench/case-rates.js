import { FIRST_SEED, median, percent } from "./figures.js";
import { onAllCores } from "./on-all-cores.js";

/** Plays each case on `count` networks, and prints how it fared. Gives the percentage that was logged rightly. */
export async function rateOfCases(cases, count) {
    const names = Object.keys(cases);
    const results = await onAllCores(
        "test/network/model/named-cases.js",
        "playCase",
        names.flatMap((name) =>
            Array.from({ length: count }, (_, index) => [
                name,
                FIRST_SEED + index,
            ]),
        ),
    );
    console.table(
        names.map((name, row) => {
            const own = results.slice(row * count, (row + 1) * count);
            return {
                name,
                loggedRight: percent(own, ({ right }) => right),
                medianS: Math.round(
                    median(own.map(({ namedMs }) => namedMs)) / 1000,
                ),
            };
        }),
    );
    return percent(results, ({ right }) => right);
}
