#!/bin/sh
# Makes the static library that is installed from the one that cargo builds. Run by the Makefile.
#
# Cargo's has hundreds of objects whose global names, from Rust's runtime and libm, clash with other
# libraries'. Ours is one object with only the code in use and only the shared library's exports.
# Being one object, it is linked whole or not at all, so it cannot be mixed with a program's own
# generator, and the exit report always comes with it.
set -eu

raw=$BUILD/clib/libsimrng.a
sealed=$BUILD/clib/sealed/libsimrng.a

# The target's binutils are found through its C compiler: the one that cargo links with.
linker_variable=CARGO_TARGET_$(printf %s "$TARGET" | tr 'a-z.-' 'A-Z__')_LINKER
compiler=$(printenv "$linker_variable" || echo cc)
tool() {
    name=$1
    shift
    "$("$compiler" -print-prog-name="$name")" "$@"
}

mkdir -p "$BUILD/clib/sealed"
work=$(mktemp -d "$BUILD/clib/sealed/work.XXXXXX")
trap 'rm -rf "$work"' EXIT

# Only the static library has this name, so asking for it links that library and no other. It is
# worded for the error that a program gets if it has simrng-replace's Cflags and not its Libs.
anchor=simrng_static_library_is_linked

tool nm -D --defined-only "$BUILD/clib/libsimrng.so" | awk '$2 == "T" { print $3 }' > "$work/exports"
grep -qx lcgrand "$work/exports"
# shellcheck disable=SC2046 # Each name is one word.
tool ld -r --gc-sections --force-group-allocation --strip-debug \
    $(sed 's/^/--undefined=/' "$work/exports") --defsym=$anchor=simrng_backend \
    "$raw" -o "$work/simrng.o"
echo $anchor >> "$work/exports"
# Rust's bitcode would stop an older LLVM's linker plug-in.
tool objcopy --keep-global-symbols="$work/exports" --strip-unneeded \
    --remove-section=.llvmbc --remove-section=.llvmcmd "$work/simrng.o"
tool ar crsD "$work/libsimrng.a" "$work/simrng.o"
mv -f "$work/libsimrng.a" "$sealed"
