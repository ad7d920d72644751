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

/** The permission's first name came with this version. Asking an older one for it can crash the tab. */
const FIRST_CHROMIUM = 142;

function permissionNames(): string[] {
    const version = Number(
        /Chrom(?:e|ium)\/(\d+)/.exec(navigator.userAgent)?.[1],
    );
    return [
        "local-network",
        ...(version >= FIRST_CHROMIUM ? ["local-network-access"] : []),
    ];
}

async function queryPermission(): Promise<PermissionStatus | null> {
    for (const name of permissionNames()) {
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
