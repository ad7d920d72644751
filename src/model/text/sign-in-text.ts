const SIGNS =
    /type=["']?password|\b(sign|log)[ -]?(in|on)\b|authenticat|oauth|openid|saml|\bsso\b|session (has )?expired/i;

/** Whether a page that came in place of NetWatch's own looks like a login proxy's. */
export function looksLikeSignIn(html: string): boolean {
    return SIGNS.test(html);
}
