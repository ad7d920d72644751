import {
    atPort,
    cannotProbe,
    recordsIn,
    SWITCHED_OFF,
    textIn,
    type Monitored,
    type Reading,
} from "./monitored";

const WEB_TYPES = ["http", "keyword", "json-query", "real-browser"];

/** Every monitor has every field, with leftovers from whatever type it had before. */
export function readUptimeKuma(monitors: unknown): Reading {
    const monitored = recordsIn(monitors).flatMap(
        ({ name, type, url, hostname, port, active }): Monitored | [] => {
            if (type === "group") return [];
            if (active === false || active === 0)
                return { name, skip: SWITCHED_OFF };
            if (type === "ping")
                return { name, address: hostname, pinged: true };
            if (type === "port") return atPort(name, textIn(hostname), port);
            if (type === "push")
                return {
                    name,
                    skip: "it reports by itself, and has no address",
                };
            return WEB_TYPES.includes(textIn(type))
                ? { name, address: url }
                : { name, skip: cannotProbe(textIn(type)) };
        },
    );
    return { kind: "an Uptime Kuma backup", monitored };
}
