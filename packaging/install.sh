#!/bin/sh
# Installs the parts that its arguments name: `library`, `command` or both. Run by the Makefile.
#
# The pkg-config and CMake files find everything from where they are, so a prefix can be moved.
set -eu
umask 022
. packaging/platform.sh
. packaging/places.sh

command=${SIMRNG_COMMAND:-$build/release/$executable}
sealed=$build/clib/sealed
documents=$prefix/share/doc/simrng

# Notes a path for `make uninstall`.
record() {
    printf '%s\n' "${1#"$prefix"/}" >> "$work/installed"
}

# Makes a folder. It is noted if it is new or bears our name, and is neither the prefix nor above it.
folder() {
    [ -d "$stage$1" ] || folder "$(dirname "$1")"
    case $prefix/ in
        "${1%/}"/*) ;;
        *) case /${1#"$prefix"/}/ in
            */simrng/*) record "$1/" ;;
            *) [ -d "$stage$1" ] || record "$1/" ;;
        esac ;;
    esac
    mkdir -p "$stage$1"
}

# put MODE FILE PATH. An identical file is left alone, so that it causes no rebuilds.
put() {
    folder "${3%/*}"
    install -C -m "$1" "$2" "$stage$3"
    record "$3"
}

# link TARGET PATH
link() {
    folder "${2%/*}"
    [ "$(readlink "$stage$2")" = "$1" ] || ln -sf "$1" "$stage$2"
    record "$2"
}

# Quotes standard input for the right-hand side of sed's s|||.
for_sed() {
    sed 's/[\\&|]/\\&/g'
}

# The way from the libraries to the prefix: up, or absolute if they are not under it.
case $libdir/ in
    "$prefix"/*)
        up=$(printf '%s\n' "${libdir#"$prefix"}" | sed 's|/[^/]*|/..|g')
        pc_prefix="\${libdir}$up"
        cmake_prefix="\${_simrng_libdir}$up"
        ;;
    *)
        pc_prefix=$(printf '%s\n' "$prefix" | sed 's/[^[:alnum:]/._-]/\\&/g' | for_sed)
        cmake_prefix=$(printf '%s\n' "$prefix" | sed 's/[\\"$]/\\&/g' | for_sed)
        ;;
esac

# fill PATH TEMPLATE...
fill() {
    destination=$1
    shift
    sed -e "s|@VERSION@|$VERSION|; s|@SONAME@|$SONAME|; s|@POINTER_SIZE@|$pointer_size|" \
        -e "s|@SYSTEM@|$system|; s|@_@|$underscore|g" \
        -e "s|@PC_PREFIX@|$pc_prefix|; s|@CMAKE_PREFIX@|$cmake_prefix|" "$@" > "$work/filled"
    put 644 "$work/filled" "$destination"
}

# The librngstreams names are in a folder of their own, so that they hide a real librngstreams
# only from those who ask. libsimrng-static is a name for -l that no shared library has.
libraries_for_linux() {
    put 755 "$build/clib/libsimrng.so" "$libdir/$SONAME"
    link "$SONAME" "$libdir/libsimrng.so"
    link libsimrng.a "$libdir/libsimrng-static.a"
    link "../$SONAME" "$libdir/simrng/librngstreams.so"
    link ../libsimrng.a "$libdir/simrng/librngstreams.a"
    put 644 "$sealed/export.flags" "$libdir/simrng/export.flags"
    put 755 "$sealed/libsimrng-build.so.0" "$libdir/simrng/libsimrng-build.so.0"
    # An ELF file's fifth byte is 1 for 32 bits and 2 for 64.
    pointer_size=$((4 * $(od -An -tu1 -j4 -N1 "$build/clib/libsimrng.so")))
}

libraries_for_macos() {
    put 755 "$build/clib/libsimrng.dylib" "$libdir/libsimrng.dylib"
    link libsimrng.a "$libdir/libsimrng-static.a"
    link ../libsimrng.dylib "$libdir/simrng/librngstreams.dylib"
    link ../libsimrng.a "$libdir/simrng/librngstreams.a"
    put 755 "$sealed/libsimrng-build.dylib" "$libdir/simrng/libsimrng-build.dylib"
    pointer_size=8
}

libraries_for_windows() {
    put 755 "$build/clib/simrng.dll" "$prefix/bin/simrng.dll"
    put 644 "$build/clib/libsimrng.dll.a" "$libdir/libsimrng.dll.a"
    put 644 "$build/clib/libsimrng.dll.a" "$libdir/simrng/librngstreams.a"
    put 644 "$sealed/simrng.lib" "$libdir/simrng.lib"
    pointer_size=$([ "$processor" = i686 ] && echo 4 || echo 8)
}

install_library() {
    find include -type f | while read -r file; do
        put 644 "$file" "$prefix/include/simrng/${file#include/}"
    done

    put 644 "$sealed/libsimrng.a" "$libdir/libsimrng.a"
    put 644 "$sealed/libsimrng-build.a" "$libdir/simrng/libsimrng-build.a"
    "libraries_for_$system"
    # `simrng build` reads this to find them.
    printf '%s\n' "${libdir#"$prefix"/}" > "$work/libdir"
    put 644 "$work/libdir" "$prefix/share/simrng/libdir"

    for template in packaging/pkgconfig/*.pc.in; do
        fill "$libdir/pkgconfig/$(basename "$template" .in)" \
            packaging/pkgconfig/common.in "packaging/pkgconfig/$system.in" "$template"
    done
    for template in packaging/cmake/*.in; do
        fill "$libdir/cmake/simrng/$(basename "$template" .in)" "$template"
    done
    put 644 packaging/cmake/simrngTargets.cmake "$libdir/cmake/simrng/simrngTargets.cmake"
}

# completions SHELL PATH
completions() {
    "$command" completions "$1" > "$work/completions"
    put 644 "$work/completions" "$prefix/share/$2"
}

install_command() {
    put 755 "$command" "$prefix/bin/$executable"
    [ "$system" != windows ] || return 0
    if [ -n "$TARGET" ] && ! "$command" --version > /dev/null 2>&1; then
        say "the man pages and completions are left out: the command writes them, and it cannot run on this machine"
        return 0
    fi
    completions bash bash-completion/completions/simrng
    completions zsh zsh/site-functions/_simrng
    completions fish fish/vendor_completions.d/simrng.fish
    mkdir "$work/man"
    "$command" man-pages "$work/man"
    for page in "$work"/man/*; do
        put 644 "$page" "$prefix/share/man/man1/${page##*/}"
    done
}

# The manifest is written after a failure too, so that a part of an install can be removed.
finish() {
    if [ -d "${manifest%/*}" ] && [ -s "$work/installed" ]; then
        [ ! -f "$manifest" ] || cat "$manifest" >> "$work/installed"
        LC_ALL=C sort -u "$work/installed" > "$work/manifest"
        install -C -m 644 "$work/manifest" "$manifest"
    fi
    rm -rf "$work"
}

work=$(mktemp -d)
trap finish EXIT
mkdir -p "$stage$prefix/"
folder "$prefix/share/simrng"
for licence in LICENSE-APACHE LICENSE-MIT; do
    put 644 "$licence" "$documents/$licence"
done
for part; do
    "install_$part"
    put 644 "$build/notices/$part.txt" "$documents/NOTICES-$part.txt"
done
