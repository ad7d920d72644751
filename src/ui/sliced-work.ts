const SLICE_MS = 6;

/** Spreads work over several tasks, so that none is long. New work replaces what is unfinished. */
export class SlicedWork {
    private timer: ReturnType<typeof setTimeout> | undefined;

    /** With `whole`, it is all done at once. A hidden page does so too, as its timers are throttled. */
    run(steps: Iterator<void>, whole: boolean): void {
        clearTimeout(this.timer);
        const untilMs =
            whole || document.hidden ? Infinity : performance.now() + SLICE_MS;
        while (!steps.next().done) {
            if (performance.now() < untilMs) continue;
            this.timer = setTimeout(() => this.run(steps, false));
            return;
        }
    }
}
