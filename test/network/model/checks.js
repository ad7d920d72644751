import { HELPERS } from "../packet/hosts.js";
import { asTarget } from "./transport.js";

/** Stands in for the worker's checks. `addressAt(timeMs)` gives the public address. */
export class ModelledChecks {
    #results = [];
    #dueMs = { names: 2500, address: 2500, life: 0 };
    #busyUntilMs = { names: 0, address: 0 };
    #usualMs = 0;
    #answersMs = [];
    #sentMs = [];
    #silent = false;

    constructor(send, accessMs, addressAt) {
        const beyond = (host, habits) =>
            asTarget({
                ...host,
                ...habits,
                roundTripMs: accessMs + host.roundTripMs,
            });
        this.names = beyond(HELPERS.names, { needsName: true });
        this.address = beyond(HELPERS.address, { numeric: true });
        this.send = send;
        this.addressAt = addressAt;
    }

    /** Call for each probe to an internet host, in the order sent. */
    onSent(sentMs, { outcome, elapsedMs }, failures) {
        const lastAnswerMs = Math.max(
            ...this.#answersMs.filter((ms) => ms <= sentMs),
        );
        this.#answersMs = [
            lastAnswerMs,
            ...this.#answersMs.filter((ms) => ms > sentMs),
        ];
        if (outcome === "answered") this.#answersMs.push(sentMs + elapsedMs);
        this.#sentMs = [
            ...this.#sentMs.filter((ms) => ms > lastAnswerMs),
            sentMs,
        ];
        const silent =
            this.#sentMs.length > 3 && sentMs - this.#sentMs[0] >= 600;
        if (this.#silent && !silent) this.#dueMs.address = sentMs;
        this.#silent = silent;
        if (failures === 2)
            this.#dueMs.names = Math.min(this.#dueMs.names, sentMs + 1000);

        const due = (kind) =>
            sentMs >= Math.max(this.#dueMs[kind], this.#busyUntilMs[kind] ?? 0);
        if (silent && due("life")) this.#lookForLife(sentMs);
        if (due("names")) this.#checkNames(sentMs);
        if (due("address")) this.#readAddress(sentMs);
    }

    drain(nowMs) {
        const known = this.#results.filter(({ endMs }) => endMs <= nowMs);
        this.#results = this.#results.filter(({ endMs }) => endMs > nowMs);
        return known.sort((a, b) => a.endMs - b.endMs);
    }

    #timeOf(host, sentMs, waitMs) {
        // A copy has no connection yet.
        const ending = this.send(
            host === this.address ? host : { ...host },
            sentMs,
        );
        return ending?.outcome === "answered" && ending.elapsedMs < waitMs
            ? ending.elapsedMs
            : null;
    }

    #lookForLife(sentMs) {
        this.#dueMs.life = sentMs + 1200;
        for (const host of [this.names, this.address]) {
            const elapsedMs = this.#timeOf(
                host,
                sentMs,
                host === this.names ? 7000 : 4000,
            );
            if (elapsedMs === null) continue;
            const endMs = sentMs + elapsedMs;
            const usualMs =
                host === this.names ? this.#usualMs : host.roundTripMs;
            this.#results.push({
                kind: "life",
                sentMs: Math.max(sentMs, endMs - usualMs),
                endMs,
            });
        }
    }

    #checkNames(sentMs) {
        const report = (outcome, afterMs) =>
            this.#results.push({
                kind: "name",
                outcome,
                sentMs,
                endMs: sentMs + afterMs,
            });
        const firstMs = this.#timeOf(this.names, sentMs, 4000);
        const secondMs =
            firstMs === null && this.#timeOf(this.names, sentMs + 4000, 7000);
        const takenMs = firstMs ?? 4000 + (secondMs ?? 7000);
        const failed =
            secondMs === null &&
            [1, 2, 3].filter(() =>
                this.#timeOf(
                    { ...this.names, name: "rival" },
                    sentMs + 4000,
                    7000,
                ),
            ).length < 2;
        if (takenMs > 1500) report("waiting", 1500);
        report(
            secondMs !== null
                ? "resolved"
                : failed
                  ? "failed"
                  : "operator-down",
            takenMs,
        );
        this.#usualMs = Math.min(
            this.#usualMs || Infinity,
            firstMs ?? Infinity,
        );
        this.#busyUntilMs.names = sentMs + Math.max(takenMs, 10_000);
        this.#dueMs.names = failed ? sentMs : sentMs + 30_000;
    }

    #readAddress(sentMs) {
        const elapsedMs = this.#timeOf(this.address, sentMs, 4000);
        if (elapsedMs !== null)
            this.#results.push({
                kind: "address",
                address: this.addressAt(sentMs + elapsedMs),
                sentMs,
                endMs: sentMs + elapsedMs,
            });
        this.#busyUntilMs.address = sentMs + 4000;
        this.#dueMs.address = elapsedMs === null ? sentMs : sentMs + 60_000;
    }
}
