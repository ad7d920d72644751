import type { Target } from "../../model/target";

/** Default targets that had another address before format 4. A target's id is its address. */
const MOVED: Partial<Record<string, string>> = {
    "https://speed.cloudflare.com/cdn-cgi/trace":
        "https://cp.cloudflare.com/generate_204",
};

/** Today's id for one that an older format stored. A deployment that lists the old address keeps it. */
export const movedId = (id: string, deployed: readonly Target[]): string =>
    deployed.some((target) => target.id === id) ? id : (MOVED[id] ?? id);
