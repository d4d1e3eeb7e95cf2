#!/usr/bin/env bash
# Builds one WebAssembly module and its script into target/modules/.
set -euo pipefail
. scripts/toolchain.sh

name=$1
case $name in
  plain)   kind=plain   profile=wasm  features=engine ;;
  formats) kind=plain   profile=wasm  features=engine,formats ;;
  threads) kind=threads profile=wasm  features=threads ;;
  page)    kind=plain   profile=wasm  features=page ;;
  quick)   kind=plain   profile=quick features=engine,formats,page ;;
esac

options=(--target "$TARGET" --profile "$profile" --no-default-features --features "$features")
if [ "$name" = page ]; then
  # The very build that Trunk makes, so that it is made once.
  for_page cargo build --bin page "${options[@]}"
  built=page
else
  # Less inlining than the default takes an eighth off the engine's download, and costs about 2% in time.
  for_wasm "$kind" cargo rustc --lib --crate-type cdylib "${options[@]}" -- -C llvm-args=-inline-threshold=100
  built=stipple
fi

[ "$name" = quick ] && names=--no-demangle || names=--remove-name-section
wasm-bindgen --target web "$names" --remove-producers-section --omit-default-module-path \
  --out-dir target/modules --out-name "$name" "target/$kind/$TARGET/$profile/$built.wasm"
