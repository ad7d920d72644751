import type { Span } from "./span";

/** Hosts of several operators have become a little further away for good. It is no fault. */
export interface RouteChange extends Span {
    readonly id: string;
    readonly hosts: readonly string[];
    readonly addedMs: number;
    readonly network?: string;
}
