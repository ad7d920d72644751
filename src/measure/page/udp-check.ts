// A STUN binding through WebRTC, which needs the page's thread. A data channel asks for no camera or microphone.
import type { CheckLine, CheckOutcome } from "../../model/check-up";

/** Chromium has sent the request five times by then. */
const WAIT_MS = 6000;

/** `online` says whether TCP works at this moment. */
export async function checkUdp(
    stunUrl: string | false,
    online: () => boolean,
): Promise<CheckLine> {
    const check = "udp";
    if (!stunUrl) return { check, outcome: "off" };
    let connection: RTCPeerConnection | undefined;
    try {
        connection = new RTCPeerConnection({ iceServers: [{ urls: stunUrl }] });
        const outcome = await gather(connection);
        return {
            check,
            outcome: outcome === "blocked" && !online() ? "unclear" : outcome,
        };
    } catch {
        return { check, outcome: "no-webrtc" };
    } finally {
        connection?.close();
    }
}

function gather(connection: RTCPeerConnection): Promise<CheckOutcome<"udp">> {
    return new Promise((resolve, reject) => {
        let unresolved = false;
        connection.onicecandidate = ({ candidate }): void => {
            if (candidate?.type === "srflx") resolve("passes");
            // A browser that is kept from UDP is done at once. One that has asked waits for much longer.
            else if (!candidate) resolve(unresolved ? "unclear" : "no-webrtc");
        };
        connection.onicecandidateerror = ({ errorText }): void =>
            void (unresolved ||= /lookup/i.test(errorText));
        setTimeout(() => {
            if (connection.iceGatheringState !== "gathering")
                resolve("no-webrtc");
            else resolve(unresolved ? "unclear" : "blocked");
        }, WAIT_MS);
        connection.createDataChannel("check");
        connection.setLocalDescription().catch(reject);
    });
}
