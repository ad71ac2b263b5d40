# A project that tests its core with CTest, and uses the model from C.
#
#     cmake -B build -DCORE=/path/to/rtl -DTOP=my_cpu && cmake --build build && ctest --test-dir build
cmake_minimum_required(VERSION 3.20)
project(my_core LANGUAGES C)

set(ZXCOSIM_GIT_URL "" CACHE STRING "Take zxcosim from this repository instead of an installed copy")
if(ZXCOSIM_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(zxcosim GIT_REPOSITORY ${ZXCOSIM_GIT_URL} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(zxcosim)
else()
  find_package(zxcosim REQUIRED)
endif()

set(CORE ${ZXCOSIM_DATA_DIR}/rtl/cpu CACHE PATH "The core's sources")
set(TOP z80n_cpu CACHE STRING "Its top module or entity")

enable_testing()
zxcosim_add_test(NAME smoke RTL ${CORE} TOP ${TOP} PROGRAM smoke.asm)
zxcosim_add_test(NAME suite RTL ${CORE} TOP ${TOP} OPTIONS --junit suite.xml)

add_executable(model_example ../c/main.c)
target_link_libraries(model_example PRIVATE zxcosim::model)
