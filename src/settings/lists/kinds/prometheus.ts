import * as v from "valibot";
import { soundItems } from "../../stored/stored-json";
import {
    ANY,
    atPort,
    cannotProbe,
    TEXT,
    type Monitored,
    type Reading,
} from "./monitored";

const NOT_WEB = /dns|ssh|smtp|pop3|imap|irc|grpc/i;
/** Where Prometheus and its exporters listen. */
const EXPORTER = /^[^/]*:(9[0-9]{3}|19100)$/;

const LABELS = v.object({
    name: TEXT,
    target_name: TEXT,
    alias: TEXT,
    module: TEXT,
    __param_module: TEXT,
    __param_target: TEXT,
});
const GROUP = v.object({
    targets: v.fallback(v.array(TEXT), []),
    labels: v.fallback(v.partial(LABELS), {}),
});
/** A parameter is a list, of which the exporter reads the first. */
const PARAMETER = v.union([
    v.pipe(
        v.tuple([TEXT]),
        v.transform(([first]) => first),
    ),
    TEXT,
]);
const JOB = v.looseObject({
    job_name: TEXT,
    metrics_path: TEXT,
    params: v.fallback(
        v.partial(v.object({ module: PARAMETER, target: PARAMETER })),
        {},
    ),
    static_configs: ANY,
    relabel_configs: ANY,
});
const RELABELLING = v.object({
    target_label: TEXT,
    source_labels: v.fallback(v.array(TEXT), []),
    regex: TEXT,
    replacement: TEXT,
});
const PROBE = v.object({
    module: TEXT,
    targets: v.fallback(
        v.partial(
            v.object({
                staticConfig: v.partial(
                    v.object({
                        static: GROUP.entries.targets,
                        labels: GROUP.entries.labels,
                    }),
                ),
                ingress: ANY,
            }),
        ),
        {},
    ),
});
const FIRST_GROUP = /\$(1|\{1\})/;
type Group = v.InferOutput<typeof GROUP>;

function probed(
    target: string,
    labels: Group["labels"],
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
        labels.name ||
        labels.target_name ||
        labels.alias ||
        (at === 0 && parts[1]) ||
        "";
    const module = labels.__param_module || labels.module || jobModule;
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

function inGroup(
    { labels, targets: listed }: Group,
    module: string,
): Monitored[] {
    const targets = labels.__param_target ? [labels.__param_target] : listed;
    // One name for several targets says nothing of any.
    const own =
        targets.length === 1
            ? labels
            : { module: labels.__param_module || labels.module };
    return targets.map((target) => probed(target, own, module));
}

export function readPrometheus(jobs: unknown): Reading {
    const notes = new Set<string>();
    const monitored = soundItems(JOB, jobs).flatMap((job): Monitored[] => {
        const { module = "", target } = job.params;
        if (!/\/probe\/?$/.test(job.metrics_path))
            return [{ name: job.job_name, skip: "that job is no probe" }];
        if (target) return [probed(target, { name: job.job_name }, module)];
        if (Object.keys(job).some((key) => key.endsWith("_sd_configs")))
            notes.add(
                "Targets that a job discovers are not in this file. Import its file_sd files too.",
            );
        // A job can build the address from its target, as with a replacement of https://$1/health.
        const rule = soundItems(RELABELLING, job.relabel_configs).findLast(
            ({ target_label: label, replacement }) =>
                label === "__param_target" &&
                !/^(\$(\d|\{\d\}))?$/.test(replacement),
        );
        const whole =
            rule?.source_labels.join() === "__address__" &&
            /^(\^?\(\.[*+]\)\$?)?$/.test(rule.regex);
        if (rule && !whole)
            notes.add(
                "A job rewrites its targets by a pattern, which was not applied. Check their addresses.",
            );
        return soundItems(GROUP, job.static_configs).flatMap(
            ({ labels, targets }) =>
                inGroup(
                    {
                        labels,
                        targets: whole
                            ? targets.map((one) =>
                                  rule.replacement.replace(
                                      FIRST_GROUP,
                                      () => one,
                                  ),
                              )
                            : targets,
                    },
                    module,
                ),
        );
    });
    return { kind: "Prometheus blackbox jobs", monitored, notes: [...notes] };
}

/** The Prometheus operator's resource. */
export function readProbe(spec: unknown): Reading {
    const [{ module = "", targets = {} } = {}] = soundItems(PROBE, [spec]);
    const { static: listed = [], labels = {} } = targets.staticConfig ?? {};
    return {
        kind: "a Prometheus operator's Probe",
        monitored: inGroup({ targets: listed, labels }, module),
        notes:
            targets.ingress && !targets.staticConfig
                ? [
                      "A Probe finds its targets among ingresses, which are not in this file.",
                  ]
                : [],
    };
}

/** The file does not say which job reads it, so an exporter is known by its port. */
export function readFileSd(groups: unknown): Reading {
    const monitored = soundItems(GROUP, groups).flatMap((group) => {
        const exporters = group.targets.map((target) => EXPORTER.test(target));
        return inGroup(group, "").map((item, index) =>
            exporters[index] ? { ...item, skip: "it is an exporter" } : item,
        );
    });
    return { kind: "a Prometheus file_sd list", monitored };
}
