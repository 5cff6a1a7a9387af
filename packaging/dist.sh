#!/bin/sh
# Packs an installed prefix, with the manual and examples, as a tarball. Run by the Makefile.
set -eu
umask 022

name=simrng-$VERSION-${TARGET:-$(uname -m)-linux}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

PREFIX=$work/$name LIBDIR=lib DESTDIR='' sh packaging/install.sh library command
cp -R README.md LICENSE-APACHE LICENSE-MIT docs examples "$work/$name"

tar -C "$work" --sort=name --owner=0 --group=0 --numeric-owner -czf "$work/$name.tar.gz" "$name"
mkdir -p "$BUILD/dist"
mv -f "$work/$name.tar.gz" "$BUILD/dist"
echo "$BUILD/dist/$name.tar.gz"
