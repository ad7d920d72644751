import { addressSpaceOf } from "../../model/address-space";

/** Whether a page at `pageUrl` is on HTTPS, and asks for plain HTTP beyond this device. */
export function isMixedContent(url: string, pageUrl: string): boolean {
    const { protocol, hostname } = new URL(url);
    return (
        pageUrl.startsWith("https:") &&
        protocol === "http:" &&
        addressSpaceOf(hostname) !== "loopback"
    );
}
