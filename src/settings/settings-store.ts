import { CONFIG } from "../model/config";
import type { Plan } from "../model/plan";
import { endpointsFor, type Endpoints } from "./config/endpoints";
import { lowDataPlan } from "./low-data";
import type { Deployment, Settings } from "./settings";
import {
    loadChoices,
    saveChoices,
    type Choices,
    type Switches,
} from "./stored/saved-settings";
import {
    applyChanges,
    changesBetween,
    planWithChanges,
    withPin,
} from "./user-changes";

const STORAGE_NOTICES = {
    ok: null,
    damaged:
        "Some of your saved settings were damaged and could not be read. The deployment's settings stand in for them.",
    newer: "Your saved settings come from a newer NetWatch and were left untouched. Changes made here last until this page closes.",
    unavailable:
        "This browser's storage is full or blocked, so your targets, pins and switches last only until this page closes.",
} as const;

/** config.json with the user's choices over it. */
export class SettingsStore {
    choices: Choices;
    /** Called after each change made in this tab. */
    onChange: () => void = () => undefined;
    private storage: keyof typeof STORAGE_NOTICES;

    constructor(public deployed: Deployment) {
        const { choices, status } = loadChoices();
        this.choices = choices;
        this.storage = status;
    }

    get current(): Settings {
        return applyChanges(this.deployed, this.choices.changes);
    }

    get plan(): Plan {
        return this.planFor(
            planWithChanges(this.deployed, this.choices.changes),
            this.choices.switches,
        );
    }

    /** What is probed, once the checks and the switches are applied to a list. */
    planFor(list: Plan, switches: Switches): Plan {
        const {
            nameCheckUrl,
            addressUrl,
            ipv4Url,
            ipv6Url,
            providerUrl,
            loadTest,
        } = endpointsFor(this.deployed.endpoints, list.targets);
        // All of these learn the public address.
        const reading = (url: string | false): string | undefined =>
            (switches.addressCheck && url) || undefined;
        const plan = {
            ...list,
            nameCheckUrl: (switches.nameCheck && nameCheckUrl) || undefined,
            addressUrl: reading(addressUrl),
            providerUrl: reading(providerUrl),
            speeds: this.deployed.plan,
            ipv4Url: reading(ipv4Url),
            ipv6Url: reading(ipv6Url),
            downloadUrl: loadTest ? loadTest.downloadUrl : undefined,
        };
        return switches.lowData ? lowDataPlan(plan) : plan;
    }

    get endpoints(): Required<Endpoints> {
        return endpointsFor(this.deployed.endpoints, this.current.targets);
    }

    get notice(): string | null {
        const surplus = this.current.targets.length - CONFIG.maxTargets;
        return surplus > 0
            ? `Your targets and the deployment's add up to more than ${CONFIG.maxTargets}, so the first ${surplus} of the deployment's are not watched.`
            : STORAGE_NOTICES[this.storage];
    }

    pin(id: string, pinned: boolean): void {
        this.choose({ changes: withPin(this.choices.changes, id, pinned) });
    }

    flip(switches: Partial<Switches>): void {
        this.choose({ switches: { ...this.choices.switches, ...switches } });
    }

    replace(wanted: Settings, switches: Partial<Switches> = {}): void {
        this.choose({
            switches: { ...this.choices.switches, ...switches },
            changes: changesBetween(
                this.deployed,
                wanted,
                this.choices.changes,
            ),
        });
    }

    /** Takes over what another tab has already saved. */
    adopt({
        deployed,
        choices,
    }: {
        deployed: Deployment;
        choices: Choices;
    }): void {
        this.deployed = deployed;
        this.choices = choices;
    }

    private choose(choices: Partial<Choices>): void {
        this.choices = { ...this.choices, ...choices };
        const saved = saveChoices(this.choices);
        if (this.storage !== "newer")
            this.storage = saved ? "ok" : "unavailable";
        this.onChange();
    }
}
