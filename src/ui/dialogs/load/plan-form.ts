import { correctStoredTests } from "../../../history/store/correct-plan";
import { storageFault } from "../../../history/store/database";
import type { LoadMonitor } from "../../../measure/load/load-run";
import { CAP_MB } from "../../../measure/load/plan";
import {
    testCapMb,
    testMegabytes,
    turnAt,
} from "../../../measure/load/schedule";
import { DIRECTIONS, type LoadResult } from "../../../model/load-test";
import { DAY_MS } from "../../../model/span";
import {
    corrected,
    isHeldTo,
    MONTHLY_CAP_MB,
    PLAN_RANGES,
    type SpeedPlan,
} from "../../../model/speed-plan";
import {
    currentNetwork,
    speedPlanOf,
    type Status,
} from "../../../model/status";
import { mergeChanges } from "../../../settings/merge-changes";
import type { SettingsStore } from "../../../settings/settings-store";
import { deploymentName } from "../../../settings/stored/local-store";
import { speedTurns } from "../../../settings/stored/speed-turns";
import { formatDuration } from "../../../wording/format";
import { networkName } from "../../../wording/networks";
import { find, setHidden, setText } from "../../dom";
import { timeText } from "../../time-text";

const number = (key: keyof SpeedPlan, label: string, unit: string): string =>
    `<label>${label} <input name="${key}" class="field" type="number" step="any" min="${PLAN_RANGES[key][0]}" max="${PLAN_RANGES[key][1]}" /> ${unit}</label>`;

export const PLAN_MARKUP = `
<details class="plan">
<summary>Your plan, and tests on a schedule <small></small></summary>
<form class="stack">
<div class="line">${number("downloadMbps", "Download", "Mbit/s")}${number("uploadMbps", "Upload", "Mbit/s")}</div>
<label class="check"><input name="scheduled" type="checkbox" /> Test on a schedule</label>
<div class="line schedule">${number("testEveryMinutes", "About every", "minutes")}${number("monthlyCapMb", "Stop at", "MB a month")}</div>
<fieldset class="why" hidden><legend></legend>
<label class="check"><input name="why" type="radio" value="mistake" /> That plan was a mistake, so hold those tests to this one</label>
<label class="check"><input name="why" type="radio" value="contract" /> This is a new contract, so they keep their plan</label>
</fieldset>
<p class="hint data"></p>
<button class="button">Save plan</button>
<div class="plan-outcome" role="status"></div>
</form>
</details>`;

const USUAL_EVERY_MINUTES = 360;
const MONTH_MINUTES = 30 * 24 * 60;

const dataText = (megabytes: number): string =>
    megabytes < 1000
        ? `${Math.ceil(megabytes)} MB`
        : `${(megabytes / 1000).toFixed(1)} GB`;

/** What a schedule will use, said before it starts. */
function scheduleText(
    plan: SpeedPlan,
    last: LoadResult | null | undefined,
): string {
    const {
        testEveryMinutes = USUAL_EVERY_MINUTES,
        monthlyCapMb = MONTHLY_CAP_MB,
    } = plan;
    const knownMb = testMegabytes(plan, last);
    const monthMb =
        ((knownMb ?? CAP_MB.usual) * MONTH_MINUTES) / testEveryMinutes;
    const each = `A test uses ${knownMb === null ? "up to" : "about"} ${dataText(knownMb ?? CAP_MB.usual)}, so that makes ${dataText(monthMb)} a month.`;
    return monthMb > monthlyCapMb
        ? `${each} The cap of ${dataText(monthlyCapMb)} would stop the tests after about ${formatDuration((30 * DAY_MS * monthlyCapMb) / monthMb)}.`
        : each;
}

function stateText(status: Status, lowData: boolean): string {
    const [network, plan] = [currentNetwork(status), speedPlanOf(status)];
    if (!network || !plan?.testEveryMinutes) return "no schedule";
    if (lowData) return "no tests while Low data is on";
    const turn = turnAt(
        speedTurns.read()[network.id],
        60_000 * plan.testEveryMinutes,
        Date.now(),
    );
    const used = `${dataText(turn.usedMb)} used this month`;
    if (testCapMb(plan, network.tests.at(-1)?.result, turn.usedMb) === null)
        return `stopped at the monthly cap, ${used}`;
    const next =
        turn.dueMs > Date.now()
            ? `next test ${timeText(turn.dueMs, { date: true })}`
            : "next test shortly";
    return `${turn.backOffMs > 0 ? "the server refused, " : ""}${next}, ${used}`;
}

/** The plan belongs to the network that the device is on. */
export function planForm(
    dialog: HTMLDialogElement,
    monitor: LoadMonitor,
    settings: SettingsStore,
): void {
    const form = find<HTMLFormElement>(".plan form", dialog);
    const field = (name: keyof SpeedPlan | "scheduled"): HTMLInputElement =>
        find(`[name=${name}]`, form);
    const keys = Object.keys(PLAN_RANGES) as (keyof SpeedPlan)[];
    const entered = (): SpeedPlan =>
        Object.fromEntries(
            keys.flatMap((key) =>
                field(key).value !== "" && field(key).validity.valid
                    ? [[key, field(key).valueAsNumber]]
                    : [],
            ),
        );

    const given = {
        testEveryMinutes: USUAL_EVERY_MINUTES,
        monthlyCapMb: MONTHLY_CAP_MB,
        ...speedPlanOf(monitor.status),
    };
    for (const key of keys) field(key).value = String(given[key] ?? "");
    field("testEveryMinutes").required = true;
    field("scheduled").checked = !!speedPlanOf(monitor.status)
        ?.testEveryMinutes;
    const enteredPlan = (): SpeedPlan => ({
        ...entered(),
        ...(!field("scheduled").checked && { testEveryMinutes: undefined }),
    });
    let shown = enteredPlan();
    /** What Save would make of the plan as it is now, which another tab may have changed. */
    const wanted = (): SpeedPlan =>
        mergeChanges({ ...speedPlanOf(monitor.status) }, shown, enteredPlan());
    /** The plan of the latest test, if the wanted one differs from it. */
    const earlierPlan = (): SpeedPlan | undefined => {
        const latest = currentNetwork(monitor.status)?.tests.at(-1);
        return latest && !isHeldTo(latest, wanted()) ? latest.plan : undefined;
    };
    const choice = (value: string): HTMLInputElement =>
        find(`[value=${value}]`, form);
    let chosen = false;
    find(".why", form).oninput = (): void => void (chosen = true);
    const askWhy = (): void => {
        const earlier = earlierPlan();
        setHidden(find(".why", form), !earlier);
        if (!earlier) return;
        const speeds = DIRECTIONS.map((direction) => [
            earlier[`${direction}Mbps`],
            wanted()[`${direction}Mbps`],
        ]);
        setText(
            find("legend", form),
            `Your latest tests were held to ${speeds.flatMap(([before], index) => (before ? `${before} Mbit/s ${DIRECTIONS[index]}` : [])).join(" and ")}.`,
        );
        // Unless the user says otherwise, no test is held to the higher of the two, which could accuse the provider falsely.
        const lower = speeds.every(
            ([before = Infinity, after = 0]) => after <= before,
        );
        if (!chosen) choice(lower ? "mistake" : "contract").checked = true;
    };
    const show = (): void => {
        askWhy();
        setText(
            find(".data", form),
            scheduleText(
                entered(),
                currentNetwork(monitor.status)?.tests.at(-1)?.result,
            ),
        );
        setText(
            find(".plan summary small", dialog),
            stateText(monitor.status, settings.choices.switches.lowData),
        );
    };
    form.oninput = show;
    const save = async (): Promise<string> => {
        const network = currentNetwork(monitor.status);
        if (!network)
            return "Not saved: it is not yet known which network this is. Try again in a moment.";
        const [plan, mistaken] = [
            wanted(),
            choice("mistake").checked && earlierPlan(),
        ];
        const { networks } = monitor.status;
        shown = enteredPlan();
        monitor.send({
            type: "edit-network",
            id: network.id,
            changes: { plan },
        });
        const saved = `Saved for ${networkName(networks, network.id)}.`;
        if (!mistaken) return saved;
        monitor.send({
            type: "correct-tests",
            tests: corrected(network.tests, mistaken, plan),
        });
        try {
            await correctStoredTests(deploymentName(), networks, network.id, [
                mistaken,
                plan,
            ]);
            return `${saved} The earlier tests are now held to it.`;
        } catch (error) {
            return `${saved} The earlier tests keep their plan. ${storageFault(error)}`;
        }
    };
    form.onsubmit = (event): void => {
        event.preventDefault();
        void save().then((text) => setText(find(".plan-outcome", form), text));
    };
    dialog.addEventListener("close", monitor.listen(show));
    show();
}
