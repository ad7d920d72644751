import { isRecord } from "../json-entries";
import {
    atPort,
    cannotProbe,
    recordsIn,
    textIn,
    type Monitored,
    type Reading,
} from "./monitored";

const NOT_WEB = /dns|ssh|smtp|pop3|imap|irc|grpc/i;
/** Where Prometheus and its exporters listen. */
const EXPORTER = /^[^/]*:(9[0-9]{3}|19100)$/;

const recordOr = (value: unknown): Record<string, unknown> =>
    isRecord(value) ? value : {};
const firstText = (value: unknown): string =>
    textIn(Array.isArray(value) ? value[0] : value);
const listIn = (value: unknown): unknown[] =>
    Array.isArray(value) ? value : [];

function probed(
    target: string,
    labels: Record<string, unknown>,
    jobModule: string,
): Monitored {
    // People pack a name and more into a target, and take it apart by relabelling.
    const parts = target.split(/;|:_:/).map((part) => part.trim());
    const at = Math.max(
        0,
        parts.findIndex((part) => part.includes("://")),
    );
    const address = parts[at] ?? "";
    const name =
        labels.name ??
        labels.target_name ??
        labels.alias ??
        (at === 0 ? parts[1] : undefined);
    const module = textIn(labels.__param_module ?? labels.module) || jobModule;
    const protocol = NOT_WEB.exec(module)?.[0];
    const [, host, port] = /^([^/]*[^:/]):(\d+)$/.exec(address) ?? [];
    if (address.includes("://")) return { name, address };
    if (/icmp|ping/i.test(module)) return { name, address, pinged: true };
    if (!/http/i.test(module) && protocol)
        return { name, address, skip: cannotProbe(protocol) };
    if (!/http/i.test(module) && /tcp|tls/i.test(module))
        return atPort(name, host ?? address, port);
    // Without a scheme, the exporter takes HTTP.
    const bare =
        host && !/:.*:/.test(address.replace(/^\[.*\]/, ""))
            ? `${port === "443" ? "https" : "http"}://${address}`
            : address;
    return { name, address: bare, pinged: !/http/i.test(module) };
}

function inGroup(group: Record<string, unknown>, module: string): Monitored[] {
    const labels = recordOr(group.labels);
    const targets = labels.__param_target
        ? [labels.__param_target]
        : listIn(group.targets);
    // One name for several targets says nothing of any.
    const own =
        targets.length === 1
            ? labels
            : { module: labels.__param_module ?? labels.module };
    return targets.map((target) => probed(textIn(target), own, module));
}

export function readPrometheus(jobs: unknown): Reading {
    const notes = new Set<string>();
    const monitored = recordsIn(jobs).flatMap((job): Monitored[] => {
        const params = recordOr(job.params);
        const module = firstText(params.module);
        if (!/\/probe\/?$/.test(textIn(job.metrics_path)))
            return [{ name: job.job_name, skip: "that job is no probe" }];
        if (params.target)
            return [
                probed(
                    firstText(params.target),
                    { name: job.job_name },
                    module,
                ),
            ];
        if (Object.keys(job).some((key) => key.endsWith("_sd_configs")))
            notes.add(
                "Targets that a job discovers are not in this file. Import its file_sd files too.",
            );
        return recordsIn(job.static_configs).flatMap((group) =>
            inGroup(group, module),
        );
    });
    return { kind: "Prometheus blackbox jobs", monitored, notes: [...notes] };
}

/** The file does not say which job reads it, so an exporter is known by its port. */
export function readFileSd(groups: unknown): Reading {
    const monitored = recordsIn(groups).flatMap((group) => {
        const exporters = listIn(group.targets).map((target) =>
            EXPORTER.test(textIn(target)),
        );
        return inGroup(group, "").map((item, index) =>
            exporters[index] ? { ...item, skip: "it is an exporter" } : item,
        );
    });
    return { kind: "a Prometheus file_sd list", monitored };
}
