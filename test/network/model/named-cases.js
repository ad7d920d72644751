// What the benchmarks play on worker threads, which can be passed only plain data.
import { BLAME_CASES, playBlameCase } from "./blame-cases.js";
import { HIDDEN_FAULTS, TWINS } from "./hidden-cases.js";
import { OVERLAPS } from "./overlap-cases.js";
import { calmScenario, playCalm } from "./scenarios.js";

const CASES = { ...BLAME_CASES, ...HIDDEN_FAULTS, ...TWINS, ...OVERLAPS };

export const playCase = (name, seed) => playBlameCase(name, seed, CASES);

export const playCalmDay = (seed, options) =>
    playCalm(calmScenario(seed, options), 86_400_000);
