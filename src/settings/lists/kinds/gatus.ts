import {
    atPort,
    cannotProbe,
    recordsIn,
    SWITCHED_OFF,
    textIn,
    type Monitored,
    type Reading,
} from "./monitored";

export function readGatus(endpoints: unknown): Reading {
    const monitored = recordsIn(endpoints).map(
        ({ name, url, enabled, dns }): Monitored => {
            const address = textIn(url);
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
