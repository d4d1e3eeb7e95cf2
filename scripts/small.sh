#!/bin/sh
# Runs the compiler, optimising for size. See `for_page` in toolchain.sh.
exec "$@" -C opt-level=z
