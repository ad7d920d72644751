import { benchFaults, HEADLINE_FAULT } from "./line-runs.js";

benchFaults([HEADLINE_FAULT]);
