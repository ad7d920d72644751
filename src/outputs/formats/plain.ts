import { byteLength, fitted, type Format } from "./format";

/** ntfy turns a longer message into an attachment. */
const MAX_BYTES = 4000;

export const plain: Format = {
    owns: ({ hostname }) => /(^|\.)ntfy\./.test(hostname),
    request: ({ text }) => ({
        body: fitted([...text], MAX_BYTES, byteLength),
        headers: { Title: "NetWatch" },
    }),
};
