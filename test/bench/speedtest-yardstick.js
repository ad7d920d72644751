// Runs in the browser.
import SpeedTest from "@cloudflare/speedtest";

/** Every address that the library knows is on the host of `url`. */
function finish(url, options) {
    return new Promise((resolve, reject) => {
        const engine = new SpeedTest({
            downloadApiUrl: url,
            uploadApiUrl: url,
            turnServerCredsApiUrl: url,
            turnServerUri: "127.0.0.1:9",
            rpkiInvalidHost: new URL(url).host,
            logAimApiUrl: null,
            logMeasurementApiUrl: null,
            // By default it subtracts a guess at the server's time.
            estimatedServerTime: 0,
            ...options,
        });
        engine.onFinish = resolve;
        engine.onError = reject;
    });
}

/** Cloudflare's latency samples for one host. */
export async function measureLatency({ url, count }) {
    const results = await finish(url, {
        measurements: [{ type: "latency", numPackets: count }],
    });
    return results.getUnloadedLatencyPoints();
}

/** Its usual sizes and counts, without the packet loss test, which needs a TURN server. */
export async function measureLoad(url) {
    const series = (type, counts) =>
        counts.map(([bytes, count]) => ({ type, bytes, count }));
    const results = await finish(url, {
        measurements: [
            { type: "latency", numPackets: 20 },
            ...series("download", [
                [1e5, 9],
                [1e6, 8],
                [1e7, 6],
                [2.5e7, 4],
            ]),
            ...series("upload", [
                [1e5, 8],
                [1e6, 6],
                [1e7, 4],
                [2.5e7, 4],
            ]),
        ],
    });
    const { download, upload, latency, downLoadedLatency, upLoadedLatency } =
        results.getSummary();
    return {
        down: { mbps: download / 1e6, addedMs: downLoadedLatency - latency },
        up: { mbps: upload / 1e6, addedMs: upLoadedLatency - latency },
    };
}
