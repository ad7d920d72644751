// Runs in the browser.
import { CAPACITY, Outbox } from "../../src/outputs/outbox";

export async function overfill() {
    let dropped = 0;
    const outbox = new Outbox({
        onPut() {},
        onDropped: (_lane, count) => (dropped += count),
    });
    const payloads = Array.from(
        { length: CAPACITY.metrics + 5 },
        (_, index) => `line ${index}\n`,
    );
    await outbox.put("metrics", payloads, 30_000);
    const reopened = new Outbox();
    const [{ payload }] = await reopened.oldest("metrics", 1);
    return {
        dropped,
        payload,
        count: await reopened.count("metrics"),
        untilMs: await reopened.metricsUntilMs(),
    };
}

/** Adds `count` full payloads of metrics, and gives the number that wait. */
export async function addBacklog(count) {
    const outbox = new Outbox();
    await outbox.put("metrics", Array(count).fill("# backlog\n".repeat(800)));
    return outbox.count("metrics");
}

/** What a new page finds after the start of one payload was sent, and of one that has since been dropped. The first is damaged. */
export async function shortened() {
    const outbox = new Outbox();
    await outbox.put("metrics", [null, "a\nb\n", "c\nd\n", "e\n"]);
    const [gone, kept] = await outbox.oldest("metrics", 2);
    await outbox.remove("metrics", [gone.key]);
    await outbox.shorten(gone.key, "b\n");
    await outbox.shorten(kept.key, "d\n");
    return (await new Outbox().oldest("metrics", 9)).map(
        ({ payload }) => payload,
    );
}
