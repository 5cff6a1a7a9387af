#!/bin/sh
# Makes the libraries that are installed from the ones that cargo builds. Run by the Makefile.
#
# All of simrng's code is one object. So it is linked whole or not at all, it cannot be mixed with
# a program's own generator, and the exit report always comes with it.
#
# `simrng build` has libraries of its own. A program that it switches keeps its own lcgrand, whose
# body becomes a call to ours. So in those every classic name gets the prefix simrng_build_.
set -eu
. packaging/platform.sh

raw=$build/clib/libsimrng.a
sealed=$build/clib/sealed
anchor=simrng_static_library_is_linked

mkdir -p "$sealed"
work=$(mktemp -d "$sealed/work.XXXXXX")
trap 'rm -rf "$work"' EXIT
out=$work/out
mkdir "$out"

# The exports are read from the source, since no one tool lists them for every system.
find src/ffi -name '*.rs' -exec sed -n '/no_mangle/,/fn /s/.*fn \([A-Za-z0-9_]*\).*/\1/p' {} + |
    sort > "$work/exports"
grep -qx lcgrand "$work/exports"

grep -v '^simrng_' "$work/exports" | sed "s/.*/$underscore& ${underscore}simrng_build_&/" > "$work/build-names"

# Rust's bitcode would stop an older LLVM's linker plug-in.
without_bitcode="--remove-section=.llvmbc --remove-section=.llvmcmd"

# gfortran's runtime calls all of these if a program has pthread_key_create, which we bring. It refers
# to them only weakly, so a program that is linked with -static would lack some, and crash at exit.
thread_functions=$(printf 'pthread_%s ' cond_broadcast cond_destroy cond_init cond_wait create getspecific \
    join key_delete mutex_destroy mutex_init mutex_lock mutex_trylock mutex_unlock once self setspecific)

# shellcheck disable=SC2046,SC2086 # Each name and each option is one word.
seal_for_linux() {
    ln -sf libsimrng.so "$build/clib/$SONAME"

    # Cargo's archive has hundreds of objects whose global names, from Rust's runtime and libm,
    # clash with other libraries'. Ours has only the code in use, and only our exports.
    { cat "$work/exports"; echo $anchor; } > "$work/globals"
    binutil ld -r --gc-sections --force-group-allocation --strip-debug \
        $(sed 's/^/--undefined=/' "$work/globals") $(printf -- '--undefined=%s ' $thread_functions) \
        "$raw" -o "$work/simrng.o"
    binutil objcopy --keep-global-symbols="$work/globals" $(printf -- '--keep-symbol=%s ' $thread_functions) \
        --strip-unneeded $without_bitcode "$work/simrng.o"

    # Old models have functions of their own with these names, so glibc's other names are used.
    if [ -n "$zig_target" ] || "$compiler" -dumpmachine | grep -qv musl; then
        binutil objcopy $(printf -- '--redefine-sym=%s ' read=__read write=__write close=__close) "$work/simrng.o"
    fi

    binutil objcopy --redefine-syms="$work/build-names" "$work/simrng.o" "$work/simrng-build.o"
    binutil ar crsD "$out/libsimrng-build.a" "$work/simrng-build.o"
    target_cc -shared -Wl,-soname,libsimrng-build.so.0 -Wl,-Bsymbolic "$work/simrng-build.o" \
        -lpthread -ldl -lm ${zig_target:+-lunwind} -o "$out/libsimrng-build.so.0"

    sed -n 's/\(.*\)_$/& simrng_fortran_\1/p' "$work/exports" > "$work/fortran-names"
    binutil objcopy --redefine-syms="$work/fortran-names" "$work/simrng.o"
    "$compiler" -O2 -fPIC -Wall -Wextra -Werror -c packaging/fortran.c -o "$work/simrng-fortran.o"
    binutil ar crsD "$out/libsimrng.a" "$work/simrng.o" "$work/simrng-fortran.o"

    # These make a program export its copy of simrng to its plug-ins. A linker from before 2020
    # refuses them, so a build for an old glibc, which may meet such a linker, goes without.
    echo > "$out/export.flags"
    if [ -z "$zig_target" ] && binutil ld --help | grep -q export-dynamic-symbol; then
        sed 's/\(.*\)_$/simrng_fortran_\1/; s/^/--export-dynamic-symbol=/' "$work/exports" > "$out/export.flags"
    fi
}

# MinGW's linker cannot join Rust's objects into one, so the archive keeps its members.
seal_for_windows() {
    cp "$raw" "$out/libsimrng.a"
    cp "$raw" "$out/libsimrng-build.a"
    for member in $(binutil ar t "$raw" | grep '\.rcgu\.o$'); do
        binutil ar p "$raw" "$member" > "$work/$member"
        # shellcheck disable=SC2086
        binutil objcopy --strip-debug $without_bitcode "$work/$member"
    done
    binutil ar rsD "$out/libsimrng.a" "$work"/*.rcgu.o
    binutil objcopy --redefine-syms="$work/build-names" "$work"/simrng[.-]*.rcgu.o
    binutil ar rsD "$out/libsimrng-build.a" "$work"/*.rcgu.o

    # Visual Studio's form of import library. Rust comes with the linker that writes it.
    { printf 'LIBRARY simrng.dll\nEXPORTS\n'; cat "$work/exports"; } > "$work/simrng.def"
    machine=$([ "$processor" = i686 ] && echo x86 || echo x64)
    rust_tool rust-lld lld -flavor link -def:"$work/simrng.def" -machine:"$machine" -out:"$out/simrng.lib"
}

seal_for_macos() {
    cp "$raw" "$out/libsimrng.a"
    rust_tool rust-objcopy llvm-objcopy --redefine-syms="$work/build-names" "$raw" "$out/libsimrng-build.a"
    target_cc -shared -Wl,-install_name,@rpath/libsimrng-build.dylib -Wl,-u,_$anchor \
        "$out/libsimrng-build.a" -o "$out/libsimrng-build.dylib"
}

# rust_tool NAME SUBSTITUTE ARGUMENT... runs a tool that comes with Rust, or else LLVM's own.
rust_tool() {
    tool=$(rustc --print target-libdir)/../bin/$1
    has "$tool" || tool=$2
    has "$tool" || fail "this platform's libraries need $1 or $2, and neither is installed"
    shift 2
    llvm=$(rustc --print sysroot)/lib
    LD_LIBRARY_PATH=$llvm DYLD_FALLBACK_LIBRARY_PATH=$llvm "$tool" "$@"
}

"seal_for_$system"
# The Makefile goes by this library's date, so it is moved last.
mv "$out/libsimrng.a" "$work"
mv -f "$out"/* "$work/libsimrng.a" "$sealed"
