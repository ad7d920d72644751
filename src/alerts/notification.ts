/** Why a desktop notification cannot be shown, or null if it can. */
export function notificationObstacle(): string | null {
    if (!isSecureContext)
        return "Desktop notifications need HTTPS or localhost. Sound works here.";
    if (!("Notification" in window))
        return "This browser has no desktop notifications.";
    if (Notification.permission === "granted") return null;
    return Notification.permission === "denied"
        ? "Notifications are blocked for this site. Allow them in the browser's site settings."
        : "The browser has not been given permission to show notifications.";
}

/** Call only from a click. */
export async function askForNotifications(): Promise<void> {
    if (isSecureContext && "Notification" in window)
        await Notification.requestPermission();
}

export function notify(title: string, body: string): void {
    if (notificationObstacle()) return;
    try {
        new Notification(title, { body }).onclick = (): void => focus();
    } catch {
        // Android allows only the service worker to show one.
        void navigator.serviceWorker.ready.then((worker) =>
            worker.showNotification(title, { body }),
        );
    }
}
