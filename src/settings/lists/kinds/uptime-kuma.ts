import * as v from "valibot";
import { soundItems } from "../../stored/stored-json";
import {
    ANY,
    atPort,
    cannotProbe,
    REPORTS_ITSELF,
    SWITCHED_OFF,
    TEXT,
    type Monitored,
    type Reading,
} from "./monitored";

const WEB_TYPES = ["http", "keyword", "json-query", "real-browser"];

const MONITOR = v.object({
    name: TEXT,
    type: TEXT,
    url: TEXT,
    hostname: TEXT,
    port: TEXT,
    active: ANY,
});

/** Every monitor has every field, with leftovers from whatever type it had before. */
export function readUptimeKuma(monitors: unknown): Reading {
    const monitored = soundItems(MONITOR, monitors).flatMap(
        ({ name, type, url, hostname, port, active }): Monitored | [] => {
            if (type === "group") return [];
            if (active === false || active === 0)
                return { name, skip: SWITCHED_OFF };
            if (type === "ping")
                return { name, address: hostname, pinged: true };
            if (type === "port") return atPort(name, hostname, port);
            if (type === "push")
                return {
                    name,
                    skip: REPORTS_ITSELF,
                };
            return WEB_TYPES.includes(type)
                ? { name, address: url }
                : { name, skip: cannotProbe(type) };
        },
    );
    return { kind: "an Uptime Kuma backup", monitored };
}
