import * as v from "valibot";
import { soundItems } from "../../stored/stored-json";
import {
    ANY,
    atPort,
    cannotProbe,
    SWITCHED_OFF,
    TEXT,
    type Monitored,
    type Reading,
} from "./monitored";

const ENDPOINT = v.object({ name: TEXT, url: TEXT, enabled: ANY, dns: ANY });

export function readGatus(endpoints: unknown): Reading {
    const monitored = soundItems(ENDPOINT, endpoints).map(
        ({ name, url: address, enabled, dns }): Monitored => {
            const [, host = "", port] =
                /^(?:tcp|tls):\/\/(.*):(\d+)$/.exec(address) ?? [];
            if (enabled === false) return { name, skip: SWITCHED_OFF };
            if (dns) return { name, skip: cannotProbe("dns") };
            if (address.startsWith("icmp://"))
                return {
                    name,
                    address: address.slice("icmp://".length),
                    pinged: true,
                };
            return port ? atPort(name, host, port) : { name, address };
        },
    );
    return { kind: "a Gatus configuration", monitored };
}
