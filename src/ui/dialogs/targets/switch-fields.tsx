import type { VNode } from "preact";
import { isInternet } from "../../../model/target";
import type { Endpoints } from "../../../settings/config/endpoints";
import { dailyMegabytes } from "../../../settings/data-use";
import { LOW_DATA } from "../../../settings/low-data";
import type { Switches } from "../../../settings/stored/saved-settings";
import { listNames } from "../../../wording/format";
import { Button, Checkbox } from "../../controls";
import { usePage } from "../../page";
import { Draft } from "./draft";

const CHECKS = [
    ["nameCheck", "nameCheckUrl", "Check DNS"],
    ["addressCheck", "addressUrl", "Read my public address"],
] as const;

const GIVES_UP = `every ${LOW_DATA.intervalMs / 1000} s, and DNS every ${LOW_DATA.nameCheckMs / 60_000} minutes. Outages are named within 30 s. It gives up drops of under 20 s, unsteadiness and the loss estimate. Pin hosts to choose them.`;

/** The checks with whom they contact, the daily data use, and the preset that cuts it. */
export function SwitchFields({ draft }: { draft: Draft }): VNode {
    const { settings, switches: saved } = usePage();
    const { endpoints } = settings;
    const switches = { ...saved, ...draft.switches };
    const flip = (name: keyof Switches): void => {
        if (name in draft.switches) delete draft.switches[name];
        else Object.assign(draft.switches, { [name]: !switches[name] });
        draft.redraw();
    };
    const plan = settings.planFor(
        { ...draft.timing, targets: draft.list().targets },
        switches,
    );
    const names = listNames(
        plan.targets.filter(isInternet).map(({ name }) => name),
    );
    return (
        <>
            <div class="line">
                {CHECKS.map(([name, key, label]) => (
                    <Checkbox
                        name={name}
                        disabled={!endpoints[key]}
                        checked={!!endpoints[key] && switches[name]}
                        onToggle={() => flip(name)}
                    >
                        {label}{" "}
                        <small class="hint">
                            {endpoints[key]
                                ? `at ${endpoints[key].split("/")[2]}`
                                : `needs ${key} in config.json`}
                        </small>
                    </Checkbox>
                ))}
            </div>
            <div class="line data">
                <Button
                    data-repeats
                    aria-pressed={switches.lowData}
                    onClick={() => flip("lowData")}
                >
                    Low data
                </Button>
                <p>
                    <strong>
                        About {Number(dailyMegabytes(plan).toPrecision(2))} MB a
                        day.
                    </strong>{" "}
                    <span class="hint">
                        {switches.lowData
                            ? `Low data probes only ${names}, ${GIVES_UP}`
                            : "On a metered line, Low data keeps this under 50 MB."}
                    </span>
                </p>
            </div>
        </>
    );
}

/** The addresses that a config.json needs for these switches. */
export function endpointsWith(
    all: Required<Endpoints>,
    switches: Switches,
): Endpoints {
    const { loadTest, stunUrl, ipv4Url, ipv6Url, providerUrl } = all;
    const optional = switches.addressCheck || !all.addressUrl;
    const given = {
        loadTest,
        stunUrl,
        ...(optional && { ipv4Url, ipv6Url, providerUrl }),
    };
    const checks = CHECKS.filter(([, key]) => all[key]);
    return Object.fromEntries([
        ...checks.map(
            ([name, key]) => [key, switches[name] && all[key]] as const,
        ),
        ...Object.entries(given).filter(([, value]) => value),
    ]);
}
