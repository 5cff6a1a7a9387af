# One program for each target of the package.
cmake_minimum_required(VERSION 3.13)
project(consumers C CXX)

include(CheckLanguage)
check_language(Fortran)
if(CMAKE_Fortran_COMPILER)
  enable_language(Fortran)
endif()

# Some systems have this as the default, and it drops a shared library that is never called.
if(NOT WIN32)
  set(CMAKE_EXE_LINKER_FLAGS -Wl,--as-needed)
endif()

if(SUBDIRECTORY)
  add_subdirectory("${SUBDIRECTORY}" simrng EXCLUDE_FROM_ALL)
elseif(FETCH)
  include(FetchContent)
  FetchContent_Declare(simrng SOURCE_DIR "${FETCH}")
  FetchContent_MakeAvailable(simrng)
else()
  find_package(simrng 999 QUIET)
  if(simrng_FOUND)
    message(FATAL_ERROR "A request for a later version was accepted")
  endif()
  find_package(simrng 0.1 REQUIRED)
  find_package(simrng REQUIRED)
endif()

if(NOT EXISTS "${simrng_FORTRAN_MODULE}")
  message(FATAL_ERROR "The Fortran module is missing")
endif()

function(consumer name source)
  add_executable(${name} ../../${source})
  target_link_libraries(${name} PRIVATE ${ARGN})
endfunction()

consumer(shared examples/queue.c simrng::simrng m)
consumer(static examples/queue.c simrng::static)
consumer(idle_shared c_tests/consumers/idle.c simrng::simrng)
consumer(idle_static c_tests/consumers/idle.c simrng::static)
consumer(class c_tests/cxx/write.cpp simrng::cxx)
consumer(replace c_tests/replace/pasted.c simrng::replace)
consumer(rngstreams_names c_tests/consumers/rngstreams.c simrng::rngstreams rngstreams)

# The whole model is in a static library, which keeps simrng to itself.
function(indirect_consumer name source)
  add_library(${name}_model STATIC ../../${source})
  target_link_libraries(${name}_model PRIVATE ${ARGN})
  consumer(${name} c_tests/consumers/empty.c ${name}_model)
endfunction()

indirect_consumer(indirect_idle_shared c_tests/consumers/idle.c simrng::simrng)
indirect_consumer(indirect_idle_static c_tests/consumers/idle.c simrng::static)
indirect_consumer(indirect_replace c_tests/replace/pasted.c simrng::replace)
indirect_consumer(indirect_rngstreams_names c_tests/consumers/rngstreams.c simrng::rngstreams rngstreams)

if(CMAKE_Fortran_COMPILER)
  consumer(f77 examples/queue.f simrng::f77)
  indirect_consumer(indirect_f77 examples/queue.f simrng::f77)
endif()

if(NOT WIN32)
  consumer(host c_tests/consumers/host.c simrng::replace)
  add_library(plugin MODULE plugin.c)
  target_link_libraries(plugin PRIVATE simrng::simrng)
endif()
