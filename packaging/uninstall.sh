#!/bin/sh
# Removes what was installed in PREFIX, and nothing else. Run by the Makefile.
set -eu
. packaging/platform.sh
. packaging/places.sh

if [ ! -f "$manifest" ]; then
    if [ -e "$stage$prefix/include/simrng/simrng.h" ]; then
        fail "$manifest is missing, so it is not known which files are simrng's." \
            "Run 'make install' with the same PREFIX, which writes it, and then 'make uninstall'."
    fi
    say "nothing is installed in $stage$prefix. If you installed elsewhere, give the same PREFIX again."
    exit 0
fi

# The list is removed after the files, so that a failure can be tried again. In reverse order, each
# folder follows what it held.
paths=$(LC_ALL=C sort -r "$manifest")
each() {
    printf '%s\n' "$paths" | while IFS= read -r path; do
        case $path in
            /*) "$1" "$stage$path" ;;
            *) "$1" "$stage$prefix/$path" ;;
        esac
    done
}

remove_file() {
    case $1 in
        */) ;;
        *) rm -f "$1" ;;
    esac
}

# A folder stays if something else has been put in it.
remove_folder() {
    case $1 in
        */) rmdir "$1" 2> /dev/null || true ;;
    esac
}

each remove_file
rm "$manifest"
each remove_folder
say "removed from $stage$prefix"
