import type { Round } from "../../model/sample";
import { DETECTED_GATEWAY, isInternet, type Target } from "../../model/target";
import { GatewayFinder } from "../checks/gateway-finder";
import { HostProber } from "./host-prober";
import type { ProbeIo } from "./probe-io";

/** The probers for a list of targets, the detected gateway's among them. */
export class ProberSet {
    private probers = new Map<string, HostProber>();
    private targets: readonly Target[] = [];
    private gatewayUrl = "";
    private readonly finder: GatewayFinder;

    constructor(
        private readonly io: ProbeIo,
        onGateway: (url: string) => void,
    ) {
        this.finder = new GatewayFinder(io, (url) => {
            if (url === this.gatewayUrl) return;
            this.gatewayUrl = url;
            this.setTargets(this.targets, [DETECTED_GATEWAY.id]);
            onGateway(url);
        });
    }

    setTargets(
        targets: readonly Target[],
        reachedIds: readonly string[],
    ): void {
        const previous = this.probers;
        this.targets = targets;
        this.probers = new Map();
        for (const listed of targets) {
            if (listed.id === DETECTED_GATEWAY.id)
                this.gatewayUrl ||= listed.url;
            const url =
                listed.id === DETECTED_GATEWAY.id
                    ? this.gatewayUrl
                    : listed.url;
            if (url === "") continue;
            const target = { ...listed, url };
            let prober = previous.get(target.id);
            if (prober?.target.url === url) previous.delete(target.id);
            else
                prober = new HostProber(
                    target,
                    reachedIds.includes(target.id),
                    this.io,
                );
            prober.target = target;
            this.probers.set(target.id, prober);
        }
        for (const prober of previous.values()) prober.retire();
    }

    all(): HostProber[] {
        return [...this.probers.values()];
    }

    /** The internet hosts that answer, or else those that once did. */
    soundTargets(): Target[] {
        const reached = this.all().filter(
            ({ target, reached }) => reached && isInternet(target),
        );
        const answering = reached.filter((prober) => prober.answering);
        return (answering.length > 0 ? answering : reached).map(
            ({ target }) => target,
        );
    }

    router(): HostProber | undefined {
        return this.all().find(
            ({ target, reached }) => reached && target.role === "gateway",
        );
    }

    reset(graceMs: number): void {
        for (const prober of this.probers.values()) prober.reset(graceMs);
        this.finder.reset();
    }

    /** What local hosts did under the old permission no longer says anything. */
    forgetLocalHosts(): void {
        for (const prober of this.probers.values()) {
            if (isInternet(prober.target)) continue;
            prober.reached = false;
            prober.reset();
        }
        this.finder.reset();
    }

    networkChanged(): void {
        this.finder.networkChanged();
    }

    /** Keeps gateway detection going, and reports a gateway that was not found. */
    followGateway(round?: Pick<Round, "timeMs" | "samples">): void {
        const samples = round?.samples;
        const { id } = DETECTED_GATEWAY;
        if (!this.targets.some((target) => target.id === id)) return;
        const sample = samples?.get(id);
        const internetAnswers = this.targets.some(
            (target) =>
                isInternet(target) && samples?.get(target.id)?.status === "ok",
        );
        if (sample) this.finder.note(sample, internetAnswers);
        if (round && this.gatewayUrl === "" && this.finder.searchedInVain)
            this.io.feed.add({
                type: "unreached",
                hostId: id,
                roundMs: round.timeMs,
            });
        this.finder.searchIfDue();
    }
}
