#!/bin/sh
# Installs the last commit in both documented ways, each from a clone with no node_modules.
# It needs the package registry, and starts no browser.
set -eu
repository=$(git rev-parse --show-toplevel)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
version=$(node -p 'require("./package.json").version')

expect_command() {
    [ "$("$1/bin/netwatch" --version)" = "$version" ]
    grep -q '<title>NetWatch' "$1/lib/node_modules/netwatch/dist/index.html"
    echo "$2 works."
}

git clone -q "$repository" "$scratch/clone"
cd "$scratch/clone"
npm pack --loglevel=error --pack-destination "$scratch"
cd "$scratch"
npm install --global --loglevel=error --prefix "$scratch/packed" "./netwatch-$version.tgz"
expect_command "$scratch/packed" "npm pack"

npm install --global --loglevel=error --prefix "$scratch/from-git" "git+file://$repository"
expect_command "$scratch/from-git" "An install from git"
