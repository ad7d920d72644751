// @vitest-environment jsdom
import { expect, test } from "vitest";
import { Notices } from "../../../src/ui/live/notices";

test("a notice is text, and stays dismissed until it changes", () => {
    document.body.innerHTML = '<div id="notices"></div>';
    const notices = new Notices();
    notices.set("topic", "<img src=x>");
    expect(document.querySelector(".notice div").textContent).toBe(
        "<img src=x>",
    );
    document.querySelector("button").click();
    notices.set("topic", "<img src=x>");
    expect(document.querySelector(".notice")).toBeNull();
    notices.set("topic", "News");
    expect(document.querySelector(".notice div").textContent).toBe("News");
});
