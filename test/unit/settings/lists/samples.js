/** Files of other monitors, each with the targets and the notes that it must give. "hush" marks a secret. */
export const SAMPLES = {
    "a hosts file": {
        text: `# Static table
127.0.0.1\tlocalhost
::1 localhost ip6-localhost
ff02::1 ip6-allnodes
0.0.0.0 ads.test
10.1.0.4   media.home.arpa media # cellar
#10.1.0.5 old.home.arpa
fd00::7\tcamera
`,
        targets: [
            "media.home.arpa http://10.1.0.4/",
            "camera http://[fd00::7]/",
        ],
        notes: [
            /media.*camera.*no web server.*Test all/,
            /localhost.*ip6-allnodes.*ads.test.*machine itself/,
        ],
    },
    "lines of addresses": {
        text: "shop.test Café, ground floor\n10.1.0.4   Media box # cellar\nhttps://a.test/up - Room #2\nb.test\nC=c.test\n",
        targets: [
            "Café, ground floor https://shop.test/",
            "Media box http://10.1.0.4/",
            "Room #2 https://a.test/up",
            "b.test https://b.test/",
            "C https://c.test/",
        ],
        notes: [],
    },
    "SmokePing's targets": {
        text: `*** General ***
mailhost = mail.test
*** Probes ***
+ FPing
binary = /usr/bin/fping
*** Targets ***
probe = FPing
menu = Top
remark = Welcome \\
  host = wrapped.test
+ Branches
++ North
menu = Zürich
host = north.test
#++ Closed
#host = closed.test
++ Laptop
host = DYNAMIC
++ Both
host = /Branches/North /Branches/Laptop
+ Resolvers
probe = DNS
++ First
host = 10.1.0.53
+ Web
probe = Curl
urlformat = http://%host%/up?key=hush
++ Shop
title = The shop
host = shop.test
@include more
`,
        targets: ["Zürich https://north.test/", "The shop http://shop.test/up"],
        notes: [
            /Zürich.*no web server/,
            /Laptop.*no fixed address/,
            /First.*DNS/,
            /The shop.*cut short/,
            /includes/,
        ],
    },
    "Prometheus blackbox jobs": {
        text: `rule_files:
alerting:
  alertmanagers:
    - static_configs: [{ targets: ["alerts.test:9093"] }]
scrape_configs:
  - job_name: nodes
    static_configs: [{ targets: ["db.test:9100"] }]
  - job_name: pages
    metrics_path: /probe
    params: { module: [http_2xx] }
    basic_auth: { password: hush }
    static_configs:
      - targets:
          - https://me:hu/sh@shop.test/cart
          # - https://old.test
          - wiki.test:8080
      - targets: [https://a.test]
        labels: { name: Portal }
    relabel_configs:
      - { target_label: __address__, replacement: "blackbox.test:9115" }
  - job_name: pings
    metrics_path: /probe
    params: { module: [icmp] }
    static_configs: [{ targets: [10.1.0.1] }]
  - job_name: ports
    metrics_path: /probe
    params: { module: [tcp_connect] }
    static_configs: [{ targets: ["db.test:5432", "b.test:443"] }]
`,
        targets: [
            "shop.test https://shop.test/cart",
            "wiki.test:8080 http://wiki.test:8080/",
            "Portal https://a.test/",
            "10.1.0.1 http://10.1.0.1/",
            "b.test https://b.test/",
        ],
        notes: [
            /10.1.0.1.*no web server/,
            /nodes.*no probe/,
            /db.test.*TCP/,
            /shop.test.*cut short/,
        ],
    },
    "a Prometheus file_sd list": {
        text: `- targets:
    - https://shop.test;Shop;outside
    - db.test:9100
- labels: { module: icmp, name: Switch }
  targets: [10.1.0.2]
`,
        targets: ["Shop https://shop.test/", "Switch http://10.1.0.2/"],
        notes: [/Switch.*no web server/, /db.test.*exporter/],
    },
    "a Gatus configuration": {
        text: `ui: { logo: "https://logo.test/a.png" }
alerting:
  slack: { webhook-url: "https://hooks.test/hush" }
usual: &usual
  conditions: ["[STATUS] == 200"]
endpoints:
  - { <<: *usual, name: Shop, url: "https://shop.test/up?token=hush", headers: { Authorization: hush } }
  - { name: Bot, url: "https://api.test/bot12:hush/getMe" }
  - { name: Switch, url: "icmp://10.1.0.2" }
  - { name: Cache, url: "tcp://10.1.0.3:6379" }
  - { name: Mail, url: "starttls://me:hush@mail.test:587" }
  - { name: Names, url: 10.1.0.53, dns: { query-name: a.test } }
  - { name: Old, url: "https://old.test", enabled: false }
  - name: Hidden
    url: https://\${HOST}/up
`,
        targets: [
            "Shop https://shop.test/up",
            "Bot https://api.test/",
            "Switch http://10.1.0.2/",
        ],
        notes: [
            /Switch/,
            /Cache.*TCP/,
            /Mail.*STARTTLS/,
            /Names.*DNS/,
            /Old.*off/,
            /Hidden.*variable/,
            /Shop.*Bot.*cut short/,
        ],
    },
    "an Upptime configuration": {
        text: `owner: someone
sites:
  - name: Shop
    url: https://shop.test
    icon: https://logo.test/a.png
  - { name: Secret site, url: $SECRET_SITE }
  - { name: Web port, url: a.test, check: tcp-ping, port: 443 }
  - { name: Resolver, url: 10.1.0.53, check: tcp-ping, port: 53 }
status-website:
  navbar: [{ title: Home, href: "https://home.test" }]
`,
        targets: ["Shop https://shop.test/", "Web port https://a.test/"],
        notes: [/Secret site.*variable/, /Resolver.*TCP/],
    },
    "an Uptime Kuma backup": {
        text: JSON.stringify(
            {
                version: "1.23.0",
                notificationList: [
                    { config: '{"webhookURL":"https://hooks.test/hush"}' },
                ],
                monitorList: [
                    { name: "All", type: "group", url: "https://" },
                    {
                        name: "https://shop.test/?key=hush",
                        type: "keyword",
                        url: "https://shop.test/?key=hush",
                        basic_auth_pass: "hush",
                    },
                    {
                        name: "Switch",
                        type: "ping",
                        url: "https://before.test",
                        hostname: "10.1.0.2",
                    },
                    { name: "Backup", type: "push", pushToken: "hush" },
                    {
                        name: "Orders",
                        type: "postgres",
                        databaseConnectionString: "postgres://me:hush@db.test",
                    },
                    {
                        name: "Old",
                        type: "http",
                        url: "https://old.test",
                        active: 0,
                    },
                ],
            },
            null,
            4,
        ),
        targets: ["shop.test https://shop.test/", "Switch http://10.1.0.2/"],
        notes: [
            /Switch/,
            /Backup.*no address/,
            /Orders.*POSTGRES/,
            /Old.*off/,
            /shop.test.*cut short/,
        ],
    },
};
