import http from "node:http";
import net from "node:net";
import { listen } from "./listen.js";

/** An HTTP proxy that ends every request at the simulated internet. It never dials out. */
export function startProxy({ httpPort, tlsPort }) {
    const server = http.createServer((request, response) => {
        const { pathname, search } = new URL(request.url);
        const { method, headers } = request;
        const onward = http.request(
            {
                host: "127.0.0.1",
                port: httpPort,
                path: pathname + search,
                method,
                headers,
            },
            (answer) =>
                answer.pipe(
                    response.writeHead(answer.statusCode, answer.headers),
                ),
        );
        onward.on("error", () => request.socket.destroy());
        response.on("close", () => response.writableEnded || onward.destroy());
        request.pipe(onward);
    });
    server.on("connect", (_request, client) => {
        const tunnel = net.connect({
            host: "127.0.0.1",
            port: tlsPort,
            noDelay: true,
        });
        client.write("HTTP/1.1 200 OK\r\n\r\n");
        client.pipe(tunnel).pipe(client);
        tunnel.on("error", () => client.destroy());
        client.on("close", () => tunnel.destroy());
    });
    return listen(server);
}
