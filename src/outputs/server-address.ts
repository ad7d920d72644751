/** InfluxDB 2 and 3 take a token here, and never Basic authentication. */
const INFLUX_PATH = /\/api\/(v2\/write|v3\/write_lp)\/?$/;

export interface ServerAddress {
    /** Without the credentials, which fetch refuses. */
    readonly url: URL;
    readonly authorization: string | null;
}

export function serverAddress(address: string): ServerAddress {
    const url = new URL(address);
    const [user = "", password = ""] = [url.username, url.password].map(
        (part) =>
            part.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
                String.fromCharCode(parseInt(hex, 16)),
            ),
    );
    url.username = url.password = "";
    if (!INFLUX_PATH.test(url.pathname))
        return {
            url,
            authorization:
                user || password
                    ? `Basic ${btoa(`${user}:${password}`)}`
                    : null,
        };

    // A token in the query is often pasted with its plus signs as they are.
    const token =
        password || user || url.searchParams.get("token")?.replaceAll(" ", "+");
    if (url.searchParams.has("token")) url.searchParams.delete("token");
    // The lines are in nanoseconds, which is the default.
    if (url.searchParams.has("precision")) url.searchParams.delete("precision");
    return { url, authorization: token ? `Token ${token}` : null };
}
