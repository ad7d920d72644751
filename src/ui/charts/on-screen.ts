const listeners = new WeakMap<Element, (onScreen: boolean) => void>();
// One observer for all, because Chromium keeps a disconnected one alive, and with
// it the element that its callback names.
let observer: IntersectionObserver | undefined;

/** Reports whether an element is in the viewport, now and whenever that changes. */
export function watchOnScreen(
    element: Element,
    report: (onScreen: boolean) => void,
    signal?: AbortSignal,
): void {
    observer ??= new IntersectionObserver(tell);
    listeners.set(element, report);
    observer.observe(element);
    signal?.addEventListener("abort", () => observer?.unobserve(element));
}

function tell(entries: readonly IntersectionObserverEntry[]): void {
    for (const { target, isIntersecting } of entries)
        listeners.get(target)?.(isIntersecting);
}
