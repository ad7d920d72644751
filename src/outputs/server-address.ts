/** InfluxDB 2 and 3 take a token here, and never Basic authentication. */
const INFLUX_PATH = /\/api\/(v2\/write|v3\/write_lp)\/?$/;
const WRITE_PATH = /\/write(_lp)?\/?$/;

export interface ServerAddress {
    /** Without the credentials, which fetch refuses. */
    readonly url: URL;
    readonly authorization: string | null;
}

export function serverAddress(address: string, base?: string): ServerAddress {
    const url = new URL(address, base);
    const [user = "", password = ""] = [url.username, url.password].map(
        (part) =>
            part.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
                String.fromCharCode(parseInt(hex, 16)),
            ),
    );
    url.username = url.password = "";
    // The lines are in nanoseconds, which is the default.
    if (WRITE_PATH.test(url.pathname) && url.searchParams.has("precision"))
        url.searchParams.delete("precision");
    if (!INFLUX_PATH.test(url.pathname))
        return {
            url,
            authorization:
                user || password
                    ? `Basic ${btoa(`${user}:${password}`)}`
                    : null,
        };

    // InfluxDB 1.8 takes both as its token. It has no organisations, and makes no tokens of its own.
    const both =
        user &&
        password &&
        !url.searchParams.has("org") &&
        !/^apiv3_|==$/.test(password);
    // A token in the query is often pasted with its plus signs as they are.
    const token = both
        ? `${user}:${password}`
        : password ||
          user ||
          url.searchParams.get("token")?.replaceAll(" ", "+");
    if (url.searchParams.has("token")) url.searchParams.delete("token");
    return { url, authorization: token ? `Token ${token}` : null };
}
