#!/bin/sh
# notices.sh PART FEATURE collects the licences of the crates that are linked into the library or
# the command. Run by the Makefile.
set -eu
. packaging/platform.sh

part=$1
mkdir -p "$build/notices"
work=$(mktemp -d "$build/notices/work.XXXXXX")
trap 'rm -rf "$work"' EXIT

heading() {
    printf '\n%s\n' ================================================================================
    printf '%s\n' "$@"
}

"${CARGO:-cargo}" tree --quiet --locked --package simrng --no-default-features --features "$2" \
    ${triple:+--target "$triple"} --edges normal,no-proc-macro --prefix none --no-dedupe \
    --format '{p}|{l}|{r}' > "$work/crates"

{
    echo "The simrng $part contains code from these projects, under the licences that follow."
    heading "Rust's standard library" "Copyright (c) The Rust Project Contributors" \
        "Licence: MIT OR Apache-2.0, whose terms are in LICENSE-MIT and LICENSE-APACHE" \
        "https://github.com/rust-lang/rust"
    if [ "$system" = windows ]; then
        heading "The MinGW-w64 runtime" "https://www.mingw-w64.org"
        for file in /usr/share/doc/mingw-w64-common/copyright "${MINGW_PREFIX:-}"/share/licenses/crt/*; do
            [ ! -f "$file" ] || cat "$file"
        done
    fi
    if [ "$system" = linux ] && [ -n "$zig_target" ]; then
        heading "LLVM's libunwind" "Licence: Apache-2.0 WITH LLVM-exception" "https://llvm.org"
    fi

    grep -v '^simrng[ -]' "$work/crates" | sort -u | while IFS='|' read -r crate licence repository; do
        heading "$crate" "Licence: $licence" "$repository"
        name=${crate% v*} version=${crate##* v}
        for folder in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"$name-$version" \
            "vendor/$name-$version" "vendor/$name"; do
            [ -d "$folder" ] || continue
            for file in "$folder"/LICEN[CS]E* "$folder"/[Ll]icen[cs]e* "$folder"/COPY* "$folder"/NOTICE*; do
                [ -f "$file" ] || continue
                printf '\n--- %s\n\n' "${file##*/}"
                cat "$file"
            done
            break
        done
    done
} > "$work/notices"
mv -f "$work/notices" "$build/notices/$part.txt"
