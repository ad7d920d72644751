// Lets this file, and every browser that it starts, give way to the tests that judge times.
import { getPriority, setPriority } from "node:os";

setPriority(Math.max(5, getPriority()));
