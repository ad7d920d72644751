// The network has measurements of its own, since a new tag would change the series that exist.
import { floorTo } from "../history/store/records";
import { rootOf, UNKNOWN_NETWORK } from "../model/network";
import type { Round } from "../model/sample";
import type { Span } from "../model/span";
import { speedsOf } from "../model/speed-plan";
import type { Status } from "../model/status";
import { networkName } from "../wording/networks";
import { protocolLine } from "./line-protocol";
import { STEP_MS } from "./metric-lines";

/** Takes the rounds of the steps to send, and the time in which a load test must have ended. */
export function networkLines(
    site: string,
    status: Status,
    rounds: readonly Round[],
    ended: Span,
): string[] {
    const { networks } = status;
    const tagsOf = (id = UNKNOWN_NETWORK): Record<string, string> => ({
        network: networkName(networks, id),
        provider: rootOf(networks, id)?.provider?.name ?? "",
        site,
    });
    const steps = new Map<
        string,
        { id: string | undefined; startMs: number; measuredMs: number }
    >();
    for (const { network, timeMs, intervalMs } of rounds) {
        const [id, startMs] = [
            rootOf(networks, network)?.id,
            floorTo(timeMs, STEP_MS),
        ];
        const key = `${startMs} ${id}`;
        if (id)
            steps.set(key, {
                id,
                startMs,
                measuredMs: (steps.get(key)?.measuredMs ?? 0) + intervalMs,
            });
    }
    const stays = [...steps.values()].map(({ id, startMs, measuredMs }) =>
        protocolLine(
            "netwatch_network",
            tagsOf(id),
            { measured_s: measuredMs / 1000 },
            startMs,
        ),
    );

    const speeds = networks.flatMap(
        ({ id, tests, plan = status.plan.speeds }) =>
            tests
                .filter(
                    ({ endMs }) =>
                        endMs >= ended.startMs && endMs < ended.endMs,
                )
                .flatMap((test) =>
                    speedsOf(test, plan).map((speed) => {
                        const { direction, mbps, planMbps, doubt, timeMs } =
                            speed;
                        const fields = {
                            mbps,
                            plan_mbps: planMbps,
                            plan_percent: planMbps && (100 * mbps) / planMbps,
                            added_ms: test.result?.[direction].addedMs,
                            counted: BigInt(!doubt),
                        };
                        return protocolLine(
                            "netwatch_speed",
                            { direction, ...tagsOf(id) },
                            fields,
                            timeMs,
                        );
                    }),
                ),
    );
    return [...stays, ...speeds];
}
