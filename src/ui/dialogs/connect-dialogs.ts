import type { LocalAccess } from "../../measure/page/local-access";
import { CONFIG } from "../../model/config";
import { find, setText } from "../dom";
import type { Dialogs, Page } from "../page";

/** Leads the page's buttons to their dialogs, each of which is loaded when it is first asked for. */
export function connectDialogs(page: Page, access: () => LocalAccess): Dialogs {
    const { monitor, settings, lookback, notices } = page;
    const lazily = <Part>(
        loading: Promise<Part>,
        use: (part: Part) => void,
    ): void => void loading.then(use, () => notices.cannotLoad());
    const onClick = <Part>(
        button: string,
        load: () => Promise<Part>,
        use: (part: Part) => void,
    ): void => {
        find(button).onclick = (): void => lazily(load(), use);
    };
    const utc = (): boolean => settings.choices.switches.utc;

    onClick(
        "#targets",
        () => import("./targets/targets-dialog"),
        (part) => part.openTargets(page, access),
    );
    onClick(
        "#export",
        () => import("./history/export-dialog"),
        (part) => part.openExport(lookback, utc()),
    );
    for (const button of ["#history", "#network", "#speed"])
        onClick(
            button,
            () => import("./history/history-dialog"),
            (part) => part.openHistory(page),
        );
    onClick(
        "#report",
        () => import("../report/report-dialog"),
        (part) => part.openReport(page),
    );
    onClick(
        "#load",
        () => import("./load/load-dialog"),
        (part) => part.openLoadTest(monitor, settings, lookback),
    );
    onClick(
        "#check-up",
        () => import("./check-up-dialog"),
        (part) => part.openCheckUp(page),
    );
    onClick(
        "#alerts",
        () => import("./alerts/alerts-dialog"),
        (part) => part.openAlerts(page),
    );

    find("#router-form").onsubmit = (event): void => {
        event.preventDefault();
        const { value } = find<HTMLInputElement>("#router-form input");
        lazily(import("./targets/add-router"), (part) =>
            setText(
                find("#router-form output"),
                part.addRouter(value, settings) ?? "",
            ),
        );
    };
    const followLink = (): void => {
        const { hash, pathname, search } = location;
        if (!hash.startsWith(CONFIG.linkPrefix)) return;
        history.replaceState(null, "", pathname + search);
        lazily(import("./targets/link-dialog"), (part) =>
            part.offerLink(hash, settings, notices),
        );
    };
    addEventListener("hashchange", followLink);
    followLink();

    return {
        chart: (subject) =>
            lazily(import("./history/detail-dialog"), (part) =>
                part.openDetail(subject, lookback, settings),
            ),
        remark: (incident) =>
            lazily(import("./remark-dialog"), (part) =>
                part.openRemark(incident, lookback.database, utc(), () =>
                    monitor.share({ type: "remarked" }),
                ),
            ),
    };
}
