// What stands between a device and its provider.
import { sideOf } from "../../../src/model/incident";
import { MODEM, ROUTER, ROUTER_PAGES } from "../packet/hosts.js";
import { asTarget } from "./transport.js";

const HOME_KINDS = {
    router: ROUTER_PAGES,
    modem: ["none", "always answers", "goes with the line"],
    doubleNat: [false, false, false, true],
    families: ["IPv4", "both"],
};

export function randomHome(random) {
    return Object.fromEntries(
        Object.entries(HOME_KINDS).map(([key, kinds]) => [
            key,
            random.pick(kinds),
        ]),
    );
}

/** A home's devices: those that the user lists, and those that the search must find. A router can also be "silent". */
export function devicesOf({ router, modem, doubleNat }, random) {
    const pageMs = random.between(2, 150);
    const device = (host, habits) =>
        asTarget({
            ...host,
            thinkMs: [pageMs / 2, pageMs],
            maxRequests: random.pick([1, 1, 100]),
            ...habits,
        });
    const routers = [
        ...(router === "silent"
            ? []
            : [device(ROUTER, { page: router, address: "192.168.1.1" })]),
        ...(doubleNat
            ? [
                  device(MODEM, {
                      name: "outer",
                      page: random.pick(ROUTER_PAGES),
                      address: "192.168.178.1",
                  }),
              ]
            : []),
    ];
    const modems =
        modem === "none"
            ? []
            : [device(MODEM, { goesWithLine: modem === "goes with the line" })];
    // Most people leave the router to the search.
    return doubleNat || random() < 0.7
        ? { witnesses: modems, detected: routers }
        : { witnesses: [...routers, ...modems], detected: [] };
}

/** The cause that is right for a fault at this place, in this home. */
export function expectedCause({ place, symptom }, { modem, doubleNat }) {
    if (place === "modem" && modem === "none" && !doubleNat) return "isp";
    return place === "isp" &&
        symptom === "down" &&
        modem === "goes with the line"
        ? "modem"
        : place;
}

/** The true places that each logged side covers. */
const COVERS = {
    provider: ["isp"],
    "beyond-router": ["modem", "isp"],
    "modem-or-line": ["modem", "isp"],
    home: ["local", "modem"],
};

/** Whether an incident accuses a party that had no part in the fault. */
export function accusesWrongly(incident, { place }) {
    if (["service", "route", "dns"].includes(incident.verdict))
        return incident.verdict !== place;
    // The report charges a queue to nobody, but the verdict still says where it is.
    const side =
        sideOf(incident) === "queue" ? incident.place : sideOf(incident);
    return !(COVERS[side]?.includes(place) ?? true);
}
