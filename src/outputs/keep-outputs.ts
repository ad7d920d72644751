import type { AlertEvent } from "../model/alert";
import { loadAlertChoices, outputsOf } from "../settings/stored/alert-choices";
import { deploymentName } from "../settings/stored/local-store";
import { OUTPUT_NAMES, type OutputSettings } from "../settings/config/outputs";
import type { SettingsStore } from "../settings/settings-store";
import type { SharedMonitor } from "../tabs/shared-monitor";
import type { Dispatcher } from "./dispatcher";

/** Loads the outputs once one is set and this tab leads. Returns the function that takes alerts. */
export function keepOutputs(
    monitor: SharedMonitor,
    store: SettingsStore,
    warn: (text: string) => void,
): (event: AlertEvent) => void {
    let dispatcher: Promise<Dispatcher> | null = null;
    let timer: ReturnType<typeof setTimeout> | undefined;

    // The tab that sends need not be the one that is looked at.
    const channel = new BroadcastChannel(`${deploymentName()}:outputs`);
    channel.onmessage = ({ data }: MessageEvent<string>): void => warn(data);
    const warnAll = (text: string): void => {
        warn(text);
        channel.postMessage(text);
    };

    const use = (
        action: (dispatcher: Dispatcher, settings: OutputSettings) => unknown,
    ): void => {
        if (!monitor.leading) dispatcher = null;
        const settings = outputsOf(store.deployed, loadAlertChoices());
        if (
            monitor.leading &&
            OUTPUT_NAMES.some((name) => settings[`${name}Url`])
        )
            dispatcher ??= import("./dispatcher").then(
                (part) =>
                    new part.Dispatcher(
                        monitor.state,
                        () => monitor.surelyLeading,
                        warnAll,
                    ),
            );
        void dispatcher?.then(
            (loaded) => action(loaded, settings),
            () =>
                warn(
                    "The outputs could not be loaded, so nothing is being sent. Reload the page.",
                ),
        );
    };

    // A hidden page's timers are throttled, so the probes set the pace. The timer serves a paused page and a backlog.
    const step = (measuring: boolean): void => {
        use(
            (loaded, settings) =>
                monitor.surelyLeading && loaded.step(settings, measuring),
        );
        clearTimeout(timer);
        if (dispatcher) timer = setTimeout(() => step(false), 1100);
    };
    monitor.listen(({ type }) => type !== "round" && step(type === "probes"));
    return (event) => use((loaded, settings) => loaded.tell(event, settings));
}
