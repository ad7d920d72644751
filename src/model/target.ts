export const ROLES = ["internet", "gateway", "modem", "lan"] as const;
export type Role = (typeof ROLES)[number];

export const METHODS = ["HEAD", "GET"] as const;
export type Method = (typeof METHODS)[number];

/** What is kept about a target along with its samples. */
export interface Series {
    /** The address, so that history survives a rename; or DETECTED_GATEWAY.id. */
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

export function isInternet(series: Series): boolean {
    return series.role === "internet";
}

/** The router and the modem show how far along the path a fault begins. */
export function isWitness({ role }: Series): boolean {
    return role === "gateway" || role === "modem";
}

/** Stands for the connection as a whole, where a host could be named. */
export const LINE_ID = "line";
