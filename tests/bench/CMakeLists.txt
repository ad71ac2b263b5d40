# The programs behind bench.sh.

add_executable(model_speed model_speed.c)
target_link_libraries(model_speed PRIVATE zxc_model ${Z80EX})

add_executable(bare_machine bare_machine.c)
target_link_libraries(bare_machine PRIVATE zxc_bridge)

# The project's core as a user would Verilate it, apart from anything that rtl-bridge does.
find_package(verilator QUIET HINTS ${verilator_root})
if(verilator_FOUND)
  set(cpu ${PROJECT_SOURCE_DIR}/rtl-bridge/rtl/cpu)
  function(zxc_bare_core target)
    add_executable(${target} EXCLUDE_FROM_ALL bare_core.cpp)
    verilate(${target} ${ARGN} PREFIX Vbare SOURCES bare_core.v INCLUDE_DIRS ${cpu} OPT_FAST -O2 OPT_GLOBAL -O2
             VERILATOR_ARGS -O3 --x-assign fast --x-initial fast --noassert --trace-depth 1)
  endfunction()
  zxc_bare_core(bare_core)
  zxc_bare_core(bare_core_traced TRACE)
endif()
