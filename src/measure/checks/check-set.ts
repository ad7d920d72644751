import type { CheckLine } from "../../model/check-up";
import { CONFIG } from "../../model/config";
import type { Finding } from "../../model/fault";
import type { CheckPlan } from "../../model/plan";
import { overlapMs, type Span } from "../../model/span";
import type { HostProber } from "../worker/host-prober";
import type { HostView, ProbeIo } from "../worker/probe-io";
import { ProberSet } from "../worker/prober-set";
import { AddressCheck } from "./address-check";
import { BlockerCheck } from "./blocker-check";
import { runCheckUp } from "./check-up";
import { ConnectionCheck } from "./connection-check";
import { FamilyCheck } from "./family-check";
import { LargePacketCheck } from "./large-packet-check";
import { NameCheck } from "./name-check";
import { ReturnCheck } from "./return-check";
import { type Pace, Routine } from "./routine";
import { SignInCheck } from "./sign-in-check";
import { showsLife } from "./signs-of-life";
import { UdpWatch } from "./udp-watch";

const NAMES = { soonestMs: 10_000, retries: Infinity };
/** Its own connection may have died in the drop, and takes a while to be given up. */
const ADDRESS = { everyMs: 60_000, soonestMs: 4000, retries: 11 };
/** These run when a host fails. Otherwise they only keep up with which families there are. */
const FAMILIES = {
    everyMs: CONFIG.familyCheckMs,
    soonestMs: 4000,
    retries: Infinity,
};
/** These too run when hosts fail. The first otherwise notes whether UDP passes here, and the rest send nothing on a calm line with no blocker. */
const CONTROLS = {
    everyMs: CONFIG.familyCheckMs,
    soonestMs: 5000,
    retries: Infinity,
};
const CONNECTIONS = { ...CONTROLS, soonestMs: 15_000 };
const LIFE_EVERY_MS = 1200;
/** Long enough for the first probes to have opened their connections. */
const FIRST_MS = 2500;

const keyOf = (plan: CheckPlan): string =>
    [
        plan.nameCheckUrl,
        plan.nameCheckMs,
        plan.addressUrl,
        plan.ipv4Url,
        plan.ipv6Url,
        plan.stunUrl,
    ].join(" ");

interface Control {
    run(): Promise<boolean>;
    networkChanged?(): void;
}

type Scheduled<T> = Readonly<{ check: T; routine: Routine }>;

/** Decides when the checks run. */
export class CheckSet {
    private running = false;
    private lastRun = "";
    private names: Scheduled<NameCheck> | null = null;
    private address: Scheduled<AddressCheck> | null = null;
    private families: Scheduled<FamilyCheck> | null = null;
    private connections: Scheduled<ConnectionCheck> | null = null;
    private udp: Scheduled<UdpWatch> | null = null;
    private blockers: Scheduled<BlockerCheck> | null = null;
    private controls: Scheduled<Control>[] = [];
    private readonly large: LargePacketCheck;
    private lookedMs = -Infinity;
    private readonly hosts = (): readonly HostView[] => this.probers.internet();

    constructor(
        private readonly io: ProbeIo,
        private readonly probers: ProberSet,
    ) {
        this.large = new LargePacketCheck(io, this.hosts);
    }

    /** Starts those that have an address, and stops the rest. */
    run(plan: CheckPlan): void {
        const { io } = this;
        const {
            nameCheckUrl,
            nameCheckMs = CONFIG.nameCheckMs,
            addressUrl,
            ipv4Url,
            ipv6Url,
            stunUrl,
        } = plan;
        this.large.downloadUrl = plan.downloadUrl;
        if (this.running && keyOf(plan) === this.lastRun) return;
        this.stop();
        this.running = true;
        this.lastRun = keyOf(plan);
        const schedule = <T extends Control>(
            check: T,
            pace: Pace,
        ): Scheduled<T> => ({
            check,
            routine: new Routine(() => check.run(), pace, FIRST_MS, io.clock),
        });
        this.names = nameCheckUrl
            ? schedule(
                  new NameCheck(io, nameCheckUrl, this.hosts, this.large),
                  {
                      ...NAMES,
                      everyMs: nameCheckMs,
                  },
              )
            : null;
        this.address = addressUrl
            ? schedule(new AddressCheck(io, addressUrl), ADDRESS)
            : null;
        // Each family is the other's control.
        this.families =
            ipv4Url && ipv6Url
                ? schedule(
                      new FamilyCheck(
                          io,
                          { ipv4: ipv4Url, ipv6: ipv6Url },
                          this.hosts,
                          this.large,
                      ),
                      FAMILIES,
                  )
                : null;
        this.connections = nameCheckUrl
            ? schedule(
                  new ConnectionCheck(io, nameCheckUrl, this.hosts),
                  CONNECTIONS,
              )
            : null;
        this.blockers = schedule(new BlockerCheck(io, this.probers), {
            ...CONTROLS,
            retries: 0,
        });
        const secureUrl = [addressUrl, ipv4Url].find(
            (url) => url && showsLife(url),
        );
        this.large.plainHttp = !!secureUrl;
        this.udp = stunUrl
            ? schedule(new UdpWatch(io, stunUrl, this.hosts), CONTROLS)
            : null;
        this.controls = [
            this.udp ?? [],
            secureUrl
                ? schedule(
                      new SignInCheck(io, this.hosts, secureUrl, this.large),
                      CONTROLS,
                  )
                : [],
            this.connections ?? [],
            schedule(new ReturnCheck(io, this.hosts), CONTROLS),
            this.blockers,
        ].flat();
    }

    /** What was found before measuring stopped holds until its check passes. A fresh check would not know that it ever had. */
    resume(finding: Finding): void {
        if (finding === "large-packets") this.large.resume();
        if (finding === "some-connections") {
            this.connections?.check.resume();
            this.connections?.routine.resume();
        }
        if (finding === "udp") {
            this.udp?.check.resume();
            this.udp?.routine.resume();
        }
        if (finding === "ipv4" || finding === "ipv6") {
            this.families?.check.resume(finding);
            this.families?.routine.resume();
        }
    }

    /** How many regular checks were out during this monotonic time. */
    outDuring(span: Span): number {
        return this.routines().filter(
            ({ regularRun }) => overlapMs(regularRun, span) > 0,
        ).length;
    }

    private routines(): Routine[] {
        const { names, address, families, controls } = this;
        return [names, address, families, ...controls].flatMap(
            (one) => one?.routine ?? [],
        );
    }

    stop(): void {
        for (const routine of this.routines()) routine.stop();
        this.large.stop();
        this.running = false;
    }

    checkUp(
        plan: CheckPlan,
        router: HostProber | undefined,
        report: (line: CheckLine) => void,
    ): Promise<void> {
        const { io, large } = this;
        large.downloadUrl = plan.downloadUrl;
        // Those that have run know this network. In a pause, the plan may have changed since.
        const ran = keyOf(plan) === this.lastRun ? this : null;
        const { nameCheckUrl } = plan;
        const families =
            ran?.families?.check ??
            new FamilyCheck(
                io,
                { ipv4: plan.ipv4Url, ipv6: plan.ipv6Url },
                this.hosts,
                large,
            );
        return runCheckUp(
            {
                io,
                router,
                hosts: this.hosts(),
                names:
                    ran?.names?.check ??
                    (nameCheckUrl
                        ? new NameCheck(io, nameCheckUrl, this.hosts, large)
                        : undefined),
                families,
                large,
            },
            report,
        );
    }

    /** No host answers. Is it the line, or only their connections? */
    lookForLife(): void {
        const nowMs = this.io.clock.monotonicMs();
        if (nowMs - this.lookedMs < LIFE_EVERY_MS) return;
        this.lookedMs = nowMs;
        void this.names?.check.lookForLife();
        void this.address?.check.run();
        this.families?.routine.hurry();
    }

    /** Is it that host, or DNS, its IP family, large packets, UDP or a sign-in page? */
    hostFailing(reached: boolean): void {
        for (const one of [this.families, ...this.controls])
            one?.routine.hurry();
        if (!reached) return;
        this.names?.routine.hurry();
        // Where there is a name check, its failure is the better cause to spend a connection.
        if (!this.names && !this.io.silence.silent) void this.large.mayVanish();
    }

    roundEnded(): void {
        if (this.blockers?.check.isWanted()) this.blockers.routine.hurry();
    }

    /** Is it that host, or every few connections? */
    probeHung(): void {
        this.connections?.check.noteHang();
        this.connections?.routine.hurry();
    }

    networkChanged(): void {
        for (const one of [this.families, ...this.controls]) {
            one?.check.networkChanged?.();
            one?.routine.hurry();
        }
    }

    /** Call after a drop or a sleep, when this may be another network. */
    readAddress(): void {
        this.address?.routine.hurry();
    }
}
