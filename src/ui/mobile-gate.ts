import { CONFIG } from "../core/config";
import { find, setHidden } from "./dom";

/** Resolves when the window is wide enough, or the user insists. */
export async function passMobileGate(): Promise<void> {
    const wide = matchMedia(`(min-width: ${CONFIG.minViewportPx}px)`);
    if (!wide.matches) {
        const gate = find("#mobile-gate");
        setHidden(gate, false);
        await new Promise((resolve) => {
            wide.addEventListener("change", resolve, { once: true });
            find("button", gate).onclick = resolve;
        });
        gate.remove();
    }
}
