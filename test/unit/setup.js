import fc from "fast-check";

fc.configureGlobal({ seed: 20261220, numRuns: 200 });

globalThis.fetch = (url) => {
    throw new Error(`Unit tests must not reach the network: ${url}`);
};
