#!/bin/sh
# Runs the container's entrypoint on this machine's nginx, in the foreground.
set -eu
PATH=$PATH:/usr/sbin

for program in nginx envsubst; do
    command -v $program >/dev/null ||
        { echo "$program is missing. On Debian, install nginx-light and gettext-base." >&2 && exit 1; }
done

# A copy, because nginx started as root reads files as nobody.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -R dist "$work/site"
chmod -R a+rX "$work"

sh deploy/entrypoint.sh "$work/site" "$work/run" &
server=$!
trap 'kill $server 2>/dev/null; wait $server' INT TERM
wait $server
