import { testsUnder, worseSpeed } from "../../model/speed-plan";
import { currentNetwork, speedPlanOf, type Status } from "../../model/status";
import { networkName } from "../../wording/networks";
import { percentOfPlan, speedText } from "../../wording/speed";
import { find, setAttribute, setHidden, setText } from "../dom";
import { timeText } from "../time-text";

/** The present network's name, and its latest speed against the plan. */
export function showNetwork(status: Status): void {
    const network = currentNetwork(status);
    const name = network ? networkName(status.networks, network.id) : null;
    const label = find("#network");
    setHidden(label, name === null);
    setAttribute(label, "data-network", name);
    setText(label, name ?? "");

    const test = testsUnder(network?.tests ?? [], speedPlanOf(status)).at(-1);
    const speed = test && worseSpeed(test, speedPlanOf(status));
    const figure = find("#speed");
    setHidden(figure, !speed);
    setAttribute(
        figure,
        "data-plan-percent",
        speed ? String(percentOfPlan(speed)) : null,
    );
    setText(
        figure,
        speed
            ? `Speed: ${speed.doubt ? "at least " : ""}${percentOfPlan(speed)}% of the plan`
            : "",
    );
    setAttribute(
        figure,
        "title",
        speed
            ? `${timeText(speed.timeMs, { date: true })}. ${speedText(speed)}`
            : null,
    );
}
