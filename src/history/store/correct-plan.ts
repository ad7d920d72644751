import { rootOf, type Network } from "../../model/network";
import { corrected, testsUnder, type SpeedPlan } from "../../model/speed-plan";
import { withDatabase } from "./database";
import { GUARDS } from "./stored-shapes";

/** Holds the network's stored tests that were made under a mistaken plan to the right one. */
export function correctStoredTests(
    name: string,
    networks: readonly Network[],
    id: string,
    [mistaken, right]: readonly [SpeedPlan, SpeedPlan],
): Promise<void> {
    return withDatabase(name, async (database) => {
        const { store, done } = database.transaction("loadTests", "readwrite");
        const own = (await store.index("endMs").getAll()).filter(
            (test) =>
                GUARDS.loadTests(test) &&
                rootOf(networks, test.network)?.id === id,
        );
        // The leading tab may already have saved the latest with the right plan.
        const tests = corrected(
            own.slice(0, own.length - testsUnder(own, right).length),
            mistaken,
            right,
        );
        await Promise.all([done, ...tests.map((test) => store.put(test))]);
    });
}
