# Every test_*.c is a cmocka program, every test_*.sh a command-line test, and every fuzz/fuzz_*.c a libFuzzer target.
# A test that exits 77 is reported as skipped.

pkg_check_modules(CMOCKA IMPORTED_TARGET cmocka)
find_library(Z80EX z80ex)
if(NOT CMOCKA_FOUND OR NOT Z80EX)
  message(STATUS "The tests are not built: install libcmocka-dev and libz80ex-dev")
  return()
endif()

execute_process(COMMAND verilator --getenv VERILATOR_ROOT OUTPUT_VARIABLE verilator_root
                OUTPUT_STRIP_TRAILING_WHITESPACE)

# Verilator's CMake package sets VERILATOR_ROOT, of which CMake 3.27 warns unless this is chosen.
if(POLICY CMP0144)
  cmake_policy(SET CMP0144 NEW)
endif()

add_compile_options($<$<COMPILE_LANGUAGE:C>:-Werror=implicit-function-declaration>)

if(ZXCOSIM_SHARED)
  get_filename_component(shared "${ZXCOSIM_SHARED}" ABSOLUTE BASE_DIR ${PROJECT_SOURCE_DIR})
endif()
set(ZXCOSIM_TEST_CACHE "${PROJECT_BINARY_DIR}/cache" CACHE PATH "Where the tests keep their builds of RTL")

function(zxc_test file)
  file(RELATIVE_PATH name ${CMAKE_CURRENT_SOURCE_DIR} ${file})
  string(REGEX REPLACE "test_([^/]*)\\.c$" "\\1" name ${name})
  string(REGEX REPLACE "test_([^/]*\\.sh)$" "\\1" name ${name})
  add_test(NAME ${name} COMMAND ${ARGN})
  set(environment
      "ZXCOSIM=${PROJECT_BINARY_DIR}/zxcosim" "ZXCOSIM_SOURCE=${PROJECT_SOURCE_DIR}"
      "ZXCOSIM_BUILD=${PROJECT_BINARY_DIR}" "ZXCOSIM_SHARED=${shared}" "ZXCOSIM_CACHE=${ZXCOSIM_TEST_CACHE}"
      "ZXCOSIM_SANITIZED=$<$<BOOL:${ZXCOSIM_SANITIZE}>:1>")
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900 ENVIRONMENT "${environment}")
endfunction()

# The other C files beside the tests are what the tests share.
file(GLOB_RECURSE helpers CONFIGURE_DEPENDS *.c)
list(FILTER helpers EXCLUDE REGEX "/(test_[^/]*|(bench|fuzz|data)/.*)\\.c$")
add_library(zxc_test_helpers STATIC ${helpers})
target_link_libraries(zxc_test_helpers PUBLIC zxc_tb PkgConfig::CMOCKA)

file(GLOB_RECURSE programs CONFIGURE_DEPENDS test_*.c)
foreach(file ${programs})
  get_filename_component(target ${file} NAME_WE)
  add_executable(${target} ${file})
  target_link_libraries(${target} PRIVATE zxc_test_helpers)
  zxc_test(${file} ${target})
endforeach()

target_link_libraries(test_cpu PRIVATE ${Z80EX})

add_subdirectory(bench)

file(GLOB_RECURSE scripts CONFIGURE_DEPENDS test_*.sh)
foreach(file ${scripts})
  zxc_test(${file} bash ${file})
endforeach()

# Without libFuzzer the targets are still compiled, so that they cannot rot.
file(GLOB fuzzers CONFIGURE_DEPENDS fuzz/fuzz_*.c)
foreach(file ${fuzzers})
  get_filename_component(target ${file} NAME_WE)
  if(ZXCOSIM_FUZZ)
    add_executable(${target} ${file})
    target_link_options(${target} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${target} OBJECT ${file})
  endif()
  target_link_libraries(${target} PRIVATE zxc_tb)
endforeach()

# The shim is compiled when a design is, and the examples by their tests. This target only tells the linter how.
file(GLOB shim ${PROJECT_SOURCE_DIR}/rtl-bridge/verilator/shim/*.cpp ${PROJECT_SOURCE_DIR}/examples/*/main.c*
     rtl-bridge/data/*.cpp)
add_library(zxc_shim_lint OBJECT EXCLUDE_FROM_ALL ${shim})
target_compile_definitions(zxc_shim_lint PRIVATE VM_SC=1 ZXC_SAVABLE)
target_include_directories(zxc_shim_lint PRIVATE rtl-bridge/data/lint ${PROJECT_SOURCE_DIR}/include)
target_include_directories(zxc_shim_lint SYSTEM PRIVATE ${verilator_root}/include ${verilator_root}/include/vltstd)
