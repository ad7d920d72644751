#!/bin/sh
# Checks the environment, writes nginx.conf and config.json, and becomes nginx.
# Usage: entrypoint.sh [SITE_DIR [RUN_DIR]]
# envsubst escapes nothing, so each value is checked before it reaches nginx.
set -euf
export LC_ALL=C

SITE_DIR=${1:-/usr/share/nginx/html}
RUN_DIR=${2:-/tmp/netwatch}
PORT=${PORT:-8080}

fail() {
    printf 'netwatch: %s\n' "$1" >&2
    exit 1
}

# check_number NAME VALUE MIN MAX
check_number() {
    case $2 in
    0* | *[!0-9]* | ???????*) ;;
    *) if [ "$2" -ge "$3" ] && [ "$2" -le "$4" ]; then return; fi ;;
    esac
    fail "$1 must be a whole number from $3 to $4, not \"$2\"."
}

is_address_range() {
    RANGE=$1 awk '
    function is_ipv4(text,    parts, i) {
        if (split(text, parts, "[.]") != 4) return 0
        for (i = 1; i <= 4; i++) if (parts[i] !~ /^[0-9]+$/ || parts[i] + 0 > 255) return 0
        return 1
    }
    function is_ipv6(text,    parts, count, groups, i) {
        if (text !~ /^[0-9a-fA-F:]+$/ || text ~ /:::|::.*::|^:[^:]|[^:]:$/) return 0
        count = split(text, parts, ":")
        for (i = 1; i <= count; i++) {
            if (length(parts[i]) > 4) return 0
            if (parts[i] != "") groups++
        }
        return text ~ /::/ ? groups < 8 : groups == 8
    }
    BEGIN {
        count = split(ENVIRON["RANGE"], range, "/")
        bits = is_ipv4(range[1]) ? 32 : is_ipv6(range[1]) ? 128 : 0
        exit !(bits && (count == 1 || (count == 2 && range[2] ~ /^[0-9]+$/ && range[2] + 0 <= bits)))
    }'
}

# Prints the environment variable named $1 as a JSON string.
json_string() {
    awk -v name="$1" 'BEGIN {
        for (code = 1; code < 32; code++) escaped[sprintf("%c", code)] = sprintf("\\u%04x", code)
        escaped["\""] = "\\\""
        escaped["\\"] = "\\\\"
        text = ENVIRON[name]
        size = length(text)
        printf "\""
        for (i = 1; i <= size; i++) {
            character = substr(text, i, 1)
            printf "%s", (character in escaped) ? escaped[character] : character
        }
        printf "\""
    }'
}

# add_address KEY NAME VALUE
add_address() {
    case $(printf '%s' "$3" | tr 'A-Z' 'a-z') in
    '') ;;
    false | no | off | 0) keys="$keys, \"$1\": false" ;;
    http://?* | https://?*) keys="$keys, \"$1\": $(json_string "$2")" ;;
    *) fail "$2 must be false or an address that starts with https:// or http://." ;;
    esac
}

# add_to_plan KEY NAME VALUE MIN MAX
add_to_plan() {
    [ -n "$3" ] || return 0
    VALUE=$3 awk -v min="$4" -v max="$5" 'BEGIN {
        value = ENVIRON["VALUE"]
        exit !(value ~ /^(0|[1-9][0-9]*)([.][0-9]+)?$/ && value + 0 >= min && value + 0 <= max)
    }' || fail "$2 must be a number from $4 to $5, not \"$3\"."
    plan="$plan, \"$1\": $3"
}

check_number PORT "$PORT" 1 65535

REAL_IP_FROM=
proxies=${TRUSTED_PROXIES:-10.0.0.0/8 172.16.0.0/12 192.168.0.0/16}
if [ "$proxies" != none ]; then
    for range in $(printf '%s' "$proxies" | tr ',' ' '); do
        is_address_range "$range" ||
            fail "TRUSTED_PROXIES must list addresses or ranges such as 10.0.0.0/8, not \"$range\"."
        REAL_IP_FROM="${REAL_IP_FROM}set_real_ip_from $range; "
    done
fi

FRAME_OPTIONS=DENY
ancestors=
for origin in $(printf '%s' "${FRAME_ANCESTORS:-}" | tr ',' ' '); do
    case $origin in
    self | "'self'") origin="'self'" ;;
    none | "'none'") continue ;;
    *)
        printf '%s\n' "$origin" | grep -Eq '^https?://(\*\.)?[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*(:([0-9]{1,5}|\*))?/?$' ||
            fail "FRAME_ANCESTORS must list origins such as https://home.example.org, or self, not \"$origin\"."
        ;;
    esac
    ancestors="$ancestors ${origin%/}"
    # It cannot name origins, and nginx leaves out a header with no value.
    FRAME_OPTIONS=
done
ANCESTORS=${ancestors:-" 'none'"}

keys=
if [ -n "${NETWATCH_INTERVAL_MS:-}" ]; then
    check_number NETWATCH_INTERVAL_MS "$NETWATCH_INTERVAL_MS" 500 60000
    keys="$keys, \"intervalMs\": $NETWATCH_INTERVAL_MS"
fi
if [ -n "${NETWATCH_TIMEOUT_MS:-}" ]; then
    check_number NETWATCH_TIMEOUT_MS "$NETWATCH_TIMEOUT_MS" 100 10000
    keys="$keys, \"timeoutMs\": $NETWATCH_TIMEOUT_MS"
fi
case $(printf '%s' "${NETWATCH_DETECT_GATEWAY:-}" | tr 'A-Z' 'a-z') in
'') ;;
true | yes | on | 1) keys="$keys, \"detectGateway\": true" ;;
false | no | off | 0) keys="$keys, \"detectGateway\": false" ;;
*) fail "NETWATCH_DETECT_GATEWAY must be true or false, not \"$NETWATCH_DETECT_GATEWAY\"." ;;
esac
add_address nameCheckUrl NETWATCH_NAME_CHECK_URL "${NETWATCH_NAME_CHECK_URL:-}"
add_address addressUrl NETWATCH_ADDRESS_URL "${NETWATCH_ADDRESS_URL:-}"
case $(printf '%s %s' "${NETWATCH_LOAD_DOWNLOAD_URL:-}" "${NETWATCH_LOAD_UPLOAD_URL:-}" | tr 'A-Z' 'a-z') in
' ') ;;
false\ * | no\ * | off\ * | 0\ * | *\ false | *\ no | *\ off | *\ 0) keys="$keys, \"loadTest\": false" ;;
http://?*\ http://?* | http://?*\ https://?* | https://?*\ http://?* | https://?*\ https://?*)
    keys="$keys, \"loadTest\": { \"downloadUrl\": $(json_string NETWATCH_LOAD_DOWNLOAD_URL), \"uploadUrl\": $(json_string NETWATCH_LOAD_UPLOAD_URL) }"
    ;;
*) fail "NETWATCH_LOAD_DOWNLOAD_URL must be false, or it and NETWATCH_LOAD_UPLOAD_URL must both start with https:// or http://." ;;
esac
add_address ipv4Url NETWATCH_IPV4_URL "${NETWATCH_IPV4_URL:-}"
add_address ipv6Url NETWATCH_IPV6_URL "${NETWATCH_IPV6_URL:-}"
case $(printf '%s' "${NETWATCH_STUN_URL:-}" | tr 'A-Z' 'a-z') in
'') ;;
false | no | off | 0) keys="$keys, \"stunUrl\": false" ;;
stun:?*) keys="$keys, \"stunUrl\": $(json_string NETWATCH_STUN_URL)" ;;
*) fail "NETWATCH_STUN_URL must be false or start with stun:." ;;
esac
add_address providerUrl NETWATCH_PROVIDER_URL "${NETWATCH_PROVIDER_URL:-}"
plan=
add_to_plan downloadMbps NETWATCH_PLAN_DOWNLOAD_MBPS "${NETWATCH_PLAN_DOWNLOAD_MBPS:-}" 0.1 100000
add_to_plan uploadMbps NETWATCH_PLAN_UPLOAD_MBPS "${NETWATCH_PLAN_UPLOAD_MBPS:-}" 0.1 100000
add_to_plan testEveryMinutes NETWATCH_PLAN_TEST_EVERY_MINUTES "${NETWATCH_PLAN_TEST_EVERY_MINUTES:-}" 1 10080
add_to_plan monthlyCapMb NETWATCH_PLAN_MONTHLY_CAP_MB "${NETWATCH_PLAN_MONTHLY_CAP_MB:-}" 1 10000000
if [ -n "$plan" ]; then keys="$keys, \"plan\": { ${plan#, } }"; fi
add_address webhookUrl NETWATCH_WEBHOOK_URL "${NETWATCH_WEBHOOK_URL:-}"
add_address heartbeatUrl NETWATCH_HEARTBEAT_URL "${NETWATCH_HEARTBEAT_URL:-}"
add_address metricsUrl NETWATCH_METRICS_URL "${NETWATCH_METRICS_URL:-}"
case ${NETWATCH_WEBHOOK_FORMAT:-} in
'') ;;
json | text | discord | slack | telegram | gotify | teams) keys="$keys, \"webhookFormat\": \"$NETWATCH_WEBHOOK_FORMAT\"" ;;
*) fail "NETWATCH_WEBHOOK_FORMAT must be json, text, discord, slack, telegram, gotify or teams." ;;
esac
if [ -n "${NETWATCH_SITE:-}" ]; then
    keys="$keys, \"site\": $(json_string NETWATCH_SITE)"
fi
if [ -n "${NETWATCH_TARGETS:-}" ]; then
    keys="$keys, \"targets\": $(json_string NETWATCH_TARGETS)"
fi

{ mkdir -p "$RUN_DIR" && true >"$RUN_DIR/nginx.conf"; } ||
    fail "cannot write to $RUN_DIR. On a read-only root, mount a tmpfs at /tmp."

HERE=$(dirname "$0")
MOUNTED=$SITE_DIR/config.json
[ ! -d "$MOUNTED" ] || fail "$MOUNTED is a folder. Docker mounts one when the file on the host is missing."
[ -e "$MOUNTED" ] || MOUNTED=

# These two hold the outputs' addresses. Visitors get only CONFIG_FILE.
VARIABLES_FILE=$RUN_DIR/variables.json
OUTPUTS_FILE=$RUN_DIR/outputs.conf
CONFIG_FILE=$RUN_DIR/config.json
(umask 077 && printf '{ "version": 1%s }\n' "$keys" >"$VARIABLES_FILE" && true >"$OUTPUTS_FILE")
export OUTPUTS_FILE
awk -f "$HERE/config.awk" -f "$HERE/outputs.awk" ${MOUNTED:+"$MOUNTED"} "$VARIABLES_FILE" >"$CONFIG_FILE"
rm -f "$RUN_DIR/outputs.socket"

RESOLVERS=$(awk '$1 == "nameserver" && $2 !~ /%/ { printf " %s", $2 ~ /:/ ? "[" $2 "]" : $2 }' /etc/resolv.conf || true)
RESOLVERS=${RESOLVERS:-" 127.0.0.1"}
CERTIFICATES=${SSL_CERT_FILE:-/etc/ssl/certs/ca-certificates.crt}
case $CERTIFICATES in *[!A-Za-z0-9/._-]*) fail "SSL_CERT_FILE must be a plain path." ;; esac
# nginx reads this file only if an output needs it.
VERIFY=
if grep -q '"https:' "$OUTPUTS_FILE"; then VERIFY="proxy_ssl_verify on; proxy_ssl_trusted_certificate $CERTIFICATES;"; fi

LISTEN_IPV6=
if grep -qs . /proc/net/if_inet6; then LISTEN_IPV6="listen [::]:$PORT;"; fi

# nginx opens its log by name, which fails where standard output is a socket.
ACCESS_LOG=/dev/stdout
if [ -S /dev/stdout ]; then
    ACCESS_LOG=$RUN_DIR/access.pipe
    rm -f "$ACCESS_LOG"
    mkfifo "$ACCESS_LOG"
    cat "$ACCESS_LOG" &
    exec 3>"$ACCESS_LOG"
fi

export ACCESS_LOG ANCESTORS CONFIG_FILE FRAME_OPTIONS LISTEN_IPV6 PORT REAL_IP_FROM RESOLVERS RUN_DIR SITE_DIR VERIFY
envsubst '$ACCESS_LOG $ANCESTORS $CONFIG_FILE $FRAME_OPTIONS $LISTEN_IPV6 $OUTPUTS_FILE $PORT $REAL_IP_FROM $RESOLVERS $RUN_DIR $SITE_DIR $VERIFY' \
    <"$HERE/nginx.conf.template" >"$RUN_DIR/nginx.conf"

echo "netwatch: starting on port $PORT" >&2
exec nginx -e stderr -c "$RUN_DIR/nginx.conf"
