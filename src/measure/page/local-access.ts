import { addressSpaceOf } from "../../model/address-space";

/** What stands between this page and the local network, as far as it can tell. */
export type LocalAccess =
    | "open"
    | "prompt"
    | "denied"
    /** An HTTPS page in a browser that makes no exception for local addresses. */
    | "mixed-content"
    /** A public plain-HTTP page, which may not even ask for the permission. */
    | "insecure-page";

/** Reports the access now, and again whenever the user changes the permission. */
export async function watchLocalAccess(
    report: (access: LocalAccess, changed: boolean) => void,
): Promise<void> {
    const publicPage = addressSpaceOf(location.hostname) === "public";
    if (location.protocol !== "https:") {
        return report(publicPage ? "insecure-page" : "open", false);
    }
    const permission = await queryPermission();
    if (!permission || !("targetAddressSpace" in Request.prototype)) {
        return report("mixed-content", false);
    }
    const access = (): LocalAccess =>
        permission.state === "granted" || !publicPage
            ? "open"
            : permission.state;
    permission.onchange = (): void => report(access(), true);
    report(access(), false);
}

async function queryPermission(): Promise<PermissionStatus | null> {
    for (const name of ["local-network", "local-network-access"]) {
        try {
            return await navigator.permissions.query({
                name: name as PermissionName,
            });
        } catch {
            // A browser throws on a name that it does not know.
        }
    }
    return null;
}
