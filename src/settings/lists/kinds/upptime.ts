import * as v from "valibot";
import { soundItems } from "../../stored/stored-json";
import { withPort } from "../json-entries";
import {
    atPort,
    cannotProbe,
    TEXT,
    type Monitored,
    type Reading,
} from "./monitored";

const SITE = v.object({ name: TEXT, url: TEXT, check: TEXT, port: TEXT });

export function readUpptime(sites: unknown): Reading {
    const monitored = soundItems(SITE, sites).map(
        ({ name, url: address, check, port }): Monitored => {
            if (check === "tcp-ping")
                return atPort(name, address, port || "80");
            if (check === "icmp-ping") return { name, address, pinged: true };
            return check === "ws"
                ? { name, skip: cannotProbe("WebSockets") }
                : {
                      name,
                      // Its plain HTTP check ignores the port.
                      address:
                          check === "ssl"
                              ? withPort(
                                    address.replace(/^(\w+:\/\/)?/, "https://"),
                                    port,
                                )
                              : address,
                  };
        },
    );
    return { kind: "an Upptime configuration", monitored };
}
