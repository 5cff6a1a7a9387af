#!/bin/sh
# Packs the parts that its arguments name, with the manual and the examples, and prints the
# archive's path. Run by the Makefile.
set -eu
umask 022
. packaging/platform.sh

case $TARGET in
    *-linux-gnu | *-linux-musl) name=simrng-$VERSION-$TARGET ;;
    *) name=simrng-$VERSION-$processor-$system ;;
esac
folder=${CARGO_TARGET_DIR:-target}/dist
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

PREFIX=$work/$name LIBDIR=lib DESTDIR='' sh packaging/install.sh "$@"
cp -R README.md LICENSE-APACHE LICENSE-MIT docs examples "$work/$name"

if [ "$system" = windows ]; then
    has zip || fail "an archive for Windows needs the program zip"
    archive=$name.zip
    (cd "$work" && zip -q -r -X "$archive" "$name")
else
    archive=$name.tar.gz
    case $(tar --version) in
        *GNU*) tar -C "$work" --sort=name --owner=0 --group=0 --numeric-owner -czf "$work/$archive" "$name" ;;
        *) tar -C "$work" --uid 0 --gid 0 -czf "$work/$archive" "$name" ;;
    esac
fi
mkdir -p "$folder"
mv -f "$work/$archive" "$folder"
echo "$folder/$archive"
