import { createFetchTransport } from "../requests/fetch-transport";
import { localFetchOptions } from "../requests/local-route";
import type { ToWorker } from "../messages";
import { RelayServer } from "../requests/relay";

/** Sends the probes that the worker may not send itself. Only an HTTPS page needs it. */
export function createPageRelay(
    post: (message: ToWorker) => void,
): RelayServer {
    return new RelayServer(createFetchTransport(localFetchOptions), post);
}
