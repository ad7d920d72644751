const urlsOf = (addresses: string): string[] =>
    addresses.split(" ").map((address) => `http://${address}/`);

export const USUAL_ROUTERS = urlsOf(
    "192.168.1.1 192.168.0.1 192.168.8.1 10.0.0.1",
);

export const RARER_ROUTERS = urlsOf(
    "192.168.178.1 192.168.1.254 192.168.2.1 192.168.3.1 192.168.4.1 " +
        "192.168.10.1 192.168.31.1 192.168.50.1 192.168.68.1 192.168.86.1 " +
        "192.168.88.1 192.168.0.254 10.0.0.138 10.0.1.1 10.1.1.1",
);
