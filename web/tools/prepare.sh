# shellcheck shell=bash
# Installs what the scripts in the folder web all need. They source this file there.

wasm=wasm32-unknown-unknown

apt_install() {
    local as_root=()
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

# Runs a command of cargo on this crate, for WebAssembly.
wasm_cargo() {
    local arguments=("$1" --locked --package gramlens-web --target "$wasm")
    if [ -d "$(rustc --print target-libdir --target "$wasm")" ] || rustup target add "$wasm"; then
        cargo "${arguments[@]}" "${@:2}"
        return
    fi
    # Where rustup cannot fetch the target's standard library, Debian's Rust builds it from its source.
    local packages=(rustc-web cargo-web rust-web-src rust-web-clippy rust-web-llvm lld-22)
    dpkg-query --status "${packages[@]}" >/dev/null 2>&1 || apt_install "${packages[@]}"
    PATH="/usr/bin:$PATH" RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 \
        /usr/bin/cargo "${arguments[@]}" -Zbuild-std=std,panic_abort "${@:2}"
}

# Runs tools/NAME.ts.
run_tool() {
    local script="node_modules/.cache/$1.mjs"
    npx esbuild "tools/$1.ts" --bundle --platform=node --format=esm --packages=external \
        --log-level=warning --outfile="$script"
    node "$script" "${@:2}"
}

command -v npm >/dev/null || apt_install nodejs npm
[ node_modules/.package-lock.json -nt package-lock.json ] || npm ci --ignore-scripts

# shellcheck disable=SC2034 # The scripts that source this file use it.
target_dir=$(cargo metadata --no-deps --format-version 1 | node -p 'JSON.parse(fs.readFileSync(0)).target_directory')
