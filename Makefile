PREFIX ?= /usr/local
# Absolute, or relative to PREFIX.
LIBDIR ?= lib
CARGO ?= cargo
# A Rust target triple, to cross-compile. packaging/platform.sh has the details.
TARGET ?=
# A command that is built already, to install in place of the release build.
SIMRNG_COMMAND ?=

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml | head -n 1)
SONAME := $(shell sed -n 's/^const SONAME.* "\(.*\)";/\1/p' build.rs)
TRIPLE := $(firstword $(subst ., ,$(TARGET)))
BUILD := $(or $(CARGO_TARGET_DIR),target)$(if $(TARGET),/$(TRIPLE))

# For the scripts in packaging/.
export PREFIX LIBDIR DESTDIR CARGO TARGET VERSION SONAME SIMRNG_COMMAND

# $(call refresh,TARGET,FILE) makes TARGET only if FILE is missing or older than a source, so that
# `sudo make install` after `make` needs no cargo. Dates cannot tell which glibc a file is for, so
# a build for an old one always asks cargo.
SOURCES := Cargo.toml Cargo.lock Makefile build.rs src $(wildcard crates) packaging/seal.sh packaging/fortran.c
refresh = [ "$(TARGET)" = "$(TRIPLE)" ] && [ -e "$2" ] && [ -z "$$(find $(SOURCES) -type f -newer "$2")" ] || $(MAKE) $1

.PHONY: all lib command command-notices fresh fresh-lib fresh-command example test test-slow bench headers \
    install install-lib uninstall dist archive archive-lib

# Each of the two builds ends on one core, so they run side by side. Builds for another platform do
# not, since both may have to compile Rust's standard library first.
TOGETHER := CARGO_TERM_PROGRESS_WHEN=never $(MAKE) --no-print-directory $(if $(TARGET),-j1,-j2)

all:
	@+$(TOGETHER) lib command

fresh:
	@+$(TOGETHER) fresh-lib fresh-command

lib:
	sh packaging/cargo.sh rustc --locked --profile clib --lib --no-default-features --features c_api \
	    --crate-type cdylib,staticlib -- --cfg c_library
	sh packaging/notices.sh library c_api
	sh packaging/seal.sh

command:
	sh packaging/cargo.sh build --locked --release --bin simrng --no-default-features --features cli
	sh packaging/notices.sh command cli
	touch "$(BUILD)/release/simrng.built"

command-notices:
	sh packaging/notices.sh command cli

fresh-lib:
	@+$(call refresh,lib,$(BUILD)/clib/sealed/libsimrng.a)

fresh-command:
ifeq ($(SIMRNG_COMMAND),)
	@+$(call refresh,command,$(BUILD)/release/simrng.built)
else
	@+$(call refresh,command-notices,$(BUILD)/notices/command.txt)
endif

example: fresh-lib
	$(CC) -O2 -Wall -Wextra -Werror -Iinclude examples/queue.c -o "$(BUILD)/clib/queue" \
	    -L"$(BUILD)/clib" -lsimrng -Wl,-rpath,"$(abspath $(BUILD))/clib" -lm
	"$(BUILD)/clib/queue"

test:
	$(CARGO) test --locked --workspace --all-features --no-fail-fast

test-slow:
	$(CARGO) test --locked --release --lib --no-default-features -- --ignored --nocapture

bench:
	$(CARGO) bench --locked --no-default-features --features cli

headers:
	SIMRNG_UPDATE_HEADERS=1 $(CARGO) test --locked --workspace --all-features --test headers

install: fresh
	sh packaging/install.sh library command

install-lib: fresh-lib
	sh packaging/install.sh library

uninstall:
	sh packaging/uninstall.sh

# An archive for each platform that this machine can build for.
dist:
	@MAKE="$(MAKE)" sh packaging/dist.sh

# The archive for TARGET alone.
archive: fresh
	sh packaging/archive.sh library command

archive-lib: fresh-lib
	sh packaging/archive.sh library
