// Plays recorded round trips as the state of the line, beneath the packet link's hosts.
import { patternsIn } from "../../../src/history/patterns/find-patterns";
import { spikeRounds } from "../../../src/history/patterns/spike-rounds";
import { seriesOf } from "../../../src/history/query/source";
import { Recorder } from "../../../src/history/store/recorder";
import { median, quantile } from "../../../src/model/figures/statistics";
import { HOSTS } from "../packet/hosts.js";
import { seededRandom } from "../random.js";
import { Player } from "./player.js";
import { asTarget, transportOver } from "./transport.js";

/** Loss is the share of lone lost packets among this many rows to either side. Fewer would make a steady 3% swing from 0 to 10. */
const LOSS_ROWS = 120;
/** From this loss on, two lost packets in a row are chance, and it takes three to show a cut. */
const LOSSY = 0.015;
const STEP_MS = 500;

/** The conditions that one target saw at a time, by its nearest row. Null where there is none. */
function conditionsOf(rows) {
    const floorMs =
        quantile(
            rows.flatMap(({ rttMs }) => rttMs ?? []),
            0.05,
        ) ?? 0;
    const stepMs =
        median(
            rows
                .slice(1)
                .map(({ timeMs }, index) => timeMs - rows[index].timeMs),
        ) ?? 1000;
    const lostAt = (index) => rows[index]?.rttMs === null;
    const cutAt = (index) =>
        lostAt(index) && (lostAt(index - 1) || lostAt(index + 1));
    const lone = rows.map((_, index) => lostAt(index) && !cutAt(index));
    let delayMs = 0;
    const conditions = rows.map(({ rttMs }, index) => {
        const [before, after] = [
            lone.slice(Math.max(0, index - LOSS_ROWS), index + 1),
            lone.slice(index + 1, index + LOSS_ROWS + 1),
        ].map((some) => some.filter(Boolean).length);
        if (rttMs !== null) delayMs = Math.max(0, rttMs - floorMs);
        // A single lost packet does not make a rate.
        const loss =
            before > 0 && after > 0
                ? (before + after) / Math.min(rows.length, 2 * LOSS_ROWS + 1)
                : 0;
        const ofThree = [-2, -1, 0].some((from) =>
            [0, 1, 2].every((step) => lostAt(index + from + step)),
        );
        return { delayMs, loss, cut: loss < LOSSY ? cutAt(index) : ofThree };
    });
    let index = 0;
    return (timeMs) => {
        const distanceMs = (at) =>
            Math.abs((rows[at]?.timeMs ?? Infinity) - timeMs);
        while (index + 1 < rows.length && rows[index + 1].timeMs <= timeMs)
            index++;
        while (index > 0 && rows[index].timeMs > timeMs) index--;
        const nearest =
            distanceMs(index + 1) < distanceMs(index) ? index + 1 : index;
        return distanceMs(nearest) <= 1.5 * stepMs ? conditions[nearest] : null;
    };
}

/** The incidents and periods that NetWatch would have told, with times from the recording's start. */
export async function replay(
    { targets, durationMs },
    { seed = 1, startMs = 0 } = {},
) {
    const sources = Object.fromEntries(targets.map(({ role }) => [role, []]));
    for (const { role, rows } of targets)
        sources[role].push(conditionsOf(rows));
    // The line's state is what all targets of a role share.
    const line = ({ role }, timeMs) => {
        const seen = sources[role].flatMap((source) => source(timeMs) ?? []);
        const passing = seen.filter(({ cut }) => !cut);
        if (passing.length === 0) return seen[0] ?? null;
        const least = (key) =>
            Math.min(...passing.map((conditions) => conditions[key]));
        return { delayMs: least("delayMs"), loss: least("loss") };
    };
    const hosts = HOSTS.filter(({ role }) => role in sources).map(asTarget);
    const player = new Player(hosts, transportOver(line, seededRandom(seed)), {
        startMs,
    });
    const recorder = new Recorder();
    player.watch = (status, _nowMs, round) =>
        round && recorder.add(round, seriesOf(status));
    // Where nothing was recorded, the device sleeps.
    while (player.timeMs < durationMs) {
        if (line({ role: "internet" }, player.timeMs + STEP_MS))
            await player.playUntil(player.timeMs + STEP_MS);
        else player.time.sleep(STEP_MS);
    }
    const incidents = player.incidents.sort((a, b) => a.startMs - b.startMs);
    const rounds = recorder.drain().chunks.flatMap(spikeRounds);
    return {
        incidents,
        patterns: patternsIn([], rounds, { incidents, loadTests: [] }),
    };
}
