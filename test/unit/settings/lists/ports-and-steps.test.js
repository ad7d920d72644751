import { expect, test } from "vitest";
import { importText } from "../../../../src/settings/lists/import-targets";

test.each([
    [
        "Telegraf",
        '[agent]\ninterval = ${EVERY}\n[[inputs.ping]]\nurls = ["a.test"]\n[[inputs.http_response]]\nalias = "Shop"\nurls = [\n"https://u:pw@b.test/up", # shop\n]\n[[inputs.net_response]]\naddress = "c.test:22"\n[[inputs.cpu]]',
        ["https://a.test/", "https://b.test/up"],
        /c\.test.*not TCP/,
    ],
    [
        "Telegraf, from its first table",
        '[[inputs.http_response]]\naddress = "http://a.test"',
        ["http://a.test/"],
        /^$/,
    ],
    [
        "Probes among other documents",
        "kind: Service\nspec: {}\n---\nkind: Probe\nspec:\n  module: http_2xx\n  targets:\n    staticConfig:\n      static: [a.test:8080]\n---\nkind: Probe\nspec:\n  targets:\n    ingress: {}",
        ["http://a.test:8080/"],
        /ingresses/,
    ],
    [
        "Upptime",
        "sites:\n- {name: A, check: ssl, url: a.test, port: 8443}\n- {name: B, url: 'http://b.test/x', port: 81}",
        ["https://a.test:8443/", "http://b.test/x"],
        /^$/,
    ],
    [
        "SmokePing",
        "*** Probes ***\n+ Curl\n++ Shop\nurlformat = https://%host%/up\n*** Targets ***\n+ A\nprobe = EchoPingHttp\nport = 8080\n++ One\nhost = a.test\nurl = /x\n+ B\nprobe = Shop\nhost = b.test",
        ["http://a.test:8080/x", "https://b.test/up"],
        /^$/,
    ],
    [
        "Gatus",
        "suites:\n- name: S\n  endpoints:\n  - {name: A, url: 'https://a.test/'}\n  - {name: B, url: 'https://a.test/[CONTEXT].id'}\nexternal-endpoints:\n- name: C",
        ["https://a.test/"],
        /“B”.*variable.*“C”.*by itself/,
    ],
    [
        "Prometheus",
        "- job_name: j\n  metrics_path: /probe\n  static_configs: [{targets: [a.test]}]\n  relabel_configs:\n  - {source_labels: [__address__], target_label: __param_target, replacement: 'https://$1:8443/up'}",
        ["https://a.test:8443/up"],
        /^$/,
    ],
])(
    "%s: what is probed is what the tool probes",
    async (_name, text, urls, problems) => {
        const imported = await importText(text, []);
        expect(imported.targets.map(({ url }) => url)).toEqual(urls);
        expect(imported.problems.join(" ")).toMatch(problems);
    },
);

test("broken TOML is refused by its line, without its text", async () => {
    expect(await importText('[[inputs.ping]]\ntoken = "secret', [])).toEqual({
        ok: false,
        reason: "It is not valid TOML at line 2.",
    });
});
