import * as v from "valibot";
import { soundItems } from "../../stored/stored-json";
import {
    ANY,
    atPort,
    cannotProbe,
    IS_VARIABLE,
    REPORTS_ITSELF,
    SWITCHED_OFF,
    TEXT,
    type Monitored,
    type Reading,
} from "./monitored";

const ENDPOINT = v.object({
    name: TEXT,
    url: TEXT,
    enabled: ANY,
    dns: ANY,
    client: v.fallback(v.partial(v.object({ tunnel: TEXT })), {}),
});
const SUITE = v.object({ enabled: ANY, endpoints: ANY });
/** Filled in from an earlier step of a suite, or anew for each request. */
const PLACEHOLDER = /\[[A-Z][A-Z_\d]*\]/;

function endpointsIn(list: unknown, switchedOff = false): Monitored[] {
    return soundItems(ENDPOINT, list).map(
        ({ name, url: address, enabled, dns, client }): Monitored => {
            const [, host = "", port] =
                /^(?:tcp|tls):\/\/(.*):(\d+)$/.exec(address) ?? [];
            if (enabled === false || switchedOff)
                return { name, skip: SWITCHED_OFF };
            if (dns) return { name, skip: cannotProbe("dns") };
            if (client.tunnel)
                return { name, skip: "it is reached through a tunnel" };
            if (PLACEHOLDER.test(address)) return { name, skip: IS_VARIABLE };
            if (address.startsWith("icmp://"))
                return {
                    name,
                    address: address.slice("icmp://".length),
                    pinged: true,
                };
            return port ? atPort(name, host, port) : { name, address };
        },
    );
}

export function readGatus(config: Record<string, unknown>): Reading {
    const monitored = [
        // Gatus once called them services.
        ...endpointsIn(config.endpoints ?? config.services),
        ...soundItems(SUITE, config.suites).flatMap(({ enabled, endpoints }) =>
            endpointsIn(endpoints, enabled === false),
        ),
        ...soundItems(ENDPOINT, config["external-endpoints"]).map(
            ({ name }) => ({ name, skip: REPORTS_ITSELF }),
        ),
    ];
    return { kind: "a Gatus configuration", monitored };
}
