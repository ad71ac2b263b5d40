# zxcosim_add_test(NAME <name> RTL <path>... [TOP <module>] [PROFILE <name>] [CONFIG <file>] [PROGRAM <file>]
#                  [OPTIONS <argument>...])
#
# Adds a CTest test that runs `zxcosim verify` on a core or, with PROGRAM, `zxcosim run`. Relative paths start from the
# current source folder. Findings go to <name>-out in the current build folder.
function(zxcosim_add_test)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "NAME;TOP;PROFILE;CONFIG;PROGRAM" "RTL;OPTIONS")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "zxcosim_add_test: unexpected ${arg_UNPARSED_ARGUMENTS}")
  endif()
  # With no RTL the project's own core would be tested, and would pass.
  if("${arg_NAME}" STREQUAL "" OR "${arg_RTL}" STREQUAL "")
    message(FATAL_ERROR "zxcosim_add_test needs NAME and RTL")
  endif()

  set(command verify)
  if(DEFINED arg_PROGRAM)
    get_filename_component(program "${arg_PROGRAM}" ABSOLUTE)
    set(command run "${program}")
  endif()
  foreach(path IN LISTS arg_RTL)
    get_filename_component(path "${path}" ABSOLUTE)
    list(APPEND command --rtl "${path}")
  endforeach()
  if(DEFINED arg_CONFIG)
    get_filename_component(configuration "${arg_CONFIG}" ABSOLUTE)
    list(APPEND command --config "${configuration}")
  endif()
  if(DEFINED arg_TOP)
    list(APPEND command --top "${arg_TOP}")
  endif()
  if(DEFINED arg_PROFILE)
    list(APPEND command --profile "${arg_PROFILE}")
  endif()
  add_test(NAME "${arg_NAME}" COMMAND zxcosim::zxcosim ${command} --out "${CMAKE_CURRENT_BINARY_DIR}/${arg_NAME}-out"
                                      ${arg_OPTIONS})
endfunction()
