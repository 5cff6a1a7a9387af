# shellcheck shell=sh disable=SC2034
# What the other scripts here need to know about the platform that is being built for.
#
# TARGET is empty for this machine, or else a Rust target triple. A Linux triple may end in the
# oldest glibc that it must load on, as in x86_64-unknown-linux-gnu.2.17.

TARGET=${TARGET:-}
triple=${TARGET%%.*}
processor=${triple%%-*}
processor=${processor:-$(uname -m)}
build=${CARGO_TARGET_DIR:-target}${triple:+/$triple}

case ${triple:-$(uname -s)} in
    *-windows-* | MINGW* | MSYS*)
        system=windows executable=simrng.exe
        cross_compiler=$processor-w64-mingw32-gcc
        ;;
    *-apple-* | Darwin)
        system=macos executable=simrng
        cross_compiler=
        ;;
    *)
        system=linux executable=simrng
        cross_compiler=$processor-linux-gnu-gcc
        ;;
esac

# What the system puts before every C name.
case $system-$processor in
    macos-* | windows-i686) underscore=_ ;;
    *) underscore= ;;
esac

has() {
    command -v "$1" > /dev/null
}

say() {
    printf 'simrng: %s\n' "$*" >&2
}

fail() {
    say "$@"
    exit 1
}

# The target's C compiler is the one that cargo links with.
linker_variable=CARGO_TARGET_$(printf %s "$triple" | tr 'a-z-' 'A-Z_')_LINKER
if ! compiler=$(printenv "$linker_variable"); then
    compiler=cc
    if [ -n "$triple" ] && has "$cross_compiler"; then
        compiler=$cross_compiler
    fi
fi

# Zig can link for an old glibc, and for macOS without Apple's tools.
zig_target=
if [ "$TARGET" != "$triple" ]; then
    zig_target=$processor-${TARGET#*-unknown-}
elif [ "$system" = macos ] && [ "$(uname -s)" != Darwin ]; then
    zig_target=$processor-macos
fi

target_cc() {
    if [ -n "$zig_target" ]; then
        cargo-zigbuild zig cc -- -target "$zig_target" "$@"
    else
        "$compiler" "$@"
    fi
}

# binutil NAME ARGUMENT... runs the target's ld, nm, objcopy or ar.
binutil() {
    binutil=$("$compiler" -print-prog-name="$1")
    shift
    "$binutil" "$@"
}
