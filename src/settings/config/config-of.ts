import { CONFIG_VERSION } from "./config-file";
import { cappedTimeoutMs, type Settings } from "../settings";

/** The settings as the object that config.json holds. */
export function configOf(settings: Settings): object {
    return {
        version: CONFIG_VERSION,
        intervalMs: settings.intervalMs,
        timeoutMs: cappedTimeoutMs(settings),
        detectGateway: settings.detectGateway,
        targets: settings.targets.map(
            ({ name, url, role, method, pinned }) => ({
                name,
                url,
                role,
                ...(method !== "HEAD" && { method }),
                ...(pinned && { pinned }),
            }),
        ),
    };
}
