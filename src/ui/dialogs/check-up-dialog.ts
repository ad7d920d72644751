import { checkUdp } from "../../measure/page/udp-check";
import {
    CHECK_NAMES,
    CHECK_UP_MS,
    resultOf,
    type CheckLine,
    type CheckName,
    type CheckUp,
} from "../../model/check-up";
import { isLineVerdict } from "../../model/fault";
import { currentSample } from "../../model/status";
import { isInternet } from "../../model/target";
import { randomId } from "../../settings/stored/random-id";
import {
    CHECK_TITLES,
    checkUpText,
    checkWords,
    connectionLine,
    RESULT_WORDS,
} from "../../wording/check-up";
import { find, setAttribute, setHidden, setText } from "../dom";
import type { Page } from "../page";
import { timeText } from "../time-text";
import { copyText } from "./copy-text";
import { onAction, openDialog, report } from "./dialog";

const MARKUP = `
<ul class="checks" aria-live="polite">
${CHECK_NAMES.map((name) => `<li data-check="${name}"><b>${CHECK_TITLES[name]}</b><span class="result"></span><p><span class="seen"></span> <span class="advice"></span></p></li>`).join("")}
</ul>
<textarea class="field" rows="8" aria-label="Results" readonly hidden></textarea>
<div class="outcome" role="status"></div>
<div class="line foot"><span class="hint">The latest check-up goes into the report.</span><button class="button push" data-action="copy">Copy as text</button><button class="button primary" data-action="again">Run again</button></div>`;

/** What is said of a line that the leading tab has not answered in time. */
const unanswered = (check: CheckName): CheckLine => ({
    check,
    outcome: "unclear",
});

export function openCheckUp({
    monitor,
    settings,
}: Pick<Page, "monitor" | "settings">): void {
    const dialog = openDialog("Check-up", MARKUP);
    let id = "";
    const own = (): CheckUp | undefined =>
        monitor.status.checkUps.find((checkUp) => checkUp.id === id);

    const show = (): void => {
        const lines = own()?.lines ?? [];
        for (const name of CHECK_NAMES) {
            const item = find(`[data-check=${name}]`, dialog);
            const line = lines.find(({ check }) => check === name);
            const result = line && resultOf(line);
            const { seen = "", advice = "" } = line ? checkWords(line) : {};
            setAttribute(item, "data-result", result ?? null);
            setText(
                find(".result", item),
                result ? RESULT_WORDS[result] : "Testing…",
            );
            setText(find(".seen", item), seen);
            setText(find(".advice", item), advice);
        }
        for (const button of dialog.querySelectorAll(".foot button"))
            setAttribute(
                button,
                "aria-disabled",
                lines.length < CHECK_NAMES.length ? "true" : null,
            );
    };
    const done = (): boolean => own()?.lines.length === CHECK_NAMES.length;

    const start = (): void => {
        const started = (id = `check-up-${randomId()}`);
        const add = (line: CheckLine): void =>
            monitor.send({
                type: "check-up-line",
                id: started,
                line,
                timeMs: Date.now(),
            });
        monitor.send({ type: "check-up", id, timeMs: Date.now() });
        const online = (): boolean =>
            monitor.status.phase !== "cut" &&
            monitor.status.hosts.some(
                (host) =>
                    isInternet(host.target) &&
                    currentSample(host, Date.now())?.status === "ok",
            );
        void checkUdp(settings.endpoints.stunUrl, online).then(add);
        // A fault leads at once. Calm is said last, since a fault may be named meanwhile.
        const tellVerdict = (): void => {
            const { status } = monitor;
            const known =
                status.checkUps.find((checkUp) => checkUp.id === started)?.lines
                    .length ?? 0;
            if (
                !isLineVerdict(status.verdict) &&
                known < CHECK_NAMES.length - 1
            )
                return;
            stopListening();
            queueMicrotask(() => add(connectionLine(status, Date.now())));
        };
        const stopListening = monitor.listen(tellVerdict);
        tellVerdict();
        // A line that is already known stays as it is.
        setTimeout(() => {
            stopListening();
            [
                connectionLine(monitor.status, Date.now()),
                ...CHECK_NAMES.map(unanswered),
            ].forEach(add);
        }, CHECK_UP_MS);
        setHidden(find("textarea", dialog), true);
        report(find(".outcome", dialog), true, "");
        show();
    };

    dialog.addEventListener("close", monitor.listen(show));
    onAction(dialog, "again", () => done() && start());
    onAction(dialog, "copy", async () => {
        const checkUp = own();
        if (!checkUp || !done()) return;
        const when = timeText(checkUp.startMs, {
            utc: settings.choices.switches.utc,
            date: true,
        });
        const copied = await copyText(
            find("textarea", dialog),
            checkUpText(checkUp, when),
        );
        report(
            find(".outcome", dialog),
            copied,
            copied
                ? "The results are copied."
                : "The browser would not copy them. They are selected, so copy them yourself.",
        );
    });
    start();
}
