PREFIX ?= /usr/local
# Absolute, or relative to PREFIX.
LIBDIR ?= lib
CARGO ?= cargo
# A Rust target triple, to cross-compile.
TARGET ?=
# A command that is built already, to install in place of the release build.
SIMRNG_COMMAND ?=

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
SONAME := $(shell sed -n 's/^const SONAME.* "\(.*\)";/\1/p' build.rs)
BUILD := $(or $(CARGO_TARGET_DIR),target)$(if $(TARGET),/$(TARGET))
CARGO_FLAGS := --locked $(if $(TARGET),--target $(TARGET))

# For the scripts in packaging/.
export PREFIX LIBDIR DESTDIR TARGET VERSION SONAME BUILD SIMRNG_COMMAND

# $(call refresh,TARGET,FILE) makes TARGET only if FILE is missing or older than a source, so that
# `sudo make install` after `make` needs no cargo.
refresh = [ -e "$2" ] && [ -z "$$(find Cargo.toml Cargo.lock Makefile build.rs src packaging/seal.sh packaging/rename.sh -type f -newer "$2")" ] || $(MAKE) $1

.PHONY: all lib command fresh-lib fresh-command example test test-slow bench headers install install-lib dist

all: lib command

lib:
	$(CARGO) rustc $(CARGO_FLAGS) --profile clib --lib --no-default-features --features c_api \
	    --crate-type cdylib,staticlib
	ln -sf libsimrng.so "$(BUILD)/clib/$(SONAME)"
	sh packaging/seal.sh
	sh packaging/rename.sh

command:
	$(CARGO) build $(CARGO_FLAGS) --release --bin simrng --no-default-features --features cli
	touch "$(BUILD)/release/simrng"

fresh-lib:
	@+$(call refresh,lib,$(BUILD)/clib/sealed/libsimrng.a)

fresh-command:
	@+[ -n "$(SIMRNG_COMMAND)" ] || $(call refresh,command,$(BUILD)/release/simrng)

example: fresh-lib
	$(CC) -O2 -Wall -Wextra -Werror -Iinclude examples/queue.c -o "$(BUILD)/clib/queue" \
	    -L"$(BUILD)/clib" -lsimrng -Wl,-rpath,"$(abspath $(BUILD))/clib" -lm
	"$(BUILD)/clib/queue"

test:
	$(CARGO) test --locked --all-features --no-fail-fast

test-slow:
	$(CARGO) test --locked --release --lib --no-default-features -- --ignored --nocapture

bench:
	$(CARGO) bench --locked --no-default-features

headers:
	SIMRNG_UPDATE_HEADERS=1 $(CARGO) test --locked --test headers

install: fresh-lib fresh-command
	sh packaging/install.sh library command

install-lib: fresh-lib
	sh packaging/install.sh library

dist: fresh-lib fresh-command
	sh packaging/dist.sh
