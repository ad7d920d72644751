import type { SettingsStore } from "../../settings/settings-store";
import { find, setHidden } from "../dom";

/** "Keep the screen on". Returns a function to call whenever the settings or the visibility may have changed. */
export function screenSwitch(
    settings: SettingsStore,
    onRefusal: (text: string | null) => void,
): () => void {
    if (!("wakeLock" in navigator)) return () => undefined;
    const box = find<HTMLInputElement>("#screen-on input");
    setHidden(find("#screen-on"), false);
    box.onchange = (): void => settings.flip({ screenOn: box.checked });
    let lock: Promise<WakeLockSentinel | void> | null = null;
    return () => {
        box.checked = settings.choices.switches.screenOn;
        // The browser lets go of the lock whenever the page is hidden.
        if (box.checked && !document.hidden) {
            lock ??= navigator.wakeLock
                .request("screen")
                .catch(() =>
                    onRefusal(
                        "The browser refuses to keep the screen on, perhaps to save the battery.",
                    ),
                );
        } else if (lock) {
            void lock.then((held) => held?.release());
            lock = null;
            onRefusal(null);
        }
    };
}
