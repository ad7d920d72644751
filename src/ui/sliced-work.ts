const SLICE_MS = 6;
const FRAME_MS = 20;

/** A step yields "frame" when it has left the browser enough to lay out and paint at once. */
export type Steps = Generator<"frame" | void>;

/** Spreads work over several tasks, so that none is long. New work replaces what is unfinished. */
export class SlicedWork {
    private timer: ReturnType<typeof setTimeout> | undefined;

    /** With `whole`, it is all done at once. A hidden page does so too, as its timers are throttled. */
    run(steps: Steps, whole: boolean): void {
        clearTimeout(this.timer);
        const untilMs = performance.now() + SLICE_MS;
        for (let step = steps.next(); !step.done; step = steps.next()) {
            if (
                whole ||
                document.hidden ||
                (!step.value && performance.now() < untilMs)
            )
                continue;
            this.timer = setTimeout(
                () => this.run(steps, false),
                step.value ? FRAME_MS : 0,
            );
            return;
        }
    }
}
