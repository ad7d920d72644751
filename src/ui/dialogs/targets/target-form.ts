import { CONFIG } from "../../../model/config";
import type { Role, Target } from "../../../model/target";
import {
    collectTargets,
    TOO_MANY_TARGETS,
    type TargetList,
} from "../../../settings/lists/target-entries";
import {
    cappedTimeoutMs,
    timingFault,
    type Settings,
} from "../../../settings/settings";
import { find } from "../../dom";
import { TargetRow, type TargetRowActions } from "./target-row";

const TESTS_AT_ONCE = 4;
const TIMING_LABELS = {
    intervalMs: "The interval",
    timeoutMs: "The timeout",
} as const;

/** The settings as they stand in the dialog, not yet saved. */
export class TargetForm {
    private rows: TargetRow[] = [];

    constructor(
        private readonly root: HTMLElement,
        private readonly test: TargetRowActions["test"],
    ) {}

    get timeoutMs(): number {
        return this.input("timeoutMs").valueAsNumber || CONFIG.timeoutMs;
    }

    get intervalMs(): number {
        return Math.max(
            CONFIG.minIntervalMs,
            this.input("intervalMs").valueAsNumber || CONFIG.intervalMs,
        );
    }

    fill(settings: Settings): void {
        for (const row of this.rows) row.element.remove();
        this.rows = [];
        for (const target of settings.targets) this.add(target);
        this.input("intervalMs").valueAsNumber = settings.intervalMs;
        this.input("timeoutMs").valueAsNumber = settings.timeoutMs;
        this.input("detectGateway").checked = settings.detectGateway;
    }

    add(target: Target | null): TargetRow {
        const row = new TargetRow(target, {
            test: this.test,
            remove: () => this.remove(row),
        });
        this.rows.push(row);
        find(".target-rows", this.root).append(row.element);
        return row;
    }

    setRole(url: string, role: Role): void {
        this.rows.find((row) => row.entry("").url === url)?.setRole(role);
    }

    /** Tests a few rows at a time, since many at once would slow each other. Stops when the dialog closes. */
    async testAll(
        onProgress: (
            done: number,
            failed: readonly TargetRow[],
            total: number,
        ) => void,
    ): Promise<void> {
        const waiting = this.rows.filter((row) => !row.blank);
        const total = waiting.length;
        const failed: TargetRow[] = [];
        let done = 0;
        const work = async (): Promise<void> => {
            for (let row; this.root.isConnected && (row = waiting.shift());) {
                if (row.element.isConnected && !(await row.test()))
                    failed.push(row);
                onProgress(++done, failed, total);
            }
        };
        onProgress(0, failed, total);
        await Promise.all(Array.from({ length: TESTS_AT_ONCE }, work));
    }

    /** The rows that hold a usable target. */
    list(): TargetList {
        return collectTargets(
            this.rows.flatMap((row, index) =>
                row.blank ? [] : row.entry(`Row ${index + 1}`),
            ),
        );
    }

    /** The settings, with what was adjusted in them; or what must be corrected first. */
    read(): { settings: Settings; adjustments: string[] } | string {
        const [faulty] = this.rows.filter((row) => !row.blank && !row.check());
        if (faulty) {
            faulty.focus();
            return "Correct or remove the marked address.";
        }
        for (const key of ["intervalMs", "timeoutMs"] as const) {
            const fault = timingFault(key, this.input(key).valueAsNumber);
            if (!fault) continue;
            this.input(key).focus();
            return `${TIMING_LABELS[key]} ${fault}.`;
        }
        const { targets, problems } = this.list();
        if (targets.length > CONFIG.maxTargets) return `${TOO_MANY_TARGETS}.`;
        const settings = {
            intervalMs: this.input("intervalMs").valueAsNumber,
            timeoutMs: this.timeoutMs,
            detectGateway: this.input("detectGateway").checked,
            targets,
        };
        const capMs = cappedTimeoutMs(settings);
        if (capMs < settings.timeoutMs)
            problems.push(
                `The timeout is capped at half the interval: ${capMs} ms.`,
            );
        return { settings, adjustments: problems };
    }

    private remove(row: TargetRow): void {
        const index = this.rows.indexOf(row);
        this.rows.splice(index, 1);
        row.element.remove();
        const next = this.rows[index];
        if (next) next.focus();
        else find("[data-action=add]", this.root).focus();
    }

    private input(name: string): HTMLInputElement {
        return find(`[name=${name}]`, this.root);
    }
}
