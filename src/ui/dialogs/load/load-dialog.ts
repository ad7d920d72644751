import "../../styles/line-chart.css";
import "../../styles/load.css";
import { runJob } from "../../../history/run-job";
import { EMPTY_LOG, mergeLogs } from "../../../history/store/log";
import { confirmed } from "../../../measure/load/judge";
import {
    LoadRun,
    obstacleTo,
    type LoadMonitor,
} from "../../../measure/load/load-run";
import { CAP_MB, type LoadOrder, type Phase } from "../../../measure/load/plan";
import {
    DIRECTIONS,
    MAX_LOAD_MS,
    type LoadTest,
} from "../../../model/load-test";
import { currentNetwork } from "../../../model/status";
import type { SettingsStore } from "../../../settings/settings-store";
import { readStored, writeStored } from "../../../settings/stored/local-store";
import { listNames, messageOf } from "../../../wording/format";
import { mbpsText } from "../../../wording/speed";
import { find, setHidden, setText } from "../../dom";
import type { Lookback } from "../../lookback";
import { timeText } from "../../time-text";
import { onAction, openDialog, report } from "../dialog";
import { loadChart } from "./load-chart";
import { loadTable, resultCard } from "./load-tables";
import { PLAN_MARKUP, planForm } from "./plan-form";

const MARKUP = `
<p>Shows whether the connection lags while it is busy. It fills the download and then the upload, for ${MAX_LOAD_MS / 1000} s at most. Calls and games will suffer meanwhile.</p>
<p class="contact"></p>
<div class="load-chart" hidden></div>
<div class="line job" hidden><progress aria-label="Progress" max="${MAX_LOAD_MS}"></progress><span class="phase"></span></div>
<div class="result" role="status"></div>
<div class="line" hidden><button class="button" data-action="confirm">These are my line's speeds</button></div>
<div class="outcome" role="status"></div>
<form class="line foot">
    <label>Use at most <input name="cap" class="field" type="number" required min="${CAP_MB.min}" max="${CAP_MB.max}" /> MB</label>
    <span class="hint obstacle"></span>
    <button type="button" class="button push" data-action="stop" hidden>Cancel</button>
    <button class="button primary push" data-action="start">Start</button>
</form>
${PLAN_MARKUP}
<section class="earlier" hidden><h3>Results</h3><div tabindex="0" role="group" aria-label="Results"></div></section>`;

const NO_SERVER = `<p>No server is set for the load test. The default one applies only with the default targets. Whoever hosts this page can name one as <code>loadTest</code> in <code>config.json</code>, and <code>netwatch --load-test</code> runs one.</p>`;
const CAP_KEY = "load-cap-mb";
const PHASE_TEXTS: Record<Phase, string> = {
    idle: "Measuring idle latency",
    download: "Downloading",
    pause: "Letting the queue empty",
    upload: "Uploading",
    answers: "Finishing",
};

export function openLoadTest(
    monitor: LoadMonitor,
    settings: SettingsStore,
    lookback: Lookback,
): void {
    const { loadTest } = settings.endpoints;
    if (loadTest)
        planForm(
            new LoadDialog(
                monitor,
                loadTest,
                lookback,
                settings.choices.switches.utc,
            ).dialog,
            monitor,
            settings,
        );
    else openDialog("Load test", NO_SERVER);
}

class LoadDialog {
    readonly dialog = openDialog("Load test", MARKUP, "load");
    private readonly cap = find<HTMLInputElement>("[name=cap]", this.dialog);
    private running: AbortController | null = null;
    private listed: readonly LoadTest[] = [];

    constructor(
        private readonly monitor: LoadMonitor,
        private readonly urls: Omit<LoadOrder, "capBytes">,
        private readonly lookback: Lookback,
        private readonly utc: boolean,
    ) {
        const { dialog, cap } = this;
        const stored = readStored(CAP_KEY);
        cap.value =
            stored.status === "found" ? stored.text : String(CAP_MB.usual);
        cap.oninput = (): void => this.showControls();
        find("form", dialog).onsubmit = (event): void => {
            event.preventDefault();
            void this.start();
        };
        onAction(dialog, "stop", () => this.running?.abort());
        const timer = setInterval(() => this.showControls(), 250);
        dialog.addEventListener("close", () => {
            clearInterval(timer);
            this.running?.abort();
        });
        this.showControls();
        void this.list();
    }

    private get order(): LoadOrder {
        return { ...this.urls, capBytes: 1e6 * this.cap.valueAsNumber };
    }

    private showControls(): void {
        const { dialog, cap, running, urls } = this;
        const obstacle = running
            ? null
            : obstacleTo(this.monitor.status, this.order);
        const start = find<HTMLButtonElement>("[data-action=start]", dialog);
        const hosts = new Set(
            [urls.downloadUrl, urls.uploadUrl].map((url) => new URL(url).host),
        );
        setText(
            find(".contact", dialog),
            `It contacts ${listNames([...hosts])}${cap.validity.valid ? `, and uses at most ${cap.value} MB of data` : ""}.`,
        );
        setText(find(".obstacle", dialog), obstacle ?? "");
        start.disabled = !!obstacle;
        cap.disabled = !!running;
        setHidden(start, !!running);
        for (const selector of [".job", "[data-action=stop]"])
            setHidden(find(selector, dialog), !running);
    }

    private async start(): Promise<void> {
        const { dialog, monitor, order } = this;
        if (this.running || obstacleTo(monitor.status, order)) return;
        writeStored(CAP_KEY, this.cap.value);
        const { signal } = (this.running = new AbortController());
        const [outcome, chart] = [
            find(".outcome", dialog),
            find(".load-chart", dialog),
        ];
        const run = new LoadRun(
            monitor,
            order,
            currentNetwork(monitor.status)?.tests ?? [],
        );
        const phases = new Map<Phase, number>();
        const draw = (): void => {
            const { startMs, hosts, router } = run;
            const nowMs = Date.now();
            find<HTMLProgressElement>("progress", dialog).value =
                nowMs - startMs;
            chart.innerHTML = loadChart(
                {
                    startMs,
                    nowMs,
                    phases,
                    hosts: hosts.excesses(),
                    router: router.excesses(),
                },
                chart.clientWidth,
            ).text;
        };
        report(outcome, true, "");
        this.showResult(null);
        this.showControls();
        setHidden(chart, false);
        find("[data-action=stop]", dialog).focus();
        draw();
        const timer = setInterval(draw, 500);
        try {
            this.showResult(
                await run.run(signal, ({ phase, mbps }) => {
                    if (!phases.has(phase)) phases.set(phase, Date.now());
                    setText(
                        find(".phase", dialog),
                        PHASE_TEXTS[phase] +
                            (mbps ? ` at ${mbpsText(mbps)}` : ""),
                    );
                }),
            );
        } catch (error) {
            setHidden(chart, true);
            report(outcome, signal.aborted, messageOf(error));
        }
        clearInterval(timer);
        this.running = null;
        this.showControls();
    }

    private showResult(test: LoadTest | null): void {
        const result = test?.result;
        const confirm = find("[data-action=confirm]", this.dialog);
        const limits = DIRECTIONS.flatMap(
            (direction) => result?.[direction].limit ?? [],
        );
        find(".result", this.dialog).innerHTML = result
            ? resultCard(result).text
            : "";
        setHidden(
            confirm.parentElement ?? confirm,
            limits.length === 0 || limits.some((limit) => limit !== "no-queue"),
        );
        if (!result) return;
        confirm.onclick = (): void => {
            const full = { ...test, result: confirmed(result) };
            this.monitor.send({ type: "load-test", test: full });
            this.showResult(full);
        };
        void this.list();
    }

    /** Those of the recording, if one is being viewed. */
    private async list(): Promise<void> {
        const { lookback, monitor, utc } = this;
        const stored = await runJob("log", {
            source: lookback.source,
            range: lookback.rangeOf(Infinity),
        }).catch(() => EMPTY_LOG);
        this.listed = mergeLogs(stored, {
            ...EMPTY_LOG,
            loadTests: lookback.recording ? [] : monitor.status.loadTests,
        }).loadTests;
        const { text } = loadTable(this.listed, (timeMs) =>
            timeText(timeMs, { utc, date: true }),
        );
        setText(
            find(".earlier h3", this.dialog),
            lookback.recording
                ? `Results in “${lookback.recording.name}”`
                : "Results",
        );
        find(".earlier div", this.dialog).innerHTML = text;
        setHidden(find(".earlier", this.dialog), text === "");
    }
}
