import { after } from "./listen.js";

/**
 * Answers a request as a simulated host would.
 * A behaviour has any of: delayMs, hang, reset, status, headers, body.
 */
export function behave(behaviour, request, response) {
    const {
        delayMs = 0,
        hang,
        reset,
        status = 200,
        headers,
        body = "",
    } = behaviour;
    if (hang) return;
    after(delayMs, () => {
        if (reset) return request.socket.destroy();
        response.writeHead(status, {
            "content-length": Buffer.byteLength(body),
            ...headers,
        });
        response.end(body);
    });
}
