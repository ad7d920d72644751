// A thread that waits for packets. Reads through Node's thread pool cannot keep up with 50 Mbit/s.
import { readSync } from "node:fs";
import { parentPort, workerData as tunFd } from "node:worker_threads";

const buffer = new Uint8Array(2048);
for (;;) parentPort.postMessage(buffer.slice(0, readSync(tunFd, buffer)));
