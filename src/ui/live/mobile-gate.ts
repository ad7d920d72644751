import { CONFIG } from "../../model/config";
import { readStored, writeStored } from "../../settings/stored/local-store";
import { find, setHidden } from "../dom";

const KEY = "run-anyway";

/** Resolves when the window is wide enough, or the user insists, now or earlier. */
export async function passMobileGate(): Promise<void> {
    const wide = matchMedia(`(min-width: ${CONFIG.minViewportPx}px)`);
    if (!wide.matches && readStored(KEY).status !== "found") {
        const gate = find("#mobile-gate");
        setHidden(gate, false);
        await new Promise((resolve) => {
            wide.addEventListener("change", resolve, { once: true });
            find("button", gate).onclick = (): void =>
                resolve(writeStored(KEY, "true"));
        });
        gate.remove();
    }
}
