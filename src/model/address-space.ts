export type AddressSpace = "loopback" | "local" | "public";

const LOOPBACK = /^(127(\.\d+){3}|\[::1\]|(.+\.)?localhost)$/;
const PRIVATE_IPV4 =
    /^(10\.\d+|192\.168|169\.254|172\.(1[6-9]|2\d|3[01])|100\.(6[4-9]|[7-9]\d|1[01]\d|12[0-7]))(\.\d+){2}$/;
const PRIVATE_IPV6 = /^\[(f[cd][\da-f]{2}|fe[89ab][\da-f]):/;
const LOCAL_NAME = /^[^.:]+$|\.(local|lan|internal|home\.arpa)$|^fritz\.box$/;

/** Judges by spelling alone. Takes a host name as the URL parser writes it. */
export function addressSpaceOf(hostname: string): AddressSpace {
    const name = hostname.replace(/\.$/, "");
    if (LOOPBACK.test(name)) return "loopback";
    const patterns = [PRIVATE_IPV4, PRIVATE_IPV6, LOCAL_NAME];
    return patterns.some((pattern) => pattern.test(name)) ? "local" : "public";
}
