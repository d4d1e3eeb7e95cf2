#!/usr/bin/env bash
# Installs whatever is missing. `setup.sh` is enough to build; `setup.sh test` adds the browsers.
set -euo pipefail
. scripts/toolchain.sh

# Installs Debian packages if run as root, and otherwise says how to.
debian() {
  local command="apt-get update && apt-get install -y --no-install-recommends $*"
  if ! has apt-get; then
    echo "Stipple needs what Debian calls: $*. Install the same here, and run this again." >&2
    exit 1
  elif [ "$(id -u)" != 0 ]; then
    printf 'Some tools are missing. Run this, and then try again:\n  sudo sh -c "%s"\n' "$command" >&2
    exit 1
  fi
  DEBIAN_FRONTEND=noninteractive sh -c "$command"
}

has cc || debian build-essential
has node && has npm || debian nodejs npm
if [ "$(node -p 'parseInt(process.versions.node)')" -lt 20 ]; then
  echo "Stipple needs Node.js 20 or later, and this is $(node --version). See https://nodejs.org." >&2
  exit 1
fi

has_rust() { has_library_source rustc && cargo clippy --version >/dev/null 2>&1 && has rustfmt; }
offers_debian_rust() { [ "$(id -u)" = 0 ] && has apt-get && apt-get update && apt-cache show rust-web-src lld-22 >/dev/null; }
if ! has_rust; then
  # Debian's compiler is the tested one, so it comes first where it can be installed unasked.
  if offers_debian_rust || ! { has rustup && rustup component add rust-src clippy rustfmt; }; then
    debian rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22
  fi
  . scripts/toolchain.sh
fi

# Unoptimised, the tools build in a third of the time and are quick enough.
if [ ! -x "$TOOLS/trunk-$TRUNK_VERSION/bin/trunk" ]; then
  CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
    cargo install --locked --root "$TOOLS/trunk-$TRUNK_VERSION" --version "$TRUNK_VERSION" trunk
fi
if [ ! -x "$TOOLS/wasm-bindgen-$BINDGEN_VERSION/bin/wasm-bindgen" ]; then
  cargo install --debug --root "$TOOLS/wasm-bindgen-$BINDGEN_VERSION" --version "$BINDGEN_VERSION" \
    --bin wasm-bindgen wasm-bindgen-cli
fi

cargo fetch --quiet --locked
[ node_modules/.package-lock.json -nt package-lock.json ] || npm ci

if [ "${1:-}" = test ]; then
  has "${CHROMIUM:-chromium}" || has chromium-browser || has google-chrome || debian chromium
  has "${FIREFOX:-firefox}" || has firefox-esr || debian firefox-esr
fi
