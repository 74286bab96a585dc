#!/bin/sh
# Writes the service worker into the built site, under the list of its files. Trunk runs this after each build.
set -eu
template="$(cd "$(dirname "$0")" && pwd)/offline.js"
cd "${1:-$TRUNK_STAGING_DIR}"

digest() {
    if command -v sha256sum >/dev/null; then sha256sum "$1"; else shasum -a 256 "$1"; fi | cut -d ' ' -f 1
}

# Under `trunk serve` the page must always be the latest, so that worker keeps nothing.
if grep -q '__TRUNK_' index.html; then
    echo 'self.skipWaiting();' >offline.js
    exit
fi
rm -f offline.js
release=$(for file in *; do printf '["%s", "%s"], ' "$file" "$(digest "$file")"; done)
{ echo "const RELEASE = [$release];" && cat "$template"; } >offline.js
