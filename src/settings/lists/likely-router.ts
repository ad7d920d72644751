import { addressSpaceOf } from "../../model/address-space";
import type { Target } from "../../model/target";

const ROUTER_NAME =
    /(^|[^a-z])(router|gateway|gw|firewall|fritz\W?box|openwrt|opnsense|pfsense|mikrotik|udm|usg)($|[^a-z])/i;
/** Routers take the first or the last address of their network. */
const ROUTER_ADDRESS = /^(\d+\.){3}(1|254)$/;

/** The local target that is most likely the user's router, by its name or else its address. */
export function likelyRouter(targets: readonly Target[]): Target | undefined {
    const local = targets.filter(({ role }) => role === "lan");
    const hostOf = ({ url }: Target): string => new URL(url).hostname;
    const named = local.filter((target) =>
        ROUTER_NAME.test(`${target.name} ${hostOf(target)}`),
    );
    const atEdge = (target: Target): boolean =>
        ROUTER_ADDRESS.test(hostOf(target)) &&
        addressSpaceOf(hostOf(target)) === "local";
    return named.find(atEdge) ?? named[0] ?? local.find(atEdge);
}
