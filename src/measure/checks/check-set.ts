import { CONFIG } from "../../model/config";
import type { CheckPlan } from "../../model/plan";
import type { Target } from "../../model/target";
import type { Network } from "../requests/transport";
import type { ProbeIo } from "../worker/probe-io";
import { AddressCheck } from "./address-check";
import { NameCheck } from "./name-check";
import { Routine, type Pace } from "./routine";

const NAMES = { soonestMs: 10_000, retries: Infinity };
/** Its own connection may have died in the drop, and takes a while to be given up. */
const ADDRESS = { everyMs: 60_000, soonestMs: 4000, retries: 11 };
const LIFE_EVERY_MS = 1200;
/** Long enough for the first probes to have opened their connections. */
const FIRST_MS = 2500;

/** Decides when the name check and the address check run. */
export class CheckSet {
    private running = "";
    private names: { check: NameCheck; routine: Routine } | null = null;
    private address: { check: AddressCheck; routine: Routine } | null = null;
    private lookedMs = -Infinity;

    constructor(
        private readonly io: ProbeIo,
        private readonly readText: Network["readText"],
        private readonly witnesses: () => readonly Target[],
    ) {}

    /** Starts those that have an address, and stops the rest. */
    run({
        nameCheckUrl,
        nameCheckMs = CONFIG.nameCheckMs,
        addressUrl,
    }: CheckPlan): void {
        const { io } = this;
        const wanted = [nameCheckUrl, nameCheckMs, addressUrl].join(" ");
        if (wanted === this.running) return;
        this.names?.routine.stop();
        this.names?.check.stop();
        this.address?.routine.stop();
        this.running = wanted;
        const schedule = <T extends NameCheck | AddressCheck>(
            check: T,
            pace: Pace,
        ): { check: T; routine: Routine } => ({
            check,
            routine: new Routine(() => check.run(), pace, FIRST_MS, io.clock),
        });
        this.names = nameCheckUrl
            ? schedule(new NameCheck(io, nameCheckUrl, this.witnesses), {
                  ...NAMES,
                  everyMs: nameCheckMs,
              })
            : null;
        this.address = addressUrl
            ? schedule(new AddressCheck(io, addressUrl, this.readText), ADDRESS)
            : null;
    }

    /** No host answers. Is it the line, or only their connections? */
    lookForLife(): void {
        const nowMs = this.io.clock.monotonicMs();
        if (nowMs - this.lookedMs < LIFE_EVERY_MS) return;
        this.lookedMs = nowMs;
        void this.names?.check.lookForLife();
        void this.address?.check.run();
    }

    checkNames(): void {
        this.names?.routine.hurry();
    }

    /** Call after a drop or a sleep, when this may be another network. */
    readAddress(): void {
        this.address?.routine.hurry();
    }
}
