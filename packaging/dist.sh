#!/bin/sh
# Makes an archive for each platform that this machine has the tools for, and says what it leaves
# out. The last line that it prints is the archive for this machine. Run by the Makefile.
set -eu
. packaging/platform.sh

OLDEST_GLIBC=2.17

archive() {
    $MAKE --no-print-directory "$@"
}

# for_windows PROCESSOR GOAL
for_windows() {
    if ! has "$1-w64-mingw32-gcc" || ! has zip; then
        say "there is no archive for $1 Windows, since it needs MinGW ($1-w64-mingw32-gcc) and zip"
    elif ! TARGET=$1-pc-windows-gnu sh packaging/cargo.sh; then
        say "so there is no archive for $1 Windows"
    else
        archive "$2" TARGET="$1-pc-windows-gnu"
    fi
}

# Either of these names one platform.
if [ -n "$TARGET${SIMRNG_COMMAND:-}" ] || [ "$system" != linux ]; then
    archive archive
    exit
fi

for_windows x86_64 archive
for_windows i686 archive-lib
# .ci/run installs Zig here.
if ! has cargo-zigbuild && [ -d "$build/python/bin" ]; then
    PATH=$(cd "$build/python/bin" && pwd):$PATH
fi
if has cargo-zigbuild; then
    archive archive TARGET="$processor-unknown-linux-gnu.$OLDEST_GLIBC"
else
    say "the Linux archive will need a glibc as new as this machine's ($(getconf GNU_LIBC_VERSION))." \
        "For one that loads on glibc $OLDEST_GLIBC, first run: pip install ziglang cargo-zigbuild"
    archive archive
fi
