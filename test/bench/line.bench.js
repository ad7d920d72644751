import { FAULTS } from "../network/packet/faults.js";
import { benchFaults, HEADLINE_FAULT } from "./line-runs.js";

benchFaults(Object.keys(FAULTS).filter((name) => name !== HEADLINE_FAULT));
