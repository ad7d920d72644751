/** A query parameter that makes the service worker leave a visit to the browser. */
export const SIGN_IN_MARK = "netwatch-sign-in";
