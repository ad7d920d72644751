import type { Clock } from "../../../measure/time/clock";
import { formatOf } from "../../../outputs/formats";
import { metricsRequest } from "../../../outputs/metrics-feed";
import { Outbox } from "../../../outputs/outbox";
import { isSettled, Sender } from "../../../outputs/sender";
import { testRequest } from "../../../outputs/webhook";
import {
    destinationsOf,
    isForwarded,
    MAX_DESTINATIONS,
    OUTPUT_NAMES,
    outputFault,
    type Destination,
    type OutputKey,
    type OutputName,
    type WebhookFormat,
} from "../../../settings/config/outputs";
import type { SettingsStore } from "../../../settings/settings-store";
import { countOf } from "../../../wording/format";
import { create, find, setHidden, setText } from "../../dom";
import { timeText } from "../../time-text";
import { onAction, report } from "../dialog";
import { unsavedText } from "./alert-saver";
import { storedField } from "./stored-field";

const FORMAT_NAMES: Record<WebhookFormat, string> = {
    discord: "Discord",
    slack: "Slack",
    telegram: "Telegram",
    gotify: "Gotify",
    teams: "Teams",
    text: "Plain text",
    json: "JSON",
};

export const OUTPUTS_MARKUP = `
<details class="outputs">
<summary>Send it elsewhere <small></small></summary>
<div class="site">
<label>This site's name <input name="site" class="field" maxlength="200" placeholder="Head office" /></label>
<p class="outcome" role="status"></p>
</div>
<button class="quiet" data-action="add-webhook">Add another webhook</button>
<p class="hint">These addresses stay in this browser, and out of links, exports and reports.</p>
</details>`;

const ROW_MARKUP = `
<p><label></label> <span class="hint what"></span></p>
<div class="line">
<input class="field" spellcheck="false" autocomplete="off" autocapitalize="off" />
<select class="field"><option value="">Automatic</option>${Object.entries(
    FORMAT_NAMES,
)
    .map(([value, name]) => `<option value="${value}">${name}</option>`)
    .join("")}</select>
<button class="button" data-action="try">Test</button>
</div>
<p class="outcome" role="status"></p>
<p class="hint last"></p>`;

const ABOUT: Record<
    OutputName,
    { label: string; hint: string; example: string }
> = {
    webhook: {
        label: "Webhook",
        hint: "Each alert and recovery, to ntfy, Discord, Slack, Telegram, Gotify, Teams or your own server.",
        example: "https://ntfy.example/my-topic",
    },
    heartbeat: {
        label: "Heartbeat",
        hint: "A request every 45 s, so that an outage is noticed while it lasts.",
        example: "https://kuma.example/api/push/…",
    },
    metrics: {
        label: "Metrics",
        hint: "InfluxDB line protocol, every 30 s.",
        example: "http://metrics.example:8428/write?db=netwatch",
    },
};

/** A field is saved when it is left. */
export function outputsForm(
    dialog: HTMLDialogElement,
    store: SettingsStore,
    clock: Clock,
): void {
    const root = find(".outputs", dialog);
    const add = find("[data-action=add-webhook]", root);
    const outbox = new Outbox();
    const refreshers: (() => Promise<void>)[] = [];
    const refresh = (): void => {
        const settings = store.outputs;
        const on = OUTPUT_NAMES.filter((name) =>
            name === "webhook"
                ? destinationsOf(settings).length > 0
                : settings[`${name}Url`],
        );
        setText(find("summary small", root), on.join(", ") || "off");
        setHidden(
            add,
            root.querySelectorAll("[data-output=webhook]").length >=
                MAX_DESTINATIONS,
        );
        for (const refresher of refreshers) void refresher();
    };

    /** Only what differs from config.json is kept. */
    const saveOwn = (
        values: Partial<Record<OutputKey, string>>,
    ): string | null =>
        unsavedText(
            store.changeAlerts((alerts) => {
                const outputs = { ...alerts.outputs, ...values };
                for (const key of Object.keys(values) as OutputKey[])
                    if (values[key] === (store.deployed.outputs?.[key] ?? ""))
                        delete outputs[key];
                return { ...alerts, outputs };
            }),
        );
    const saveWebhook = (webhook: Destination): string | null =>
        unsavedText(
            store.changeAlerts((alerts) => ({
                ...alerts,
                webhooks: alerts.webhooks
                    .filter(({ id }) => id !== webhook.id)
                    .concat(webhook.url ? webhook : [])
                    .sort((a, b) => a.id.localeCompare(b.id)),
            })),
        );

    /** A webhook beyond the first has an `id`. */
    function rowOf(name: OutputName, id = "", number = 1): HTMLElement {
        const row = create("div", {
            className: "output",
            innerHTML: ROW_MARKUP,
        });
        const [field, format, outcome] = [
            find<HTMLInputElement>("input", row),
            find<HTMLSelectElement>("select", row),
            find(".outcome", row),
        ];
        const key = `${name}Url` as const;
        const suffix = id ? ` ${number}` : "";
        const sender = new Sender(clock, name, id);
        const saved = (): Destination | undefined =>
            name === "webhook"
                ? destinationsOf(store.outputs).find((one) => one.id === id)
                : { id, url: store.outputs[key] ?? "" };
        row.dataset.output = name;
        Object.assign(field, {
            id: `${name}${id}-url`,
            name: key + id,
            placeholder: ABOUT[name].example,
        });
        Object.assign(find("label", row), {
            htmlFor: field.id,
            textContent: ABOUT[name].label + suffix,
        });
        Object.assign(format, {
            name: `webhookFormat${id}`,
            ariaLabel: `Format of the messages${suffix}`,
        });
        setText(
            find(".what", row),
            id ? "Empty the field to remove it." : ABOUT[name].hint,
        );
        find("button", row).ariaLabel = `Test the ${name}${suffix}`;
        if (name !== "webhook") format.remove();

        const address = storedField(field, () => saved()?.url ?? "");
        const chosenFormat = storedField(
            format,
            () => (id ? saved()?.format : store.outputs.webhookFormat) ?? "",
        );
        const save = (): boolean => {
            const [url, newFormat] = [address.edit(), chosenFormat.edit()];
            const refusal =
                url &&
                !isForwarded(url) &&
                outputFault(key, url)?.replace("false or ", "");
            const keep = (): string | null =>
                id
                    ? saveWebhook({
                          id,
                          url: url ?? saved()?.url ?? "",
                          format: newFormat ?? saved()?.format,
                      })
                    : saveOwn({
                          ...(url !== undefined && { [key]: url }),
                          ...(name === "webhook" &&
                              newFormat !== undefined && {
                                  webhookFormat: newFormat,
                              }),
                      });
            const fault = refusal ? `Not saved: this ${refusal}.` : keep();
            field.ariaInvalid = String(!!fault);
            report(outcome, !fault, fault ?? "");
            refresh();
            return !fault;
        };
        row.onchange = (): void => void save();
        onAction(row, "try", async () => {
            if (!save()) return;
            const destination = saved();
            if (!destination?.url)
                return report(outcome, false, "Enter an address first.");
            report(outcome, true, "Testing…");
            const { site } = store.outputs;
            const request = {
                webhook: () => testRequest(destination, site, clock.wallMs()),
                heartbeat: () => ({}),
                metrics: () => metricsRequest(site, clock.wallMs()),
            }[name]();
            const delivery = await sender.test(destination.url, request);
            report(
                outcome,
                isSettled(delivery.outcome) && delivery.outcome !== "refused",
                delivery.text,
            );
        });
        refreshers.push(async () => {
            address.show();
            chosenFormat.show();
            const url = saved()?.url ?? "";
            const { last, dropped } = sender.results.read(url);
            const waiting =
                !url || name === "heartbeat"
                    ? 0
                    : name === "metrics"
                      ? await outbox.count(name)
                      : (await outbox.messagesFor(id)).length;
            const parts = [
                last
                    ? `Last, at ${timeText(last.timeMs, { date: true })}: ${last.text}`
                    : "Tests aside, nothing has been sent yet.",
                isForwarded(url) &&
                    "This page's server keeps the address, and forwards to it.",
                waiting > 0 && `${countOf(waiting, "message")} waiting.`,
                dropped > 0 && `${countOf(dropped, "message")} dropped.`,
            ];
            setText(
                find(".last", row),
                url ? parts.filter(Boolean).join(" ") : "",
            );
            if (name === "webhook")
                setText(
                    find("option", format),
                    url
                        ? `Automatic: ${FORMAT_NAMES[formatOf({ url })]}`
                        : "Automatic",
                );
        });
        return row;
    }

    const site = find<HTMLInputElement>("[name=site]", root);
    const siteName = storedField(site, () => store.outputs.site ?? "");
    site.onchange = (): void => {
        const fault = saveOwn({ site: site.value.trim() });
        report(find(".site .outcome", root), !fault, fault ?? "");
    };
    add.before(
        rowOf("webhook"),
        ...store.alerts.webhooks.map(({ id }, index) =>
            rowOf("webhook", id, index + 2),
        ),
    );
    add.after(rowOf("heartbeat"), rowOf("metrics"));
    add.onclick = (): void => {
        const row = rowOf(
            "webhook",
            `-${clock.wallMs()}`,
            root.querySelectorAll("[data-output=webhook]").length + 1,
        );
        add.before(row);
        find("input", row).focus();
        refresh();
    };
    refresh();
    const timer = setInterval(refresh, 1000);
    const unsubscribe = store.subscribe(() => {
        siteName.show();
        refresh();
    });
    dialog.addEventListener("close", () => {
        unsubscribe();
        clearInterval(timer);
        outbox.close();
    });
}
