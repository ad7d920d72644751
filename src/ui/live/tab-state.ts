import type { Status } from "../../model/status";
import { wordingOf } from "../../wording/faults";

/** Each state has a shape as well as a colour. */
const LOOKS = {
    unknown: {
        title: "Checking",
        colour: "#626b7a",
        path: "M9 16h.1M16 16h.1M23 16h.1",
    },
    paused: { title: "Paused", colour: "#626b7a", path: "M12 9v14M20 9v14" },
    healthy: { title: "Healthy", colour: "#0f8a45", path: "M8 17l6 6 10-13" },
    trouble: { title: "Trouble", colour: "#c26a00", path: "M16 7v11M16 25v.1" },
    degraded: {
        title: "DEGRADED",
        colour: "#d21f2d",
        path: "M10 10l12 12M22 10L10 22",
    },
};

/** Shows the state in the tab's title and icon. */
export function showTabState(
    { paused, health, verdict }: Status,
    nowMs: number,
): void {
    const level = verdict && health !== "degraded" ? "trouble" : health;
    const { title, colour, path } = LOOKS[paused ? "paused" : level];
    // Chrome's Memory Saver spares a hidden tab only if its title changes.
    const clock = document.hidden
        ? ` · ${new Date(nowMs - (nowMs % 10_000)).toLocaleTimeString()}`
        : "";
    const text = `${title}${verdict ? `: ${wordingOf(verdict).headline}` : ""}${clock} · NetWatch`;
    if (document.title !== text) document.title = text;
    const svg =
        `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="7" fill="${colour}"/>` +
        `<path d="${path}" fill="none" stroke="#fff" stroke-width="4" stroke-linecap="round" stroke-linejoin="round"/></svg>`;
    const icon = document.querySelector("link[rel=icon]");
    const href = `data:image/svg+xml,${encodeURIComponent(svg)}`;
    if (icon?.getAttribute("href") !== href) icon?.setAttribute("href", href);
}
