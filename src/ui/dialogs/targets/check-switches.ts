import type { Endpoints } from "../../../settings/config/endpoints";
import type { Switches } from "../../../settings/stored/saved-settings";
import type { SettingsStore } from "../../../settings/settings-store";
import { find } from "../../dom";

const CHECKS = [
    ["nameCheck", "nameCheckUrl"],
    ["addressCheck", "addressUrl"],
] as const;

export const CHECKS_MARKUP = `
<div class="line">
    <label class="check"><input name="nameCheck" type="checkbox" /> Check DNS <small class="text-muted"></small></label>
    <label class="check"><input name="addressCheck" type="checkbox" /> Read my public address <small class="text-muted"></small></label>
</div>`;

/** Shows whom each check contacts. Returns a function that reads what has been switched, and the addresses that result. */
export function checkSwitches(
    root: HTMLElement,
    store: SettingsStore,
): () => { switches: Partial<Switches>; endpoints: Endpoints } {
    const offered = CHECKS.flatMap(([name, key]) => {
        const url = store.endpoints[key];
        const box = find<HTMLInputElement>(`[name=${name}]`, root);
        box.disabled = !url;
        box.checked = !!url && store.choices.switches[name];
        find(`[name=${name}] + small`, root).textContent = url
            ? `at ${url.split("/")[2]}`
            : `needs ${key} in config.json`;
        return url ? { name, key, url, box, shown: box.checked } : [];
    });
    const { loadTest, stunUrl, ipv4Url, ipv6Url, providerUrl } =
        store.endpoints;
    const reads = find<HTMLInputElement>("[name=addressCheck]", root);
    const given = (others: Endpoints): Endpoints =>
        Object.fromEntries(Object.entries(others).filter(([, value]) => value));
    return () => ({
        switches: Object.fromEntries(
            offered
                .filter(({ box, shown }) => box.checked !== shown)
                .map(({ name, box }) => [name, box.checked]),
        ),
        endpoints: {
            ...Object.fromEntries(
                offered.map(({ key, url, box }) => [key, box.checked && url]),
            ),
            ...given({ loadTest, stunUrl }),
            ...((reads.checked || reads.disabled) &&
                given({ ipv4Url, ipv6Url, providerUrl })),
        },
    });
}
