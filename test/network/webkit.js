import { spawn } from "node:child_process";
import { once } from "node:events";
import net from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { findProgram } from "./find-program.js";
import { listen } from "./listen.js";
import { startProxy } from "./proxy.js";
import { startScreen } from "./screen.js";

/** For launchBrowser. Returns `send(method, path, body)` for one WebDriver session, and `close`. */
export async function launchWebKit(internet) {
    const [proxy, screen, spare] = [
        await startProxy(internet),
        await startScreen(),
        await listen(net.createServer()),
    ];
    await spare.close();
    const driver = spawn(
        findProgram("WEBKIT_DRIVER", ["WebKitWebDriver"]),
        [`--port=${spare.port}`],
        {
            env: {
                ...process.env,
                DISPLAY: screen.display,
                WEBKIT_DISABLE_COMPOSITING_MODE: "1",
                NO_AT_BRIDGE: "1",
                LC_ALL: "C",
                // Given as a capability instead, the proxy would be spoken to in TLS.
                GIO_USE_PROXY_RESOLVER: "environment",
                http_proxy: `http://127.0.0.1:${proxy.port}`,
                https_proxy: `http://127.0.0.1:${proxy.port}`,
                no_proxy: "localhost,127.0.0.1",
            },
            stdio: "ignore",
        },
    );
    const exited = once(driver, "exit");
    const call = async (method, path, body) => {
        const response = await fetch(`http://127.0.0.1:${spare.port}${path}`, {
            method,
            body: body && JSON.stringify(body),
            signal: AbortSignal.timeout(30_000),
        });
        const { value } = await response.json();
        if (!response.ok)
            throw new Error(`${path}: ${value.error} ${value.message}`);
        return value;
    };
    const stop = async () => {
        driver.kill();
        await exited;
        screen.close();
        await proxy.close();
    };
    try {
        for (
            let tries = 0;
            tries < 50 && !(await call("GET", "/status").catch(() => null));
            tries++
        )
            await sleep(100);
        const { sessionId } = await call("POST", "/session", {
            capabilities: { alwaysMatch: { acceptInsecureCerts: true } },
        });
        const send = (method, path, body) =>
            call(method, `/session/${sessionId}${path}`, body);
        await send("POST", "/window/rect", { width: 1366, height: 900 });
        await send("POST", "/url", { url: "https://proxied.test/" });
        if (internet.requestsTo("proxied.test").length === 0)
            throw new Error(
                "WebKit does not use the proxy, so it must not open the page.",
            );
        return { send, close: () => send("DELETE", "").finally(stop) };
    } catch (error) {
        await stop();
        throw error;
    }
}
