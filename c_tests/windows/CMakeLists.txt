# The package, as a project for Microsoft's compiler and linker sees it.
cmake_minimum_required(VERSION 3.15)
project(msvc C)
find_package(simrng REQUIRED)

set(CMAKE_C_STANDARD_LIBRARIES "")
add_executable(msvc msvc.c)
target_compile_options(msvc PRIVATE -Wall -Wextra -Werror -ffreestanding)
target_link_options(msvc PRIVATE LINKER:/nodefaultlib LINKER:/manifest:no)
target_link_libraries(msvc PRIVATE simrng::simrng)
