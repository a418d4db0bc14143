# shellcheck shell=bash
# Sourced by the other scripts. Each need_* function checks for a tool, and installs it only if it is missing.
# Built tools are kept outside the checkout, so that a fresh clone reuses them.

cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit

TOOLS=${XDG_CACHE_HOME:-$HOME/.cache}/ingot-blend
WASM=wasm32-unknown-unknown
TRUNK_VERSION=0.21.14
BINDGEN_VERSION=$(sed -n 's/^wasm-bindgen = { version = "=\([0-9.]*\)".*/\1/p' Cargo.toml)
RUST_VERSION=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
NODE_VERSION=20.19
export PATH=$TOOLS/bin:$PATH

say() { printf '\n==> %s\n' "$*" >&2; }
has() { command -v "$1" >/dev/null; }

fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

# at_least VERSION COMMAND: the command exists, and the first version number that it prints is not lower.
at_least() {
  local found
  found=$("$2" --version 2>/dev/null | grep -oE '[0-9]+(\.[0-9]+)+' | sed -n 1p) || return
  [ "$(printf '%s\n' "$1" "$found" | sort -V | sed -n 1p)" = "$1" ]
}

# A registry sometimes drops a connection.
retry() { "$@" || { sleep 5 && "$@"; } || { sleep 30 && "$@"; }; }

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

apt_install() {
  has apt-get || fail "install these with your package manager, then run this again: $*"
  say "Installing with apt-get, as root: $*"
  local apt=(as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  # One unreachable source fails the update, and need not fail the install.
  retry "${apt[@]}" update || true
  retry "${apt[@]}" install -y "$@" >/dev/null
}

# Behind a firewall, rustup may wait for ever.
try_rustup() {
  has rustup || return
  say "Trying: rustup $*"
  if has timeout; then timeout 120 rustup "$@"; else rustup "$@"; fi
}

has_wasm_target() {
  at_least "$RUST_VERSION" rustc && compgen -G "$(rustc --print target-libdir --target $WASM)/libstd-*.rlib" >/dev/null
}

need_rust() {
  at_least "$RUST_VERSION" rustc || try_rustup update stable || install_debian_rust
  at_least "$RUST_VERSION" rustc || fail "this needs Rust $RUST_VERSION or later: see https://rustup.rs"
}

need_wasm_target() {
  need_rust
  has_wasm_target && return
  try_rustup target add $WASM && has_wasm_target && return
  install_debian_rust
  has_wasm_target || build_wasm_library
}

# Debian's current compiler, for machines that rustup cannot serve. Links in $TOOLS/bin put it ahead of any other.
install_debian_rust() {
  has apt-get || fail "this needs Rust $RUST_VERSION or later with the $WASM target: see https://rustup.rs"
  say "rustup cannot supply Rust for WebAssembly here, so Debian's compiler will be used"
  apt_install rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web
  # The linker for WebAssembly must be of the compiler's own LLVM.
  apt_install "lld-$(/usr/bin/rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')"
  mkdir -p "$TOOLS/bin"
  ln -sf /usr/bin/{cargo,cargo-clippy,cargo-fmt,clippy-driver,rustc,rustdoc,rustfmt} "$TOOLS/bin"
  hash -r
}

# Debian has no WebAssembly library for that compiler, but it has the source.
build_wasm_library() {
  local crate libraries
  libraries=$(rustc --print target-libdir --target $WASM)
  say "Building Rust's standard library for WebAssembly, and copying it as root to $libraries"
  crate=$(mktemp -d)
  mkdir "$crate/src"
  touch "$crate/src/lib.rs"
  printf '[package]\nname = "empty"\nedition = "2021"\n[profile.release]\npanic = "abort"\n' >"$crate/Cargo.toml"
  (
    cd "$crate" || exit
    RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Cembed-bitcode=yes -Zforce-unstable-if-unmarked" \
      retry cargo build --quiet --release -Zbuild-std=std,panic_abort --target $WASM --target-dir target
  )
  rm "$crate/target/$WASM"/release/deps/libempty-*
  as_root mkdir -p "$libraries"
  as_root cp "$crate/target/$WASM"/release/deps/*.{rlib,rmeta} "$libraries"
  rm -r "$crate"
}

# Unoptimised, which is several times quicker to build, but for the crates that go through a whole module at each build.
cargo_install() {
  local crate profile=(--config profile.dev.debug=false --config profile.dev.debug-assertions=false)
  for crate in walrus wasmparser wasm-encoder wasm-bindgen-cli-support rustc-demangle; do
    profile+=(--config "profile.dev.package.$crate.opt-level=1")
  done
  say "Building $1 into $TOOLS/bin. This takes a few minutes, once"
  retry cargo install --quiet --force --root "$TOOLS" --debug "${profile[@]}" "$@"
  hash -r
}

need_node() {
  has npm || apt_install nodejs npm
  if ! at_least $NODE_VERSION node; then
    say "Installing Node.js 22 into $TOOLS, as this machine's is older than $NODE_VERSION"
    retry npm install --global --prefix "$TOOLS" node@22
    hash -r
  fi
  if [ ! node_modules/.package-lock.json -nt package-lock.json ]; then
    say "Installing the packages of package.json into node_modules"
    retry npm ci
  fi
}

need_page_tools() {
  has cc || apt_install build-essential
  need_wasm_target
  need_node
  [ "$(wasm-bindgen --version 2>/dev/null)" = "wasm-bindgen $BINDGEN_VERSION" ] ||
    cargo_install "wasm-bindgen-cli@$BINDGEN_VERSION" --bin wasm-bindgen
}

need_build_tools() {
  need_page_tools
  has xz || apt_install xz-utils
  at_least $TRUNK_VERSION trunk || cargo_install trunk@$TRUNK_VERSION --locked --no-default-features
  retry cargo fetch --quiet --locked
}

need_browsers() {
  [ -n "${CHROMIUM:-}" ] || has chromium || has chromium-browser || has google-chrome || apt_install chromium
  [ -n "${FIREFOX:-}" ] || has firefox-esr || has firefox || apt_install firefox-esr
  # Elsewhere the tests that need these are skipped.
  [ "$(uname)" = Linux ] || return 0
  { has WebKitWebDriver && has Xvfb; } || apt_install --no-install-recommends webkit2gtk-driver xvfb
  [ -n "${NGINX:-}" ] || has nginx || [ -x /usr/sbin/nginx ] || apt_install nginx-light
}

# need_python NAME PACKAGE...: puts an environment with those packages first on PATH.
need_python() {
  local environment=$TOOLS/python-$1
  shift
  if [ "$(cat "$environment/packages" 2>/dev/null)" != "$*" ]; then
    say "Installing into $environment: $*"
    python3 -c 'import ensurepip' 2>/dev/null || apt_install python3-venv
    python3 -m venv --clear "$environment"
    retry "$environment/bin/pip" install --quiet "$@"
    echo "$*" >"$environment/packages"
  fi
  PATH=$environment/bin:$PATH
}

need_peers() { need_python peers highspy==1.16.1 ortools==9.15.6755 pandas mypy ruff; }

need_linters() {
  { cargo clippy --version && cargo fmt --version; } >/dev/null 2>&1 ||
    try_rustup component add clippy rustfmt || fail "this needs clippy and rustfmt"
  has shellcheck || apt_install shellcheck
}
