import type { AppState } from "../../engine/state/app-state";
import type { HostState } from "../../engine/state/host-state";
import type { Testimony } from "../../engine/blame/witness";
import { find, setAttribute, setHidden, setText } from "../dom";

const HOP_WORDS: Record<Testimony, string> = {
    fine: "✓ answers",
    suffering: "✕ trouble",
    unsure: "? unclear",
    absent: "– not seen",
};
const NAME_TESTIMONY = {
    unknown: "absent",
    fine: "fine",
    doubted: "unsure",
    down: "suffering",
} as const;

/** The hops from this device to the internet, and the address under which it arrives there. */
export function showPath(
    state: AppState,
    answers: (host: HostState) => boolean,
): void {
    const { diagnosis, paused, hosts, line, checkPlan, publicAddress } = state;
    const idle = paused ? "paused" : "waiting";
    const show = (
        hop: string,
        testimony: Testimony,
        word = diagnosis ? HOP_WORDS[testimony] : idle,
    ): void => {
        const element = find(`[data-hop=${hop}]`);
        setAttribute(element, "data-testimony", testimony);
        setText(find("small", element), word);
    };

    const verdict = diagnosis?.verdict;
    const ofLine =
        verdict && verdict.cause !== "service" && verdict.cause !== "dns";
    for (const hop of ["gateway", "modem"] as const) {
        const now = hosts.some(
            (host) => host.target.role === hop && answers(host),
        )
            ? "fine"
            : "absent";
        show(hop, ofLine ? verdict.witnesses[hop] : now);
    }
    const reached = hosts.some(
        (host) => host.target.role === "internet" && answers(host),
    );
    show("internet", ofLine ? "suffering" : reached ? "fine" : "absent");
    show(
        "dns",
        NAME_TESTIMONY[line?.names.status ?? "unknown"],
        checkPlan.nameCheckUrl ? undefined : "– no check",
    );

    setHidden(find("#public-address"), !publicAddress);
    setText(find("#public-address span"), publicAddress?.address ?? "");
}
