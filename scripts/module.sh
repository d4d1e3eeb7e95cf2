#!/usr/bin/env bash
# Builds one WebAssembly module and its script into target/modules/<profile>/. The profile is `wasm` or `quick`.
set -euo pipefail
. scripts/toolchain.sh

profile=$1 name=$2 kind=plain
case $name in
  plain)           features=engine ;;
  threads)         features=threads kind=threads ;;
  formats)         features=engine,formats ;;
  formats-threads) features=threads,formats kind=threads ;;
  page)            features=page ;;
esac
case $profile/$name in wasm/plain | wasm/threads) features+=,first-visit ;; esac

options=(--target "$TARGET" --profile "$profile" --no-default-features --features "$features")
library=(cargo rustc --lib --crate-type cdylib "${options[@]}")
built=stipple
case $profile/$name in
  # The very build that Trunk makes, so that it is made once.
  wasm/page) built=page && for_page cargo build --bin page "${options[@]}" ;;
  # Less inlining than the default takes an eighth off the engine's download, and costs about 2% in time.
  # Only the quick builds say where a panic is.
  wasm/*) for_wasm "$kind" "${library[@]}" -- -C llvm-args=-inline-threshold=100 -Z location-detail=none ;;
  quick/*) for_wasm "$kind" "${library[@]}" ;;
esac

[ "$profile" = quick ] && names=--no-demangle || names=--remove-name-section
wasm-bindgen --target web "$names" --remove-producers-section --omit-default-module-path \
  --out-dir "target/modules/$profile" --out-name "$name" "target/$kind/$TARGET/$profile/$built.wasm"
