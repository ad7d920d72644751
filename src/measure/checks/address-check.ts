import type { ProbeIo } from "../worker/probe-io";
import { showsLife, UsualTime } from "./signs-of-life";
import { readOnce } from "./try-once";

const WAIT_MS = 4000;
const IPV4 = /^((25[0-5]|2[0-4]\d|1?\d?\d)(\.(?!$)|$)){4}$/;

/** Takes a line `ip=…`, or text that is just an address. */
export function addressIn(text: string): string | null {
    const address = (/^ip=(.*)$/m.exec(text)?.[1] ?? text).trim();
    if (IPV4.test(address)) return address;
    if (!/^[\da-f:.]+$/i.test(address)) return null;
    try {
        return new URL(`http://[${address}]/`).hostname.slice(1, -1);
    } catch {
        return null;
    }
}

/** Reads the public address. */
export class AddressCheck {
    private readonly usual = new UsualTime();

    private last: string | null = null;

    constructor(
        private readonly io: ProbeIo,
        private readonly url: string,
    ) {}

    /** Resolves to whether it was read. */
    async run(): Promise<boolean> {
        const { time, feed, silence } = this.io;
        const startMs = time.now();
        const address = addressIn(
            (await readOnce(this.io, this.url, WAIT_MS)) ?? "",
        );
        if (address === null) return false;
        // A device renews its temporary IPv6 address within the same /64.
        const prefix = address.split(":", 4).join(":");
        if (this.last && this.last !== prefix) this.io.onNewAddress();
        this.last = prefix;
        const endMs = time.now();
        if (silence.silent && showsLife(this.url))
            feed.add(this.usual.lifeOf(startMs, endMs));
        else this.usual.learn(endMs - startMs);
        feed.add({ type: "check", kind: "address", address, startMs, endMs });
        return true;
    }
}
