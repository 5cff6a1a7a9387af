# shellcheck shell=sh disable=SC2034
# Where things are installed, from PREFIX, LIBDIR and DESTDIR. It needs no GNU tools, for macOS.

# absolute PATH BASE makes a path that has no ".", ".." or doubled slash. It follows no links.
absolute() {
    # Not every shell expands the ~ in `make PREFIX=~/x`.
    # shellcheck disable=SC2088
    case $1 in
        '~' | '~/'*) path=$HOME${1#'~'} ;;
        /*) path=$1 ;;
        [A-Za-z]:[/\\]*) path=$(cygpath "$1") ;;
        *) path=$2/$1 ;;
    esac
    printf '%s\n' "$path" | awk -F/ '{
        for (i = 1; i <= NF; i++)
            if ($i == "..") sub("/[^/]*$", "", path)
            else if ($i != "" && $i != ".") path = path "/" $i
        print path == "" ? "/" : path
    }'
}

# The root is the empty prefix, so that "$prefix/bin" is always right.
prefix=$(absolute "${PREFIX:-/}" "$PWD")
prefix=${prefix%/}
libdir=$(absolute "${LIBDIR:-lib}" "$prefix")
stage=${DESTDIR:+$(absolute "$DESTDIR" "$PWD")}

# Every file and folder that an install has made, one a line. A folder ends in a slash. A path is
# relative to the prefix if it is under it, so that the prefix can be moved.
manifest=$stage$prefix/share/simrng/installed
