import http from "node:http";

/**
 * Puts receivers on the simulated internet. While `cut` is set, nothing reaches them.
 * A receiver's `status`, `headers` and `cors` can be changed while it runs.
 */
export function receiversOn(internet) {
    const line = {
        cut: false,
        add(host, cors = true) {
            const receiver = { status: 200, headers: {}, cors, got: [] };
            internet.mount(host, async (request, response) => {
                if (line.cut) return;
                const { method, url, headers } = request;
                const body = Buffer.concat(await request.toArray()).toString();
                const allowed = receiver.cors && {
                    "access-control-allow-origin": "*",
                    "access-control-allow-headers":
                        "authorization, content-type, title",
                    "access-control-expose-headers": "retry-after",
                };
                if (method === "OPTIONS")
                    return response.writeHead(204, { ...allowed }).end();
                receiver.got.push({
                    method,
                    url,
                    headers,
                    body,
                    timeMs: Date.now(),
                });
                response
                    .writeHead(receiver.status, {
                        ...allowed,
                        ...receiver.headers,
                    })
                    .end();
            });
            return receiver;
        },
        /** Leads a host name to a real server on loopback. */
        forward(host, port) {
            internet.mount(host, (request, response) => {
                if (line.cut) return;
                const { method, url: path, headers } = request;
                const onward = http.request(
                    { host: "127.0.0.1", port, method, path, headers },
                    (answer) =>
                        answer.pipe(
                            response.writeHead(
                                answer.statusCode,
                                answer.headers,
                            ),
                        ),
                );
                request.pipe(onward.on("error", () => response.destroy()));
            });
        },
    };
    return line;
}
