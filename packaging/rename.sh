#!/bin/sh
# Makes the libraries that `simrng build` links, from the sealed one. Run by the Makefile.
#
# A program that `simrng build` switches keeps its own lcgrand, whose body becomes a call to ours.
# So here every name that does not start with simrng_ gets the prefix simrng_build_.
set -eu

sealed=$BUILD/clib/sealed
linker_variable=CARGO_TARGET_$(printf %s "$TARGET" | tr 'a-z.-' 'A-Z__')_LINKER
compiler=$(printenv "$linker_variable" || echo cc)

work=$(mktemp -d "$sealed/work.XXXXXX")
trap 'rm -rf "$work"' EXIT

"$("$compiler" -print-prog-name=nm)" -g --defined-only "$sealed/libsimrng.a" |
    awk 'NF == 3 && $3 !~ /^simrng_/ { print $3, "simrng_build_" $3 }' > "$work/names"
"$("$compiler" -print-prog-name=objcopy)" --redefine-syms="$work/names" \
    "$sealed/libsimrng.a" "$work/libsimrng-build.a"
"$compiler" -shared -Wl,-soname,libsimrng-build.so.0 -Wl,-Bsymbolic -o "$work/libsimrng-build.so.0" \
    -Wl,--whole-archive "$work/libsimrng-build.a" -Wl,--no-whole-archive -lpthread -ldl -lm
mv -f "$work"/libsimrng-build.* "$sealed"
