#!/bin/sh
# Runs the compiler, optimising for size and leaving out where each panic is. See `for_page` in toolchain.sh.
exec "$@" -C opt-level=z -Z location-detail=none
