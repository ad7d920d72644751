// Lists as people type them, with ports, placeholders and columns lined up by eye.
import { expect, test } from "vitest";
import {
    importFile,
    importText,
} from "../../../../src/settings/lists/import-targets";

const read = async (text) =>
    (await importText(text, [])).targets.map(
        ({ name, url }) => `${name} ${url}`,
    );

test.each([
    ["shop.test:80", ["shop.test http://shop.test/"]],
    ["10.0.0.5:443", ["10.0.0.5 https://10.0.0.5/"]],
    ["https://shop.test:80", ["shop.test:80 https://shop.test:80/"]],
    ["10.0.0.5 8080", ["10.0.0.5:8080 http://10.0.0.5:8080/"]],
    ["10.0.0.5 2nd floor", ["2nd floor http://10.0.0.5/"]],
    [
        "a.test,80\n10.0.0.5,443",
        ["a.test http://a.test/", "10.0.0.5 https://10.0.0.5/"],
    ],
    ["url,port\na.test,8443.0", ["a.test:8443 https://a.test:8443/"]],
    ["Name;URL/IP;Port Number\nA;a.test;80", ["A http://a.test/"]],
    [
        "name,Host or IP,protocol\nA,10.0.0.5,HTTPS\nB,b.test,icmp",
        ["A https://10.0.0.5/", "B https://b.test/"],
    ],
    [
        "Name,URL,IP\nA,a.test,10.0.0.4\nB,,10.0.0.5",
        ["A https://a.test/", "B http://10.0.0.5/"],
    ],
    [
        "Name,team,label\na.test,sales,Shop\nb.test,sales,",
        ["Shop https://a.test/", "b.test https://b.test/"],
    ],
    [
        "# ours\nback-office\t10.0.0.4\ntv\t\t10.0.0.5\nnas\t\t10.0.0.6",
        [
            "back-office http://10.0.0.4/",
            "tv http://10.0.0.5/",
            "nas http://10.0.0.6/",
        ],
    ],
    [
        "back-office 10.0.0.4\nold tv      10.0.0.5",
        ["back-office http://10.0.0.4/", "old tv http://10.0.0.5/"],
    ],
    [
        "name\tnote\turl\nA\t\ta.test\nB\tnew\tb.test",
        ["A https://a.test/", "B https://b.test/"],
    ],
    [
        "sites:\n  - name: A\n    url: https://a.test\n    port: 8443",
        ["A https://a.test/"],
    ],
    [
        '[[inputs.ping]]\nurls = ["a.test", ${MORE},\n  $LAST, "b.test"] # $5',
        ["a.test https://a.test/", "b.test https://b.test/"],
    ],
])("%j is %j", async (text, targets) => {
    expect(await read(text)).toEqual(targets);
});

test.each([
    ["TBD", /placeholder/],
    ["-", /placeholder/],
    ["n/a", /placeholder/],
    ["https//example.org", /colon is missing/],
    ["192.168.1.0/24", /network/],
    ["192.168.1.10-20", /range/],
    ["db.test:5432", /PostgreSQL/],
])(
    "%s is skipped with its reason, in a table and in lines",
    async (address, reason) => {
        for (const text of [
            `name,url\nA,a.test\nB,${address}`,
            `a.test\n${address}\nb.test`,
        ]) {
            const { targets, problems } = await importText(text, []);
            expect(
                targets.filter(({ url }) => !/^https:..[ab]\.test.$/.test(url)),
            ).toEqual([]);
            expect(problems).toEqual([expect.stringMatching(reason)]);
        }
    },
);

test("English prose with one accent is still UTF-8", async () => {
    const text =
        "# These are the hosts that we watch in the office and in the shop\nKüche=a.test";
    expect((await importFile(Buffer.from(text), [])).targets[0].name).toBe(
        "Küche",
    );
});
