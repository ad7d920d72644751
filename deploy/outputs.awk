# Writes an nginx location for each output, which forwards to its address. It runs with config.awk.
# It follows src/outputs/formats and server-address.ts, and one test holds both to the same cases.

# Returns what visitors get in place of the address.
function forward(name, json,    url, format, output) {
    if (json == "false" || json == "\"\"") return "false"
    url = decode(json)
    sub(/#.*/, "", url)
    if (!match(tolower(url), /^https?:\/\/[^\/?]+/)) fail(name "Url must be false or an address that starts with https:// or http://.")
    split_address(url, RLENGTH)
    if (host !~ /^([a-z0-9._-]+|[[][0-9a-f:.]+[]])(:[0-9]+)?$/) fail(name "Url has no valid host name.")
    if (name == "webhook") {
        format = format_of()
        complete(members["webhookFormat"] ~ /^"./ ? decode(members["webhookFormat"]) : format)
    }
    authorize()
    output = ENVIRON["OUTPUTS_FILE"]
    printf "location = /outputs/%s {\n", name >output
    printf "    set $args \"\";\n    set $authorization \"%s\";\n", authorization >output
    # With a variable in it, nginx looks the name up for each request, and starts without DNS.
    printf "    proxy_pass \"%s://%s%s%s\";\n}\n", scheme, host, escape(page query), in_hosts_file() ? "" : "$args" >output
    return "\"outputs/" name (format == "" ? "" : "?format=" format) "\""
}

function split_address(url, size,    start) {
    start = index(url, "://")
    scheme = tolower(substr(url, 1, start - 1))
    host = substr(url, start + 3, size - start - 2)
    credentials = match(host, /.*@/) ? substr(host, 1, RLENGTH - 1) : ""
    sub(/.*@/, "", host)
    host = hostname = tolower(host)
    sub(/:[0-9]+$/, "", hostname)
    page = substr(url, size + 1)
    query = index(page, "?") ? substr(page, index(page, "?")) : ""
    sub(/[?].*/, "", page)
    if (page == "") page = "/"
}

function is_discord() {
    return hostname ~ /(^|[.])discord(app)?[.]com$/
}

function format_of() {
    if (is_discord()) return "discord"
    if (hostname ~ /(^|[.])hooks[.]slack(-gov)?[.]com$/) return "slack"
    if (hostname ~ /(^|[.])api[.]telegram[.]org$/) return "telegram"
    if (hostname ~ /(^|[.])gotify[.]/ || (page ~ /\/message$/ && query ~ /[?&]token=/)) return "gotify"
    if (hostname ~ /(^|[.])(webhook[.]office|logic[.]azure|api[.]power(platform|automate)|flow[.]microsoft)[.]com$/) return "teams"
    return hostname ~ /(^|[.])ntfy[.]/ ? "text" : "json"
}

function complete(format) {
    if (format == "gotify" && page == "/") page = "/message"
    if (format == "telegram") {
        if (page ~ /\/bot[^\/]+\/?$/) sub(/\/?$/, "/sendMessage", page)
        take_parameter("parse_mode")
    }
    if (format ~ /^(discord|slack)$/ && is_discord()) {
        sub(/^\/api(\/v[0-9]+)?\//, "/api/v10/", page)
        sub(/\/slack\/?$/, "", page)
        if (format == "slack") page = page "/slack"
    }
}

function authorize(    token) {
    if (page ~ /\/write(_lp)?\/?$/) take_parameter("precision")
    if (page ~ /\/api\/(v2\/write|v3\/write_lp)\/?$/) {
        token = take_parameter("token")
        if (credentials != "") token = credentials
        token = unescape(token)
        if (credentials ~ /:./ && (query ~ /[?&]org=/ || token ~ /^:|:apiv3_|==$/)) sub(/^[^:]*:/, "", token)
        sub(/:$/, "", token)
        if (token ~ /["\\]|[^ -~]/) fail("A token in an output's address can hold no quotation mark, backslash or control character.")
        gsub(/[$]/, "${dollar}", token)
        authorization = token == "" ? "" : "Token " token
    } else if (credentials == "") authorization = ""
    else authorization = "Basic " base64(unescape(credentials (index(credentials, ":") ? "" : ":")))
}

# Removes a parameter from the query, and returns its value.
function take_parameter(name,    value) {
    if (!match(query, "[?&]" name "=[^&]*")) return ""
    value = substr(query, RSTART + length(name) + 2, RLENGTH - length(name) - 2)
    query = substr(query, 1, RSTART - 1) substr(query, RSTART + RLENGTH)
    sub(/^&/, "?", query)
    return value
}

# nginx's own resolver does not read that file.
function in_hosts_file(    line, names, place, found) {
    while ((getline line <"/etc/hosts") > 0) {
        sub(/#.*/, "", line)
        for (place = split(line, names); place > 1; place--) if (tolower(names[place]) == hostname) found = 1
    }
    close("/etc/hosts")
    return found
}

function code_of(character,    code) {
    if (!("A" in CODES)) for (code = 1; code < 256; code++) CODES[sprintf("%c", code)] = code
    return CODES[character]
}

function from_hex(digits) {
    return 16 * index("123456789abcdef", tolower(substr(digits, 1, 1))) + index("123456789abcdef", tolower(substr(digits, 2, 1)))
}

# The text of a JSON string, as far as an address needs.
function decode(json,    text) {
    json = substr(json, 2, length(json) - 2)
    while (match(json, /\\(u00[0-7][0-9a-fA-F]|.)/)) {
        if (RLENGTH == 2 && substr(json, RSTART + 1, 1) !~ /["\\\/]/) fail("An output's address must hold no \\u or \\n escapes. Write its letters as they are.")
        text = text substr(json, 1, RSTART - 1) (RLENGTH == 2 ? substr(json, RSTART + 1, 1) : sprintf("%c", from_hex(substr(json, RSTART + 4, 2))))
        json = substr(json, RSTART + RLENGTH)
    }
    return text json
}

function unescape(escaped,    text) {
    while (match(escaped, /%[0-9a-fA-F][0-9a-fA-F]/)) {
        text = text substr(escaped, 1, RSTART - 1) sprintf("%c", from_hex(substr(escaped, RSTART + 1, 2)))
        escaped = substr(escaped, RSTART + 3)
    }
    return text escaped
}

# Percent-encodes all that would mean something to nginx, or that a request line cannot hold.
function escape(text,    escaped) {
    while (match(text, /["$\\]|[^!-~]/)) {
        escaped = escaped substr(text, 1, RSTART - 1) sprintf("%%%02X", code_of(substr(text, RSTART, 1)))
        text = substr(text, RSTART + 1)
    }
    return escaped text
}

function base64(text,    digits, place, size, bits, digit, encoded) {
    digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
    for (place = 1; place <= length(text); place += 3) {
        size = length(substr(text, place, 3))
        bits = 65536 * code_of(substr(text, place, 1)) + 256 * code_of(substr(text, place + 1, 1)) + code_of(substr(text, place + 2, 1))
        for (digit = 0; digit < 4; digit++) {
            encoded = encoded (digit > size ? "=" : substr(digits, int(bits / 262144) + 1, 1))
            bits = bits % 262144 * 64
        }
    }
    return encoded
}
