# Adds the FST library, which Verilator ships as source, to zxc_waves.

find_program(ZXCOSIM_VERILATOR verilator REQUIRED)
execute_process(COMMAND ${ZXCOSIM_VERILATOR} --getenv VERILATOR_ROOT OUTPUT_VARIABLE verilator_root
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_path(ZXCOSIM_FST_DIR fstapi.c HINTS ${verilator_root}/include/gtkwave REQUIRED)

add_library(zxc_fst OBJECT ${ZXCOSIM_FST_DIR}/fstapi.c ${ZXCOSIM_FST_DIR}/fastlz.c ${ZXCOSIM_FST_DIR}/lz4.c)
target_compile_definitions(zxc_fst PRIVATE _GNU_SOURCE FST_CONFIG_INCLUDE="fst_config.h")
# It makes unaligned accesses on purpose.
target_compile_options(zxc_fst PRIVATE -w -fno-sanitize=undefined)
target_link_libraries(zxc_fst PRIVATE PkgConfig::ZLIB)

target_sources(zxc_waves PRIVATE $<TARGET_OBJECTS:zxc_fst>)
target_include_directories(zxc_waves SYSTEM PRIVATE ${ZXCOSIM_FST_DIR})
