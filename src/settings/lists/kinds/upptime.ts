import {
    atPort,
    cannotProbe,
    recordsIn,
    textIn,
    type Monitored,
    type Reading,
} from "./monitored";

export function readUpptime(sites: unknown): Reading {
    const monitored = recordsIn(sites).map(
        ({ name, url, check, port }): Monitored => {
            const address = textIn(url);
            if (check === "tcp-ping") return atPort(name, address, port ?? 80);
            if (check === "icmp-ping") return { name, address, pinged: true };
            return check === "ws"
                ? { name, skip: cannotProbe("WebSockets") }
                : { name, address };
        },
    );
    return { kind: "an Upptime configuration", monitored };
}
