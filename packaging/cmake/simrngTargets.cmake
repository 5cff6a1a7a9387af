# What find_package(simrng), add_subdirectory and FetchContent all define:
#
#   simrng::simrng      the shared library
#   simrng::static      the static library
#   simrng::cxx         the RngStreams C++ class
#   simrng::replace     replaces a program's own lcgrand and mrand
#   simrng::f77         sends gfortran's own RAND to simrng's
#   simrng::rngstreams  the names RngStreams.h and -lrngstreams
#
#   simrng_FORTRAN_MODULE  the Fortran module's source, to add to a target's own
#
# The linker flags are those of the pkg-config files, which explain them. They are given as link
# libraries, because CMake drops the link options of what a static library links as PRIVATE.

# A last argument of GLOBAL shows the targets to every folder of the project.
function(_simrng_add_targets include libdir bindir soname)
  set(wrap "--wrap=_gfortran_rand,--wrap=randst,--wrap=irandg")
  set(keep "")
  set(is_for_msvc FALSE)

  add_library(simrng::simrng SHARED IMPORTED ${ARGN})
  if(WIN32)
    set(_ "")
    if(CMAKE_SIZEOF_VOID_P EQUAL 4)
      set(_ "_")
    endif()
    if(MSVC OR CMAKE_C_SIMULATE_ID STREQUAL "MSVC" OR CMAKE_CXX_SIMULATE_ID STREQUAL "MSVC")
      set(is_for_msvc TRUE)
      set(import_library "${libdir}/simrng.lib")
    else()
      set(import_library "${libdir}/libsimrng.dll.a")
      set(keep "-Wl,-u,${_}simrng_backend")
    endif()
    set_target_properties(simrng::simrng PROPERTIES
      IMPORTED_LOCATION "${bindir}/simrng.dll"
      IMPORTED_IMPLIB "${import_library}")
    set(static "-Wl,-u,${_}simrng_static_library_is_linked" ws2_32 userenv ntdll dbghelp bcrypt)
    set(f77 "-Wl,${wrap},--defsym=${_}__wrap__gfortran_rand=${_}rand_")
  elseif(APPLE)
    set_target_properties(simrng::simrng PROPERTIES
      IMPORTED_LOCATION "${libdir}/libsimrng.dylib"
      IMPORTED_SONAME "@rpath/libsimrng.dylib")
    set(static "-Wl,-u,_simrng_static_library_is_linked")
    set(f77 "-Wl,-alias,_rand_,__gfortran_rand")
  else()
    set_target_properties(simrng::simrng PROPERTIES
      IMPORTED_LOCATION "${libdir}/${soname}"
      IMPORTED_SONAME "${soname}")
    set(keep "-Wl,--push-state,--no-as-needed \"${libdir}/${soname}\" -Wl,--pop-state")
    set(static "-Wl,-u,simrng_static_library_is_linked,\"@${libdir}/simrng/export.flags\"" pthread dl m)
    set(f77 "-Wl,-u,simrng_fortran_rand_is_linked,${wrap},--defsym=__wrap__gfortran_rand=rand_")
  endif()
  set_target_properties(simrng::simrng PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${include}"
    INTERFACE_LINK_LIBRARIES "${keep}")

  add_library(simrng::cxx INTERFACE IMPORTED ${ARGN})
  set_target_properties(simrng::cxx PROPERTIES
    INTERFACE_COMPILE_DEFINITIONS SIMRNG_RNGSTREAM_CLASS
    INTERFACE_LINK_LIBRARIES simrng::simrng)

  add_library(simrng::rngstreams INTERFACE IMPORTED ${ARGN})
  set_target_properties(simrng::rngstreams PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${include}/rngstreams"
    INTERFACE_LINK_LIBRARIES simrng::simrng)

  # The rest need GCC or Clang, and their linkers.
  if(is_for_msvc)
    return()
  endif()
  set_property(TARGET simrng::rngstreams APPEND PROPERTY INTERFACE_LINK_LIBRARIES "-L\"${libdir}/simrng\"")

  add_library(simrng::static STATIC IMPORTED ${ARGN})
  set_target_properties(simrng::static PROPERTIES
    IMPORTED_LOCATION "${libdir}/libsimrng.a"
    INTERFACE_INCLUDE_DIRECTORIES "${include}"
    INTERFACE_LINK_LIBRARIES "${static}")

  add_library(simrng::replace INTERFACE IMPORTED ${ARGN})
  set_target_properties(simrng::replace PROPERTIES
    INTERFACE_COMPILE_OPTIONS
      "$<$<COMPILE_LANGUAGE:C>:SHELL:-include simrng-replace.h>;$<$<COMPILE_LANGUAGE:CXX>:SHELL:-include simrng-replace.h>"
    INTERFACE_LINK_LIBRARIES simrng::static)

  add_library(simrng::f77 INTERFACE IMPORTED ${ARGN})
  set_target_properties(simrng::f77 PROPERTIES
    INTERFACE_LINK_LIBRARIES "${f77};simrng::static")
endfunction()
