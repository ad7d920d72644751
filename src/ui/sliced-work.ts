const SLICE_MS = 6;
const FRAME_MS = 20;

/** A step yields "frame" when it has left the browser enough to lay out and paint at once. */
export type Steps = Generator<"frame" | void>;

/** Spreads work over several tasks, so that none is long. */
export class SlicedWork {
    private timer: ReturnType<typeof setTimeout> | undefined;
    private next: Steps | undefined;

    /**
     * With `whole`, it is all done at once. A hidden page does so too, as its timers are throttled.
     * New work replaces what is unfinished. If it is `routine` it waits, or quick rounds would let nothing finish.
     */
    run(steps: Steps, whole: boolean, routine: boolean): void {
        this.next = routine && this.timer ? steps : undefined;
        if (!this.next) this.slice(steps, whole);
    }

    private slice(steps: Steps, whole = false): void {
        clearTimeout(this.timer);
        this.timer = undefined;
        const untilMs = performance.now() + SLICE_MS;
        for (let step = steps.next(); !step.done; step = steps.next()) {
            if (
                whole ||
                document.hidden ||
                (!step.value && performance.now() < untilMs)
            )
                continue;
            this.timer = setTimeout(
                () => this.slice(steps),
                step.value ? FRAME_MS : 0,
            );
            return;
        }
        if (this.next) this.run(this.next, false, false);
    }
}
