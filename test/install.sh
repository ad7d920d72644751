#!/bin/sh
# Installs the last commit in each documented way, each from a clone with no node_modules.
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

# Yarn 1 without Corepack, in a clone as Git makes it on Windows.
git clone -q -c core.autocrlf=true "$repository" "$scratch/windows"
npm install --global --loglevel=error --prefix "$scratch/yarn" yarn@1.22.22
PATH=$scratch/yarn/bin:$PATH
cd "$scratch/windows"
if git ls-files --eol | grep w/crlf; then exit 1; fi
yarn install --immutable
yarn build >/dev/null
for script in dev preview start; do
    node "$repository/test/expect-page.js" yarn $script --port 0
done
echo "Yarn 1 works."
