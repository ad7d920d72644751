/** Does jobs in their order, one step a task, so that no task is long. */
export class StepQueue {
    private readonly jobs: { steps: Iterator<void>; onDone(): void }[] = [];
    private timer: ReturnType<typeof setTimeout> | undefined;

    /** `onDone` may add jobs and finish them. The steps may not. */
    add(steps: Iterator<void>, onDone: () => void): void {
        this.jobs.push({ steps, onDone });
    }

    /** Does all that is left at once. */
    finish(): void {
        while (this.jobs.length > 0) this.step();
    }

    /** Does it in the tasks that follow. */
    proceed(): void {
        clearTimeout(this.timer);
        if (this.jobs.length === 0) return;
        this.timer = setTimeout(() => {
            // First, so that a step that throws holds up nothing.
            this.proceed();
            this.step();
        });
    }

    private step(): void {
        if (this.jobs[0]?.steps.next().done) this.jobs.shift()?.onDone();
    }
}
