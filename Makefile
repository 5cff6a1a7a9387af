PREFIX ?= /usr/local
CARGO ?= cargo
# A Rust target triple, to cross-compile.
TARGET ?=

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
SONAME := $(shell sed -n 's/^const SONAME.* "\(.*\)";/\1/p' build.rs)
BUILD := $(or $(CARGO_TARGET_DIR),target)$(if $(TARGET),/$(TARGET))
CARGO_FLAGS := --locked $(if $(TARGET),--target $(TARGET))

.PHONY: all lib command example test test-slow bench headers install install-lib

all: lib command

lib:
	$(CARGO) rustc $(CARGO_FLAGS) --profile clib --lib --no-default-features --crate-type cdylib,staticlib
	ln -sf libsimrng.so "$(BUILD)/clib/$(SONAME)"

command:
	$(CARGO) build $(CARGO_FLAGS) --release --bin simrng

example: lib
	$(CC) -O2 -Wall -Wextra -Werror -Iinclude examples/queue.c -o "$(BUILD)/clib/queue" \
	    -L"$(BUILD)/clib" -lsimrng -Wl,-rpath,"$(abspath $(BUILD))/clib" -lm
	"$(BUILD)/clib/queue"

test:
	$(CARGO) test --locked --all-features

test-slow:
	$(CARGO) test --locked --release --lib -- --ignored --nocapture

bench:
	$(CARGO) bench --locked

headers:
	SIMRNG_UPDATE_HEADERS=1 $(CARGO) test --locked --test headers

install: install-lib command
	install -d "$(PREFIX)/bin"
	install -C "$(BUILD)/release/simrng" "$(PREFIX)/bin"

install-lib: lib
	install -d "$(PREFIX)/lib/pkgconfig" "$(PREFIX)/include/simrng"
	install -C -m 644 include/*.h "$(PREFIX)/include/simrng"
	install -C -m 644 "$(BUILD)/clib/libsimrng.a" "$(PREFIX)/lib"
	install -C "$(BUILD)/clib/libsimrng.so" "$(PREFIX)/lib/$(SONAME)"
	ln -sf $(SONAME) "$(PREFIX)/lib/libsimrng.so"
	sed 's|@PREFIX@|$(PREFIX)|; s|@VERSION@|$(VERSION)|' packaging/simrng.pc.in > "$(PREFIX)/lib/pkgconfig/simrng.pc"
