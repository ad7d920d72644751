import type { Hop, Status } from "../../model/status";
import { HOP_WORDS } from "../../wording/places";
import { statusWording } from "../../wording/situations";
import { find, setAttribute, setHidden, setText } from "../dom";

const HOPS: readonly Hop[] = ["gateway", "modem", "internet", "dns"];

export function showVerdict(status: Status, nowMs: number): void {
    const panel = find("#verdict");
    const { headline, evidence, nextStep } = statusWording(status, nowMs);
    setAttribute(panel, "data-verdict", status.verdict?.cause ?? "none");
    setAttribute(panel, "data-symptom", status.verdict?.symptom ?? "none");
    setAttribute(panel, "data-finding", status.verdict?.finding ?? "none");
    // Only the headline is a live region: the figures change too often to read out.
    setText(find(".headline", panel), headline);
    setText(find(".evidence", panel), `: ${evidence}.`);
    setText(find(".next-step", panel), nextStep);
    setHidden(find("#accept"), !status.mayBeNormal);
    showPath(status);
}

/** The hops from this device to the internet, and the address under which it arrives there. */
function showPath({ hops, paused, plan, publicAddress }: Status): void {
    for (const hop of HOPS) {
        const element = find(`[data-hop=${hop}]`);
        const word = hops
            ? HOP_WORDS[hops[hop]]
            : paused
              ? "paused"
              : "waiting";
        setAttribute(element, "data-testimony", hops?.[hop] ?? "absent");
        setText(
            find("small", element),
            hop === "dns" && !plan.nameCheckUrl ? "– no check" : word,
        );
    }
    setHidden(find("#public-address"), !publicAddress);
    setText(find("#public-address span"), publicAddress ?? "");
}
