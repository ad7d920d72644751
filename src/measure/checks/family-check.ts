// Asks one address over IPv4 alone and one over IPv6 alone, at the same moment.
import { familyOf, type IpFamily } from "../../model/operator";
import type { HostView, ProbeIo } from "../worker/probe-io";
import { addressIn } from "./address-check";
import type { LargePacketCheck } from "./large-packet-check";
import { reportBlockage } from "./report-blockage";
import { readOnce } from "./try-once";

const FAMILIES = ["ipv4", "ipv6"] as const;
/** The second is how much longer than the other family one may take before it is doubted. */
const WAIT_MS = { answer: 3000, doubt: 400 };
/** After a drop or under a new address, a check's own connection can be stuck for this long. */
const RECOVERY_MS = 45_000;
/** A host that answered an old probe more lately than this has had no time to fail again. */
const FAILS_AGAIN_MS = 3000;
/** On a long line, hosts take this many checks to show that they fail too. */
const CHECKS_UNTIL_BLOCKED = 3;
/** Where IPv4 has never worked, it is missed only if this share of the hosts fails. With NAT64, none does. */
const NEEDED_SHARE = 1 / 3;

/** How long each took. Null where it failed, and no entry where it is off. */
export type FamilyTimes = Partial<Record<IpFamily, number | null>>;

/** A failure is unclear while no host has failed with it yet. */
type Meaning = "lost" | "stuck" | "unclear" | "harmless";

export class FamilyCheck {
    /** Those that have worked on this network. */
    readonly worked = new Set<IpFamily>();
    /** Those whose address failed while no host did, so that it is only the address. */
    private readonly blocked = new Set<IpFamily>();
    private lost: IpFamily | null = null;
    private unclearChecks = 0;
    private changedMs = -Infinity;

    constructor(
        private readonly io: ProbeIo,
        private readonly urls: Partial<Record<IpFamily, string>>,
        private readonly hosts: () => readonly HostView[],
        private readonly large: LargePacketCheck,
    ) {}

    networkChanged(): void {
        this.changedMs = this.io.clock.monotonicMs();
        if (this.lost) return;
        this.worked.clear();
        this.blocked.clear();
    }

    /** It was lost before measuring stopped. */
    resume(family: IpFamily): void {
        this.worked.add(family);
        this.lost = family;
    }

    /** Resolves to false while a family is lost, or may be. */
    async run(): Promise<boolean> {
        const startMs = this.io.time.now();
        let told = this.lost;
        const suspect = (family: IpFamily): void => {
            if (told || !this.mayBeLost(family)) return;
            reportBlockage(this.io, (told = family), "suspected", startMs);
        };
        const times = await this.read(suspect);
        const failed = lostIn(times);
        // While the control fails too, as in a cut, the finding is neither confirmed nor over.
        if (this.lost && !failed && times[this.lost] === null) return false;
        let meaning: Meaning = failed ? "lost" : "harmless";
        if (failed && failed !== this.lost) {
            suspect(failed);
            meaning = await this.meaningOf(failed, told === failed);
        }
        const lost = meaning === "lost" ? failed : null;
        if (told)
            reportBlockage(
                this.io,
                told,
                lost === told ? "found" : "gone",
                startMs,
            );
        this.lost = lost;
        this.unclearChecks = meaning === "unclear" ? this.unclearChecks + 1 : 0;
        return meaning === "harmless";
    }

    /** Judges a new failure. One that is suspected already is read a second time. */
    private async meaningOf(
        family: IpFamily,
        suspected: boolean,
    ): Promise<Meaning> {
        if (this.worked.has(family) && this.mayBeStuck()) return "stuck";
        if (suspected && lostIn(await this.read()) === family) {
            if (this.isMissed(family)) return "lost";
            this.blocked.add(family);
            return "harmless";
        }
        if (
            !this.worked.has(family) ||
            this.blocked.has(family) ||
            this.hosts().some(({ failing }) => failing)
        )
            return "harmless";
        if (this.unclearChecks + 1 >= CHECKS_UNTIL_BLOCKED)
            this.blocked.add(family);
        return "unclear";
    }

    /** `onLagging` hears of a family that is still out well after the other has answered. */
    async read(onLagging?: (family: IpFamily) => void): Promise<FamilyTimes> {
        const { clock } = this.io;
        const startMs = clock.monotonicMs();
        const times: FamilyTimes = {};
        await Promise.all(
            FAMILIES.map(async (family) => {
                const url = this.urls[family];
                if (!url) return;
                const read = addressIn(
                    (await readOnce(this.io, url, WAIT_MS.answer)) ?? "",
                );
                times[family] = read ? clock.monotonicMs() - startMs : null;
                if (!read) return;
                this.worked.add(family);
                this.blocked.delete(family);
                const other = otherThan(family);
                if (this.urls[other])
                    clock.after(
                        WAIT_MS.doubt,
                        () => other in times || onLagging?.(other),
                    );
            }),
        );
        return times;
    }

    /** Whether hosts fail in a way that fits. An address can be blocked on its own. */
    isMissed(family: IpFamily): boolean {
        const hosts = this.hosts();
        const literals = hosts.filter(
            ({ target }) => familyOf(target.url) === family,
        );
        if (this.large.found || literals.some(({ answering }) => answering))
            return false;
        if (!this.worked.has(family)) {
            const named = hosts.filter(({ target }) => !familyOf(target.url));
            const silent = named.filter(({ failing }) => failing).length;
            return (
                family === "ipv4" &&
                silent >= Math.max(2, NEEDED_SHARE * named.length)
            );
        }
        const failing = hosts.filter(
            ({ failing, reached }) => failing && reached,
        );
        return (
            failing.length >= 2 ||
            failing.some((host) => literals.includes(host))
        );
    }

    /** Hosts that have come back since, and now fail anew, show that it is more than that. */
    private mayBeStuck(): boolean {
        // No handshake passes then, so the other family works only while its old connection lasts.
        if (this.large.found) return true;
        const { silence, clock } = this.io;
        const backMs = Math.max(silence.outageEndMs, this.changedMs);
        const nowMs = clock.monotonicMs();
        const failingAnew = this.hosts().filter(
            ({ failing, answeredMs }) =>
                failing &&
                answeredMs > backMs &&
                nowMs - answeredMs > FAILS_AGAIN_MS,
        );
        return nowMs - backMs < RECOVERY_MS && failingAnew.length < 2;
    }

    private mayBeLost(family: IpFamily): boolean {
        const { silence } = this.io;
        if (this.mayBeStuck()) return false;
        if (!this.worked.has(family)) return this.isMissed(family);
        return (
            !this.blocked.has(family) &&
            (silence.silent ||
                this.hosts().some(({ failing, reached }) => failing && reached))
        );
    }
}

const otherThan = (family: IpFamily): IpFamily =>
    family === "ipv4" ? "ipv6" : "ipv4";

/** The other family is the control. */
const lostIn = (times: FamilyTimes): IpFamily | null =>
    FAMILIES.find(
        (family) =>
            times[family] === null &&
            typeof times[otherThan(family)] === "number",
    ) ?? null;
