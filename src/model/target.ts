export const ROLES = ["internet", "gateway", "modem", "lan"] as const;
export type Role = (typeof ROLES)[number];

export const METHODS = ["HEAD", "GET"] as const;
export type Method = (typeof METHODS)[number];

/** What is kept about a target along with its samples. */
export interface Series {
    /** The address, so that history survives a rename; or a detected router's own. */
    readonly id: string;
    readonly name: string;
    readonly url: string;
    readonly role: Role;
}

export interface Target extends Series {
    readonly method: Method;
    readonly pinned: boolean;
}

/** Its address is empty until one of the candidates answers. */
export const DETECTED_GATEWAY: Target = Object.freeze({
    id: "gateway",
    name: "Local Gateway",
    url: "",
    role: "gateway",
    method: "HEAD",
    pinned: false,
});

/** A second router that the search finds, such as the provider's box in front of the user's own. It is shown only then. */
export const OUTER_ROUTER: Target = Object.freeze({
    ...DETECTED_GATEWAY,
    id: "outer-router",
    name: "Outer Router",
    role: "modem",
});

export const isDetected = ({ id }: Series): boolean =>
    id === DETECTED_GATEWAY.id || id === OUTER_ROUTER.id;

/** What the refusals of a router with no readable page show. */
export type RefusalUse = "latency" | "life";

export function isInternet(series: Series): boolean {
    return series.role === "internet";
}

/** The router and the modem show how far along the path a fault begins. */
export function isWitness({ role }: Series): boolean {
    return role === "gateway" || role === "modem";
}

/** Stands for the connection as a whole, where a host could be named. */
export const LINE_ID = "line";
