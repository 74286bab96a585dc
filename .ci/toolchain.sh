# shellcheck shell=bash
# Finds or installs each tool that ./dev needs. Sourced by ./dev, from the repository's root.
# Tools live in the user's cache folder, so that a fresh clone does not build them again.

readonly WASM=wasm32-unknown-unknown
readonly TRUNK_VERSION=0.21.14
readonly BINARYEN_VERSION=132.0.0
readonly PEER_VERSION=0.3.5
readonly TOOLS="${XDG_CACHE_HOME:-$HOME/.cache}/cachescape"
export PATH="$TOOLS/bin:$TOOLS/node_modules/.bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"

# The folder holding the compiler for wasm32, when that is not the usual one.
wasm_compiler=

say() { printf '==> %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null; }

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

install_system() {
    if have apt-get; then
        say "Installing system-wide with apt-get: $*"
        as_root apt-get update -qq
        as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" >/dev/null
    else
        fail "install these with your package manager, then run this again: $*"
    fi
}

need_rust() {
    have cargo || install_system rustc-web cargo-web rust-web-clippy rustfmt-web
    have cc || install_system gcc libc6-dev
}

need_node() {
    have npm || install_system nodejs npm
}

has_wasm_std() {
    compgen -G "$("$1" --print target-libdir --target "$WASM" 2>/dev/null)/libstd-*.rlib" >/dev/null
}

# Where rustup cannot download the target, Debian's compiler builds it from its own sources.
build_wasm_std() {
    install_system rustc-web cargo-web rust-web-src rust-web-clippy lld-22
    local crate libdir
    libdir=$(/usr/bin/rustc --print target-libdir --target "$WASM")
    say "Building the standard library for $WASM, to install system-wide in $libdir"
    crate=$(mktemp -d)
    mkdir "$crate/src"
    touch "$crate/src/lib.rs"
    printf '[package]\nname = "empty"\nedition = "2021"\n[profile.release]\npanic = "abort"\n' >"$crate/Cargo.toml"
    (cd "$crate" && PATH="/usr/bin:$PATH" CARGO_TARGET_DIR=target RUSTC_BOOTSTRAP=1 \
        RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
        cargo build --quiet --release --target "$WASM" -Zbuild-std=std,panic_abort,test)
    rm "$crate/target/$WASM/release/deps/"*empty-*
    as_root mkdir -p "$libdir"
    as_root cp "$crate/target/$WASM/release/deps/"*.{rlib,rmeta} "$libdir"
    rm -r "$crate"
}

need_wasm_target() {
    need_rust
    has_wasm_std rustc && return
    if ! has_wasm_std /usr/bin/rustc; then
        have rustup && rustup target add "$WASM" && return
        have apt-get || fail "the $WASM target is missing: run 'rustup target add $WASM'"
        say "rustup could not add $WASM; using Debian's compiler for it"
        build_wasm_std
    fi
    wasm_compiler="$TOOLS/debian-rust"
    mkdir -p "$wasm_compiler"
    ln -sf /usr/bin/{cargo,rustc,cargo-clippy,clippy-driver} "$wasm_compiler"
    # rustc asks for its linker by this name, which Debian's compiler package does not provide.
    have lld-22 || install_system lld-22
    ln -sf "$(command -v lld-22)" "$wasm_compiler/rust-lld"
}

# Runs a command with the wasm32 compiler first on PATH. Two compilers cannot share a target folder.
with_wasm() {
    PATH="${wasm_compiler:+$wasm_compiler:}$PATH" CARGO_TARGET_DIR=target/web TRUNK_OFFLINE=true "$@"
}

# Unoptimised builds of these tools install several times sooner, and run fast enough.
install_crate() {
    say "Building $1 into $TOOLS (a few minutes, once)"
    CARGO_PROFILE_DEV_DEBUG=0 cargo install --quiet --debug --force --root "$TOOLS" "$@"
}

need_site_tools() {
    need_wasm_target
    # Trunk runs offline so that it takes its tools from PATH, and cargo under it then does too.
    with_wasm cargo fetch --quiet --locked
    local bindgen
    bindgen=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
    have trunk || install_crate trunk --version "$TRUNK_VERSION" --locked --no-default-features
    [ "$(wasm-bindgen --version 2>/dev/null)" = "wasm-bindgen $bindgen" ] ||
        install_crate wasm-bindgen-cli --version "$bindgen" --bin wasm-bindgen
    if [ ! -x "$TOOLS/node_modules/.bin/wasm-opt" ]; then
        need_node
        say "Installing wasm-opt into $TOOLS"
        npm install --silent --prefix "$TOOLS" "binaryen@$BINARYEN_VERSION"
    fi
}

need_node_modules() {
    need_node
    [ tests/browser/node_modules/.package-lock.json -nt tests/browser/package-lock.json ] ||
        npm ci --silent --prefix tests/browser
}

find_chromium() {
    command -v chromium || command -v chromium-browser || command -v google-chrome ||
        command -v "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
}

need_browser() {
    need_node_modules
    [ -n "${CHROMIUM:-}" ] || find_chromium >/dev/null || install_system chromium fonts-inter
    CHROMIUM=${CHROMIUM:-$(find_chromium)}
    export CHROMIUM
}

find_firefox() {
    command -v firefox || command -v firefox-esr || command -v /Applications/Firefox.app/Contents/MacOS/firefox
}

need_firefox() {
    [ -n "${FIREFOX:-}" ] || find_firefox >/dev/null || install_system firefox-esr
    FIREFOX=${FIREFOX:-$(find_firefox)}
    export FIREFOX
}

# libCacheSim, which the benchmarks race against.
need_peer() {
    export PEER_PYTHON="$TOOLS/peer/bin/python"
    "$PEER_PYTHON" -c 'import libcachesim' 2>/dev/null && return
    python3 -c 'import ensurepip' 2>/dev/null || install_system python3-venv
    say "Installing libCacheSim into $TOOLS"
    python3 -m venv "$TOOLS/peer"
    "$PEER_PYTHON" -m pip install --quiet "libcachesim==$PEER_VERSION"
}
