import type { LocalAccess } from "../../../measure/page/local-access";
import { find, setHidden, setText } from "../../dom";
import type { RowModel } from "./row-model";

const ELSEWHERE = "open NetWatch from localhost or your LAN";
const NOT_THE_ROUTER = "This says nothing about your router.";

const ADVICE: Record<LocalAccess, string> = {
    open: "",
    prompt: `The browser needs your permission to reach the local network. Allow it when asked, or ${ELSEWHERE}. ${NOT_THE_ROUTER}`,
    denied: `The browser keeps this page from the local network. Grant the local network permission in the site settings, or ${ELSEWHERE}. ${NOT_THE_ROUTER}`,
    "mixed-content": `This browser keeps HTTPS pages from the local network. To watch it, ${ELSEWHERE}. ${NOT_THE_ROUTER}`,
    "insecure-page": `Browsers may keep a public plain-HTTP page from the local network. Use HTTPS and grant the permission, or ${ELSEWHERE}. ${NOT_THE_ROUTER}`,
};

/** An answer from any local host shows that the way is open after all. */
export function showLocalNotice(
    access: LocalAccess,
    rows: readonly RowModel[],
): void {
    const statuses = rows.map(({ now }) => now?.status);
    const reached = statuses.some(
        (status) =>
            status === "ok" ||
            status === "alive" ||
            status === "timeout" ||
            status === "error",
    );
    const shut =
        access !== "open" && !reached && statuses.includes("unreached");
    const notice = find("#local-notice");
    setHidden(notice, !shut);
    setText(notice, shut ? ADVICE[access] : "");
    const notFound = rows.some(
        ({ series, now }) => series.url === "" && now?.status === "unreached",
    );
    setHidden(find("#router-form"), shut || !notFound);
}
