# One program for each target of the package.
cmake_minimum_required(VERSION 3.13)
project(consumers C CXX Fortran)

find_package(simrng 999 QUIET)
if(simrng_FOUND)
  message(FATAL_ERROR "A request for a later version was accepted")
endif()
find_package(simrng 0.1 REQUIRED)
find_package(simrng REQUIRED)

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
consumer(f77 examples/queue.f simrng::f77)
