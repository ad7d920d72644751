import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import sirv from "sirv";
import { version } from "../../package.json";
import { messageOf } from "../wording/format";
import { LOAD_PATHS, loadEndpoints } from "./load-endpoints";
import { HELP, parseOptions, type Options } from "./options";
import { readServedConfig } from "./served-config";

function fail(message: string): never {
    console.error(`netwatch: ${message}`);
    process.exit(1);
}

async function checkConfig(file: string): Promise<void> {
    try {
        for (const message of (await readServedConfig(file)).messages)
            console.error(`netwatch: ${file}: ${message}`);
    } catch (error) {
        fail(`cannot use ${file}: ${messageOf(error)}`);
    }
}

function handler({ config: configFile, loadTest }: Options): RequestListener {
    const dist = fileURLToPath(
        new URL(/* @vite-ignore */ "../dist", import.meta.url),
    );
    // In "dev" mode, sirv looks at the disk for each request and has it revalidated.
    const serveFile = sirv(dist, { dev: true, etag: true });
    const serveLoad = loadTest ? loadEndpoints() : null;
    return (request, response) => {
        response.setHeader("X-Content-Type-Options", "nosniff");
        if (serveLoad?.(request, response)) return;
        if (request.method !== "GET" && request.method !== "HEAD") {
            response.writeHead(405, { Allow: "GET, HEAD" }).end();
        } else if (
            configFile !== undefined &&
            request.url?.split("?")[0] === "/config.json"
        ) {
            const headers = {
                "Content-Type": "application/json",
                "Cache-Control": "no-cache",
            };
            readServedConfig(configFile).then(
                ({ body }) => response.writeHead(200, headers).end(body),
                () => response.writeHead(500).end(),
            );
        } else {
            serveFile(request, response);
        }
    };
}

async function serve(options: Options): Promise<void> {
    const { port, host, config, loadTest } = options;
    if (config !== undefined) await checkConfig(config);
    const server = createServer(handler(options));
    server.on("error", (error: NodeJS.ErrnoException) =>
        fail(
            error.code === "EADDRINUSE"
                ? `port ${port} is already in use. Choose another with --port or PORT.`
                : `cannot listen on ${host}, port ${port}: ${error.message}`,
        ),
    );
    server.listen(port, host, () => {
        const local = ["127.0.0.1", "0.0.0.0", "::"].includes(host);
        const name = local
            ? "localhost"
            : host.includes(":")
              ? `[${host}]`
              : host;
        const bound = (server.address() as AddressInfo).port;
        console.log(
            `NetWatch is at http://${name}:${bound}/ (Ctrl-C stops it)`,
        );
        if (loadTest)
            console.log(
                `It serves load tests at ${LOAD_PATHS.download}?bytes={bytes} and ${LOAD_PATHS.upload}`,
            );
    });
}

try {
    const options = parseOptions(process.argv.slice(2), process.env);
    if (options.help) console.log(HELP);
    else if (options.version) console.log(version);
    else await serve(options);
} catch (error) {
    fail(`${messageOf(error)}\nSee netwatch --help.`);
}
