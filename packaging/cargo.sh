#!/bin/sh
# Runs a cargo subcommand for TARGET, with a Rust compiler, standard library and linker that suit it:
#
#     TARGET=x86_64-pc-windows-gnu sh packaging/cargo.sh check
#
# With no subcommand it only prepares them, and fails if it cannot.
set -eu
. packaging/platform.sh

# cargo chooses its own number of jobs.
unset MAKEFLAGS MFLAGS
cargo=${CARGO:-cargo}
[ -n "$TARGET" ] || exec "$cargo" "$@"

has_std() {
    ls "$("$1" --print target-libdir --target "$triple")"/libstd-*.rlib > /dev/null 2>&1
}

source_of() {
    echo "$("$1" --print sysroot)/lib/rustlib/src/rust/library"
}

has_source() {
    [ -d "$(source_of "$1")" ]
}

# Sets RUSTC to the first compiler that passes a test. Debian's is tried too, since Debian packages
# standard libraries, and their source, for that compiler alone.
choose_rustc() {
    for candidate in "${RUSTC:-rustc}" /usr/bin/rustc; do
        if has "$candidate" && "$1" "$candidate"; then
            export RUSTC="$candidate"
            return 0
        fi
    done
    return 1
}

# build_std FOLDER. Cargo's own -Zbuild-std would compile it again for every profile.
build_std() (
    say "compiling Rust's standard library for $triple, which is not installed"
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    mkdir "$work/src" "$work/lib"
    : > "$work/src/lib.rs"
    printf '[package]\nname = "empty"\nedition = "2024"\n[workspace]\n' > "$work/Cargo.toml"
    export RUSTC_BOOTSTRAP=1
    # Link-time optimisation needs the bitcode.
    RUSTFLAGS=-Cembed-bitcode=yes "$cargo" build --quiet --release --target "$triple" \
        -Zbuild-std=std,panic_unwind --manifest-path "$work/Cargo.toml" --target-dir "$work/target"
    find "$work/target" -name '*.rlib' ! -name 'libempty*' -exec cp {} "$work/lib" \;
    if [ "$system" = windows ]; then
        for object in rsbegin rsend; do
            "$RUSTC" --target "$triple" --emit=obj -O -o "$work/lib/$object.o" \
                "$(source_of "$RUSTC")/rtstartup/$object.rs"
        done
    fi
    mkdir -p "$(dirname "$1")"
    mv "$work/lib" "$1"
)

if ! choose_rustc has_std; then
    choose_rustc has_source ||
        fail "Rust's standard library for $triple is missing. Run: rustup target add $triple"
    sysroot=${CARGO_TARGET_DIR:-target}/sysroot/$("$RUSTC" --version | cut -d ' ' -f 2)
    [ -d "$sysroot/lib/rustlib/$triple/lib" ] || build_std "$sysroot/lib/rustlib/$triple/lib"
    # In this form a flag may contain spaces.
    # shellcheck disable=SC2086
    CARGO_ENCODED_RUSTFLAGS=$(printf '%s\037' ${RUSTFLAGS:-})--sysroot=$(cd "$sysroot" && pwd)
    export CARGO_ENCODED_RUSTFLAGS="${CARGO_ENCODED_RUSTFLAGS#"$(printf '\037')"}"
fi

[ $# != 0 ] || exit 0
subcommand=$1
shift
if [ -n "$zig_target" ]; then
    has cargo-zigbuild ||
        fail "linking for $TARGET needs Zig. Run: pip install ziglang cargo-zigbuild"
    # Debian's compiler lacks the tool that strips Apple's files.
    [ "$system" = linux ] || export CARGO_PROFILE_RELEASE_STRIP=none
    exec cargo-zigbuild "$subcommand" --target "$TARGET" "$@"
fi

[ "$compiler" = cc ] || export "$linker_variable=$compiler"
exec "$cargo" "$subcommand" --target "$triple" "$@"
