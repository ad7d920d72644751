import { expect, test } from "vitest";
import { operatorOf } from "../../../src/model/operator";

test.each([
    [
        "https://s3.eu-west-2.amazonaws.com/",
        "https://console.aws.amazon.com/",
        true,
    ],
    ["https://a.example.org/", "https://b.example.org./", true],
    ["https://one.co.uk/", "https://two.co.uk/", false],
    ["https://192.0.2.1/", "https://198.51.2.1/", false],
])("%s and %s share an operator: %s", (a, b, shared) => {
    expect(operatorOf(a) === operatorOf(b)).toBe(shared);
});
