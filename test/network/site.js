import http from "node:http";
import send from "send";
import { behave } from "./behaviour.js";
import { listen } from "./listen.js";

/**
 * Serves a build as a plain bucket would, at the root and in /a/, /b/ and /demo/.
 * Its fields can be changed while it runs:
 *   config  an object or the bytes of config.json; undefined serves the built one
 *   files   behaviours, or functions that give one, by path
 *   outage  a behaviour for every request
 */
export async function startSite({ config, folder = "dist", port } = {}) {
    const site = {
        config,
        folder,
        files: {},
        outage: null,
        log: [],
        timesMs: [],
    };
    site.handler = (request, response) => {
        request.url = request.url.replace(/^\/(a|b|demo)\//, "/");
        const path = request.url.split("?")[0];
        site.log.push(path);
        site.timesMs.push(Date.now());
        const special = site.outage ?? site.files[path];
        if (special)
            return behave(
                typeof special === "function" ? special(request) : special,
                request,
                response,
            );
        if (path === "/config.json" && site.config !== undefined) {
            const raw =
                typeof site.config === "string" || Buffer.isBuffer(site.config);
            const body = raw ? site.config : JSON.stringify(site.config);
            return behave({ body }, request, response);
        }
        response.setHeader("cache-control", "no-store");
        send(request, path, { root: site.folder }).pipe(response);
    };
    const server = await listen(http.createServer(site.handler), port);
    return Object.assign(site, server, {
        url: `http://localhost:${server.port}/`,
    });
}
