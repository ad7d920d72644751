import dgram from "node:dgram";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";

const HEADER_BYTES = 12;
const [NO_ERROR, SERVER_FAILURE, NO_SUCH_NAME] = [0, 2, 3];
const TTL_S = 60;

/**
 * A DNS server for the link's hosts: NAME.test or NAME.lan, and any name below.
 * It is silent while it `hangs`, and fails while it `refuses`, or for a host that is `nameless`.
 * It takes `lookupMs` more for any name, and `uncachedMs` for one that it has not seen before.
 */
export async function serveNames(resolver, hosts, onRequest) {
    const socket = dgram.createSocket("udp4");
    const seen = new Set();
    socket.on("message", async (query, { port, address }) => {
        const labels = [];
        let end = HEADER_BYTES;
        for (; query[end] > 0; end += query[end] + 1)
            labels.push(
                query
                    .toString("latin1", end + 1, end + 1 + query[end])
                    .toLowerCase(),
            );
        onRequest({
            name: resolver.name,
            timeMs: Date.now(),
            asked: labels.join("."),
        });
        if (resolver.hangs) return;
        const { lookupMs = 0, uncachedMs = 0 } = resolver;
        const waitMs = lookupMs + (seen.has(labels.join()) ? 0 : uncachedMs);
        if (waitMs > 0) await sleep(waitMs);
        seen.add(labels.join());

        const host = hosts.find(
            ({ name, domain }) =>
                name === labels.at(domain ? -3 : -2) &&
                ["test", "lan"].includes(labels.at(-1)),
        );
        const failure = host
            ? host.nameless
                ? SERVER_FAILURE
                : NO_ERROR
            : NO_SUCH_NAME;
        const code = resolver.refuses ? SERVER_FAILURE : failure;
        const answers = code === NO_ERROR && query.readUInt16BE(end + 1) === 1;
        const head = [
            query[0],
            query[1],
            0x81,
            0x80 | code,
            0,
            1,
            0,
            Number(answers),
            0,
            0,
            0,
            0,
        ];
        // A pointer to the question's name, type A, class IN.
        const record = answers
            ? [
                  0xc0,
                  HEADER_BYTES,
                  0,
                  1,
                  0,
                  1,
                  0,
                  0,
                  0,
                  TTL_S,
                  0,
                  4,
                  198,
                  19,
                  0,
                  host.number,
              ]
            : [];
        socket.send(
            Buffer.from([
                ...head,
                ...query.subarray(HEADER_BYTES, end + 5),
                ...record,
            ]),
            port,
            address,
        );
    });
    await once(socket.bind(53, `198.18.0.${resolver.number}`), "listening");
}
