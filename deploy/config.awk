# Merges JSON files into the config.json that visitors get, which it prints. A later file wins.
# The outputs' addresses go to outputs.awk instead. The image has no other tool that reads JSON.

BEGIN {
    KNOWN = "^(version|intervalMs|timeoutMs|detectGateway|targets|plan|site|webhookFormat|loadTest|(nameCheck|address|ipv4|ipv6|provider|stun)Url)$"
    # Lists that come from other tools have such fields, and the page reads none of them.
    PRIVATE = "pass|secret|token|auth|key|header|user|cookie"
    MAX_DEPTH = 40
    for (file = 1; file < ARGC; file++) read_object(ARGV[file])
    print_config()
    exit
}

function fail(message) {
    printf "netwatch: %s\n", message >"/dev/stderr"
    exit 1
}

# No message quotes the file, which holds secrets.
function fail_at(line, fault) {
    fail("cannot use " path ". It is not valid JSON: line " line " has " fault ".")
}

function read_tokens(    text, line, in_comment, status) {
    count = 0
    while ((status = (getline text <path)) > 0) {
        if (++line == 1 && text ~ /^(\377\376|\376\377)/) fail("cannot use " path ". Save it as UTF-8.")
        if (line == 1) sub(/^\357\273\277/, "", text)
        while (text != "") {
            if (in_comment) {
                if (!match(text, /\*\//)) break
                in_comment = 0
            } else if (text ~ /^\/\//) break
            else if (match(text, /^\/\*/)) in_comment = 1
            else if (!match(text, /^[ \t\r]+/)) {
                if (!match(text, /^("([^"\\]|\\.)*"|[][{}:,]|true|false|null|-?[0-9][0-9.eE+-]*)/)) fail_at(line, "a fault")
                tokens[++count] = substr(text, 1, RLENGTH)
                lines[count] = line
            }
            text = substr(text, RSTART + RLENGTH)
        }
    }
    if (status < 0) fail("cannot read " path ".")
    tokens[count + 1] = ""
    lines[count + 1] = line ? line : 1
}

function read_object(name) {
    path = name
    read_tokens()
    at = 1
    if (tokens[at] != "{") fail_at(lines[at], "a fault")
    read_value(0, "")
    if (at <= count) fail_at(lines[at], "a fault")
}

# Returns the value as compact JSON. The members of the top object and of its plan are kept apart.
function read_value(depth, parent,    token, closing, text, key, value) {
    token = tokens[at++]
    if (token ~ /^[]}:,]?$/ || depth > MAX_DEPTH) fail_at(lines[at - 1], "a fault")
    if (token != "{" && token != "[") return token
    closing = token == "{" ? "}" : "]"
    while (tokens[at] != closing) {
        key = ""
        if (token == "{") {
            if (tokens[at] !~ /^"/ || tokens[at + 1] != ":") fail_at(lines[at], "a fault")
            key = substr(tokens[at], 2, length(tokens[at]) - 2)
            at += 2
        }
        value = read_value(depth + 1, key)
        if (depth == 0) keep(key, value)
        else if (depth == 1 && parent == "plan" && token == "{") plan[key] = value
        if (tolower(key) !~ PRIVATE) text = text (text == "" ? "" : ",") (token == "{" ? "\"" key "\":" : "") value
        if (tokens[at] == closing) break
        if (tokens[at++] != ",") fail_at(lines[at - 1], "a fault")
        if (tokens[at] ~ /^[]},]$/) fail_at(lines[at - 1], "one comma too many")
    }
    at++
    return token text closing
}

function keep(key, value) {
    if (!(key in members)) order[++member_count] = key
    members[key] = value
}

function print_config(    place, key, value, text, part) {
    for (place = 1; place <= member_count; place++) {
        key = order[place]
        value = members[key]
        if (key ~ /^(webhook|heartbeat|metrics)Url$/) value = forward(substr(key, 1, length(key) - 3), value)
        else if (key == "plan" && value ~ /^[{]/) {
            value = ""
            for (part in plan) value = value (value == "" ? "" : ",") "\"" part "\":" plan[part]
            value = "{" value "}"
        } else if (key ~ KNOWN) value = key == "site" ? value : without_passwords(value)
        else if (key == "$schema") continue
        # The page reports an unknown key, and needs to know only what kind of value it has.
        else value = value ~ /^[[]/ ? "[]" : value ~ /^([{]|false|"[a-z]+:)/ ? "false" : "0"
        text = text (text == "" ? "" : ",") "\"" key "\":" value
    }
    print "{" text "}"
}

# The page skips an address with a user or a password, and still does so when they are masked.
function without_passwords(text) {
    gsub(/\/\/[^\/" ]*@/, "//hidden@", text)
    gsub(/:[^\/" ]*@/, ":hidden@", text)
    return text
}
