#!/bin/sh
# Installs the parts that its arguments name: `library`, `command` or both. Run by the Makefile.
#
# The pkg-config and CMake files find everything from where they are, so a prefix can be moved.
set -eu
umask 022

# absolute PATH BASE. Not every shell expands the ~ in `make PREFIX=~/x`.
absolute() {
    # shellcheck disable=SC2088
    case $1 in
        '~' | '~/'*) path=$HOME${1#'~'} ;;
        /*) path=$1 ;;
        *) path=$2/$1 ;;
    esac
    realpath --canonicalize-missing --no-symlinks "$path"
}

prefix=$(absolute "${PREFIX:-/}" "$PWD")
libdir=$(absolute "${LIBDIR:-lib}" "$prefix")
command=${SIMRNG_COMMAND:-$BUILD/release/simrng}
stage=${DESTDIR:+$(absolute "$DESTDIR" "$PWD")}

# put MODE FILE PATH. An identical file is left alone, so that it causes no rebuilds.
put() {
    install -D -C -m "$1" "$2" "$stage$3"
}

# link TARGET PATH
link() {
    mkdir -p "$(dirname "$stage$2")"
    [ "$(readlink "$stage$2")" = "$1" ] || ln -sf "$1" "$stage$2"
}

# Quotes standard input for the right-hand side of sed's s|||.
for_sed() {
    sed 's/[\\&|]/\\&/g'
}

# The way from the libraries to the prefix: up, or absolute if they are not under it.
case $libdir/ in
    "${prefix%/}"/*)
        up=$(realpath --canonicalize-missing --no-symlinks --relative-to="$libdir" "$prefix")
        pc_prefix="\${libdir}/$up"
        cmake_prefix="\${_simrng_libdir}/$up"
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
        -e "s|@PC_PREFIX@|$pc_prefix|; s|@CMAKE_PREFIX@|$cmake_prefix|" "$@" > "$scratch"
    put 644 "$scratch" "$destination"
}

install_library() {
    find include -type f | while read -r file; do
        put 644 "$file" "$prefix/include/simrng/${file#include/}"
    done

    put 644 "$BUILD/clib/sealed/libsimrng.a" "$libdir/libsimrng.a"
    put 755 "$BUILD/clib/libsimrng.so" "$libdir/$SONAME"
    link "$SONAME" "$libdir/libsimrng.so"
    # A name for -l that no shared library has.
    link libsimrng.a "$libdir/libsimrng-static.a"
    # In a folder of their own, so that they hide a real librngstreams only from those who ask.
    link "../$SONAME" "$libdir/simrng/librngstreams.so"
    link ../libsimrng.a "$libdir/simrng/librngstreams.a"
    put 644 "$BUILD/clib/sealed/libsimrng-build.a" "$libdir/simrng/libsimrng-build.a"
    put 755 "$BUILD/clib/sealed/libsimrng-build.so.0" "$libdir/simrng/libsimrng-build.so.0"

    # An ELF file's fifth byte is 1 for 32 bits and 2 for 64.
    pointer_size=$((4 * $(od -An -tu1 -j4 -N1 "$BUILD/clib/libsimrng.so")))
    for template in packaging/pkgconfig/*.pc.in; do
        fill "$libdir/pkgconfig/$(basename "$template" .in)" packaging/pkgconfig/common.in "$template"
    done
    for template in packaging/cmake/*.in; do
        fill "$libdir/cmake/simrng/$(basename "$template" .in)" "$template"
    done
}

# completions SHELL PATH
completions() {
    "$command" completions "$1" > "$scratch"
    put 644 "$scratch" "$prefix/share/$2"
}

install_command() {
    put 755 "$command" "$prefix/bin/simrng"
    # The command writes them, and one built for another machine cannot be run.
    if [ -z "$TARGET" ]; then
        completions bash bash-completion/completions/simrng
        completions zsh zsh/site-functions/_simrng
        completions fish fish/vendor_completions.d/simrng.fish
    fi
}

scratch=$(mktemp)
trap 'rm -f "$scratch"' EXIT
for part; do
    "install_$part"
done
