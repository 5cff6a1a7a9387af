# Builds simrng as a part of another project, for add_subdirectory and FetchContent. It defines the
# same targets as find_package(simrng), which packaging/cmake/simrngTargets.cmake lists.
#
# The Makefile does the work, and installs into a prefix in the build folder.
cmake_minimum_required(VERSION 3.13...3.31)

if(CMAKE_CURRENT_SOURCE_DIR STREQUAL CMAKE_CURRENT_BINARY_DIR)
  message(FATAL_ERROR
    "Building here would overwrite simrng's Makefile. Use another folder, as in: cmake -B build")
endif()

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version}")
file(STRINGS build.rs soname REGEX "^const SONAME")
string(REGEX MATCH "libsimrng[.a-z0-9]+" soname "${soname}")
project(simrng VERSION ${version} LANGUAGES C)

set(SIMRNG_RUST_TARGET "" CACHE STRING "The Rust target triple, when cross-compiling")
set(SIMRNG_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
option(SIMRNG_INSTALL "Install simrng with the project" ON)
option(SIMRNG_BUILD_COMMAND "Build the simrng command as well as the libraries" OFF)

find_program(SIMRNG_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
find_program(SIMRNG_MAKE NAMES gmake make)
if(NOT SIMRNG_CARGO OR NOT SIMRNG_MAKE OR MSVC)
  message(FATAL_ERROR
    "Building simrng needs Rust's cargo, GNU make, and GCC or Clang. Install them, or unpack a "
    "ready-made archive of simrng and use find_package(simrng) instead.")
endif()
if(CMAKE_CROSSCOMPILING AND NOT SIMRNG_RUST_TARGET)
  message(FATAL_ERROR
    "To cross-compile simrng, set SIMRNG_RUST_TARGET to a Rust target triple, "
    "such as x86_64-pc-windows-gnu.")
endif()

set(prefix "${PROJECT_BINARY_DIR}/prefix")
include(packaging/cmake/simrngTargets.cmake)
_simrng_add_targets("${PROJECT_SOURCE_DIR}/include" "${prefix}/lib" "${prefix}/bin" ${soname} GLOBAL)
set(simrng_FORTRAN_MODULE "${PROJECT_SOURCE_DIR}/include/simrng.f90" CACHE INTERNAL "")

get_target_property(shared_library simrng::simrng IMPORTED_LOCATION)
set(products "${shared_library}" "${prefix}/lib/libsimrng.a")
if(WIN32)
  list(APPEND products "${prefix}/lib/libsimrng.dll.a")
endif()

set(goal install-lib)
if(SIMRNG_BUILD_COMMAND)
  set(goal install)
endif()

# The outer build's variables, such as DESTDIR, must not reach this one.
add_custom_target(simrng_libraries ALL
  COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS "CARGO_TARGET_DIR=${SIMRNG_CARGO_TARGET_DIR}"
    "${SIMRNG_MAKE}" --silent ${goal} "CARGO=${SIMRNG_CARGO}" "TARGET=${SIMRNG_RUST_TARGET}"
    "PREFIX=${prefix}" LIBDIR=lib DESTDIR=
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  BYPRODUCTS ${products}
  COMMENT "Building simrng"
  USES_TERMINAL VERBATIM)
add_dependencies(simrng::simrng simrng_libraries)
add_dependencies(simrng::static simrng_libraries)

if(SIMRNG_INSTALL)
  install(DIRECTORY "${prefix}/" DESTINATION . USE_SOURCE_PERMISSIONS)
endif()
