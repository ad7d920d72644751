// Runs in the browser.
import SpeedTest from "@cloudflare/speedtest";

/** Cloudflare's latency samples for one host, with every address it knows on that host. */
export function measureLatency({ url, count }) {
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
        measurements: [{ type: "latency", numPackets: count }],
    });
    return new Promise((resolve, reject) => {
        engine.onFinish = (results) =>
            resolve(results.getUnloadedLatencyPoints());
        engine.onError = reject;
    });
}
