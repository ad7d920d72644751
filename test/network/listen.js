/** Listens on loopback. Closing also ends the connections that are still open. */
export async function listen(server, port = 0) {
    const sockets = new Set();
    server.on("connection", (socket) => {
        sockets.add(socket);
        socket.on("close", () => sockets.delete(socket));
        socket.on("error", () => socket.destroy());
    });
    await new Promise((resolve, reject) => {
        server.once("error", reject).listen(port, "127.0.0.1", resolve);
    });
    return {
        port: server.address().port,
        close() {
            for (const socket of sockets) socket.destroy();
            return new Promise((resolve) => server.close(resolve));
        },
    };
}

/** Like setTimeout, but never early, so that a known delay is a true minimum. */
export function after(delayMs, action) {
    const dueMs = performance.now() + delayMs;
    const check = () => {
        const leftMs = dueMs - performance.now();
        if (leftMs <= 0) action();
        else if (leftMs < 1.5) setImmediate(check);
        else setTimeout(check, leftMs - 1);
    };
    check();
}
