/** A screenful of new canvases at once would make a long task. */
const ENTERING_MS_A_FRAME = 2;

const listeners = new WeakMap<Element, (onScreen: boolean) => void>();

// One observer for all, because Chromium keeps a disconnected one alive, and with
// it the element that its callback names.
let observer: IntersectionObserver | undefined;

/** Reports whether an element is in the viewport, now and whenever that changes. */
export function watchOnScreen(
    element: Element,
    report: (onScreen: boolean) => void,
    signal: AbortSignal,
): void {
    observer ??= createObserver();
    listeners.set(element, report);
    observer.observe(element);
    signal.addEventListener("abort", () => observer?.unobserve(element));
}

function createObserver(): IntersectionObserver {
    const waiting = new Set<Element>();
    const tell = (target: Element, onScreen: boolean): void => {
        waiting.delete(target);
        listeners.get(target)?.(onScreen);
    };
    const report = (): void => {
        const untilMs = performance.now() + ENTERING_MS_A_FRAME;
        for (const target of waiting) {
            if (performance.now() > untilMs)
                return void requestAnimationFrame(report);
            tell(target, true);
        }
    };
    return new IntersectionObserver((entries) => {
        const idle = waiting.size === 0;
        for (const { target, isIntersecting } of entries)
            if (isIntersecting) waiting.add(target);
            // Without a GPU, every frame copies each canvas that is still held. So leaving does not wait.
            else tell(target, false);
        if (idle) requestAnimationFrame(report);
    });
}
