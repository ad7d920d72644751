import { execFileSync } from "node:child_process";
import { createHash, createPublicKey } from "node:crypto";

/** The same with a chain behind it, which makes a handshake as large as a real one. */
export function makeChain() {
    const extra = makeCertificate().replace(
        /^.*(?=-----BEGIN CERTIFICATE)/s,
        "",
    );
    return makeCertificate() + extra.repeat(4);
}

/** The hash by which Chromium can be told to trust this certificate and no other. */
export function publicKeyHash(pem) {
    return createHash("sha256")
        .update(createPublicKey(pem).export({ type: "spki", format: "der" }))
        .digest("base64");
}

/** A self-signed key and certificate in one PEM text, made afresh for each run. */
export function makeCertificate(name = "simulated.test") {
    const request = `req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=${name} -keyout /dev/stdout`;
    // Through a shell pipe, since /dev/stdout cannot be opened on Node's socket.
    return execFileSync("sh", ["-c", `openssl ${request} | cat`], {
        encoding: "utf8",
        stdio: ["ignore", "pipe", "ignore"],
    });
}
