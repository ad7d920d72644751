import type { FunctionComponent, VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { onThemeChange } from "./charts/palette";
import { IDLE_REDRAW_MS } from "./live/connection/live-line";
import { CloseContext, Page, PageContext } from "./page";
import { useRedraw } from "./use-redraw";

/** Draws its screen and the open dialogs anew after each change, and after each batch of measurements. */
export const App: FunctionComponent<{
    page: Page;
    screen: () => VNode;
}> = ({ page, screen }) => {
    const redraw = useRedraw();
    useLayoutEffect(() => {
        let due: ReturnType<typeof setTimeout> | undefined;
        page.redraw = (): void => {
            clearTimeout(due);
            due = undefined;
            redraw();
        };
        page.monitor.listen((_status, { round, measuring }) => {
            // A hidden page's timers are throttled. It paints nothing, but its title and its text keep up.
            if (document.hidden || !(round || measuring)) page.redraw();
            // A task of its own keeps the engine, the components and the browser's frame from adding up to a long one.
            else due ??= setTimeout(page.redraw);
        });
        document.addEventListener("visibilitychange", page.redraw);
        onThemeChange(page.redraw);
    }, []);
    useLayoutEffect(() => {
        const { plan, paused } = page.status;
        const timer = setTimeout(
            page.redraw,
            Math.min(plan.intervalMs * (paused ? 1 : 2), IDLE_REDRAW_MS),
        );
        return () => clearTimeout(timer);
    });

    return (
        <PageContext value={page}>
            {screen()}
            {[...page.dialogs].map(([Shown, props]) => (
                <CloseContext
                    key={Shown}
                    value={() => page.dialogs.delete(Shown) && page.redraw()}
                >
                    <Shown {...props} />
                </CloseContext>
            ))}
        </PageContext>
    );
};
