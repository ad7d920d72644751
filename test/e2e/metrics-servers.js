import { readFileSync, writeFileSync } from "node:fs";
import { parse } from "yaml";
import {
    freePort,
    request,
    scratchFolder,
    start,
    untilListening,
} from "./programs.js";

export const composeFlags = () =>
    parse(readFileSync("deploy/metrics/compose.yaml", "utf8")).services[
        "victoria-metrics"
    ].command.filter((flag) => !flag.startsWith("-storageDataPath"));

async function answer(port, path, parameters, options) {
    const { status, text } = await request(
        port,
        `${path}?${new URLSearchParams(parameters)}`,
        options,
    );
    if (status >= 300) throw new Error(`${path} answered ${status}: ${text}`);
    return text;
}

const writerTo = (port) => (body) =>
    answer(port, "/write", { db: "netwatch" }, { method: "POST", body });

/** Each server's `points(measurement)` gives its rows as { timeMs, ...tags, ...fields }. */
export async function startVictoriaMetrics(flags = []) {
    const [port, folder] = [await freePort(), scratchFolder()];
    start("victoria-metrics", [
        `-httpListenAddr=127.0.0.1:${port}`,
        `-storageDataPath=${folder}`,
        ...flags,
    ]);
    await untilListening(port);
    const flush = () => answer(port, "/internal/force_flush");
    return {
        port,
        folder,
        flush,
        write: writerTo(port),
        query: async (kind, parameters) =>
            JSON.parse(
                await answer(port, `/api/v1/${kind}`, {
                    nocache: 1,
                    ...parameters,
                }),
            ).data.result,
        async points(measurement) {
            await flush();
            const text = await answer(port, "/api/v1/export", {
                "match[]": `{__name__=~"${measurement}_.*"}`,
            });
            const rows = {};
            for (const line of text.split("\n").filter(Boolean)) {
                const { metric, values, timestamps } = JSON.parse(line);
                const { __name__, site, target, role } = metric;
                const field = __name__.slice(measurement.length + 1);
                timestamps.forEach((timeMs, index) => {
                    const row = (rows[`${timeMs} ${site} ${target}`] ??= {
                        timeMs,
                        site,
                        ...(target && { target, role }),
                    });
                    // Added up, so that a point that is stored twice shows.
                    row[field] = (row[field] ?? 0) + values[index];
                });
            }
            return Object.values(rows);
        },
    };
}

export async function startInfluxDb() {
    const [port, folder] = [await freePort(), scratchFolder()];
    writeFileSync(
        `${folder}/influxdb.conf`,
        `reporting-enabled = false
        bind-address = "127.0.0.1:${await freePort()}"
        [meta]
        dir = "${folder}/meta"
        [data]
        dir = "${folder}/data"
        wal-dir = "${folder}/wal"
        [monitor]
        store-enabled = false
        [http]
        bind-address = "127.0.0.1:${port}"`,
    );
    // Debian's build has the first switch, and the upstream one this.
    start("influxd", ["run", "-config", `${folder}/influxdb.conf`], {
        INFLUXDB_REPORTING_DISABLED: "true",
    });
    await untilListening(port);
    const query = async (q) =>
        JSON.parse(
            await answer(
                port,
                "/query",
                { db: "netwatch", epoch: "ms", q },
                { method: "POST" },
            ),
        );
    await query("CREATE DATABASE netwatch");
    return {
        port,
        write: writerTo(port),
        async points(measurement) {
            const [{ columns = [], values = [] } = {}] =
                (await query(`SELECT * FROM ${measurement}`)).results[0]
                    .series ?? [];
            return values.map((row) =>
                Object.fromEntries(
                    columns
                        .map((name, index) => [
                            name === "time" ? "timeMs" : name,
                            row[index],
                        ])
                        .filter(([, value]) => value !== null),
                ),
            );
        },
    };
}
