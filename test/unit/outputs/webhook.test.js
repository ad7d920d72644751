import { expect, test } from "vitest";
import { webhookBatch } from "../../../src/outputs/webhook";
import { destinationsOf } from "../../../src/settings/config/outputs";

const alert = {
    subject: "line",
    id: "one",
    startMs: 0,
    endMs: 5000,
    cause: "isp",
    symptom: "down",
    title: "Provider's side down",
    evidence: "The router answers.",
    hosts: [],
    downMs: 5000,
    unmeasuredMs: 0,
};
const raised = {
    key: 1,
    payload: { type: "explained", alert, queuedMs: 5000 },
};
const recovered = {
    key: 2,
    payload: {
        type: "recovered",
        alert: { ...alert, endMs: 90_000, downMs: 90_000 },
        queuedMs: 120_000,
    },
};
const settings = { site: 'a "b"\\\nc', webhookUrl: "https://hook.test/" };
const WELL = { phase: "recovering", situation: "recovering", verdict: null };
const TROUBLED = { phase: "up", situation: "fault", verdict: { cause: "isp" } };
const CUT = { ...TROUBLED, phase: "cut" };
const next = (entries, circumstances, more) =>
    webhookBatch(entries, destinationsOf({ ...settings, ...more })[0], {
        site: settings.site,
        nowMs: 60_000,
        status: WELL,
        unreached: true,
        ...circumstances,
    });

test.each([
    [
        "is tried at once, as the server may be on this side",
        { nowMs: 6000, status: CUT },
        "alert",
    ],
    ["then waits for the line", { status: CUT }, null],
    ["and for its recovery", {}, null],
    ["unless the trouble goes on", { status: TROUBLED }, "alert"],
    ["or the server does answer", { status: CUT, unreached: false }, "alert"],
])("an alert of a cut %s", (_name, circumstances, event) => {
    const batch = next([raised], circumstances);
    expect(batch && JSON.parse(batch.request.body).event).toBe(event);
});

test("an alert that is still waiting goes with its recovery, as one message", () => {
    const { keys, request } = next([raised, recovered]);
    expect(keys).toEqual([1, 2]);
    expect(JSON.parse(request.body)).toEqual({
        version: 1,
        event: "summary",
        place: "unplaced",
        finding: "none",
        id: "one",
        site: settings.site,
        cause: "isp",
        symptom: "down",
        title: alert.title,
        evidence: alert.evidence,
        hosts: [],
        start: "1970-01-01T00:00:00.000Z",
        end: "1970-01-01T00:01:30.000Z",
        durationS: 90,
        downS: 90,
        atLeast: false,
        text: expect.stringMatching(
            /Provider's side down from .*19(69|70).* to .* It lasted 1 min 30 s\. The router answers\.$/,
        ),
    });
});

test.each([
    [{ webhookUrl: "https://ntfy.sh/topic" }, true],
    [{ webhookUrl: "https://ntfy.sh/", webhookFormat: "json" }, false],
    [{ webhookFormat: "text" }, true],
])("with %j, plain text is %s", (more, plain) => {
    expect(
        next([recovered], {}, more).request.body.startsWith(
            `${settings.site}: Recovered.`,
        ),
    ).toBe(plain);
});
