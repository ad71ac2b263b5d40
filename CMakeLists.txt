cmake_minimum_required(VERSION 3.20)
project(zxcosim VERSION 0.3.0 DESCRIPTION "Co-simulation testbench for the ZX Spectrum Next" LANGUAGES C CXX)

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(zxc_top_level ON)
else()
  set(zxc_top_level OFF)
endif()

option(ZXCOSIM_TESTS "Build the tests" ${zxc_top_level})
option(ZXCOSIM_WERROR "Treat warnings in the source as errors" OFF)
option(ZXCOSIM_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(ZXCOSIM_FUZZ "Build the libFuzzer targets (needs Clang)" OFF)
set(ZXCOSIM_SHARED "$ENV{ZXCOSIM_SHARED}" CACHE PATH "Folder of reference traces and manuals, for the tests")

if(zxc_top_level AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_FLAGS_RELEASE "-O2")
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(cmake/Libraries.cmake)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(GLIB REQUIRED IMPORTED_TARGET GLOBAL glib-2.0)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET GLOBAL jansson)
pkg_check_modules(LZ4 REQUIRED IMPORTED_TARGET GLOBAL liblz4)
pkg_check_modules(PNG REQUIRED IMPORTED_TARGET GLOBAL libpng)
pkg_check_modules(SPECTRUM REQUIRED IMPORTED_TARGET GLOBAL libspectrum)
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET GLOBAL zlib)

zxc_library(zxc_model model)
# The video units call each other at every tick, so they are compiled as one.
file(GLOB video_units CONFIGURE_DEPENDS model/next/video/*.c)
set_source_files_properties(${video_units} PROPERTIES UNITY_GROUP video)
set_target_properties(zxc_model PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
# Stores that are joined into a vector are slow to read back at the next edge.
set_source_files_properties(model/cpu/sequencer.c PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)

zxc_library(zxc_support support)
target_link_libraries(zxc_support PUBLIC PkgConfig::GLIB Threads::Threads)
target_compile_definitions(zxc_support PUBLIC _GNU_SOURCE ZXC_VERSION="${PROJECT_VERSION}")

zxc_library(zxc_waves waves)
target_link_libraries(zxc_waves PUBLIC zxc_support PkgConfig::LZ4 PkgConfig::PNG PkgConfig::ZIP PkgConfig::ZLIB m)

zxc_library(zxc_bridge rtl-bridge)
target_link_libraries(zxc_bridge PUBLIC zxc_support PkgConfig::JANSSON PkgConfig::ZIP PkgConfig::ZLIB ${CMAKE_DL_LIBS})

add_subdirectory(tb)

add_executable(zxcosim tb/cli/main.c)
zxc_strict(zxcosim)
target_link_libraries(zxcosim PRIVATE zxc_tb)

# The program finds its data in share/zxcosim beside it, or in ../share/zxcosim once installed.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/zxcosim)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/tb/program/builtin ${PROJECT_BINARY_DIR}/share/zxcosim/programs SYMBOLIC)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/rtl-bridge/rtl ${PROJECT_BINARY_DIR}/share/zxcosim/rtl SYMBOLIC)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/rtl-bridge/vendor_parts ${PROJECT_BINARY_DIR}/share/zxcosim/vendor_parts SYMBOLIC)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/tb/cli/farm ${PROJECT_BINARY_DIR}/share/zxcosim/farm SYMBOLIC)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/rtl-bridge/verilator/shim ${PROJECT_BINARY_DIR}/share/zxcosim/shim SYMBOLIC)

include(cmake/Package.cmake)

if(ZXCOSIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
