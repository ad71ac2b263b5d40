# What other projects use: the libraries under their public names, the installed files, and the Debian package.

add_library(zxc_checker SHARED tb/cpu/watch/watch.c)
zxc_strict(zxc_checker)
target_link_libraries(zxc_checker PRIVATE zxc_tb)
target_include_directories(zxc_checker PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_options(zxc_checker PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/tb/cpu/watch/exports.map
                    LINKER:--as-needed)
set_target_properties(zxc_checker PROPERTIES OUTPUT_NAME zxcosim-checker EXPORT_NAME checker SOVERSION 1)
set_target_properties(zxc_model PROPERTIES OUTPUT_NAME zxcosim-model EXPORT_NAME model)
add_library(zxcosim::checker ALIAS zxc_checker)
add_library(zxcosim::model ALIAS zxc_model)
add_executable(zxcosim::zxcosim ALIAS zxcosim)

# With these, a project that takes this one by FetchContent sees what find_package would give it.
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/rtl-bridge/dpi ${PROJECT_BINARY_DIR}/share/zxcosim/dpi SYMBOLIC)
set(ZXCOSIM_DATA_DIR ${PROJECT_BINARY_DIR}/share/zxcosim CACHE INTERNAL "Holds rtl/ and dpi/")
set_target_properties(zxcosim PROPERTIES RUNTIME_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}>)
include(cmake/package/zxcosimAddTest.cmake)

if(NOT zxc_top_level)
  return()
endif()

add_executable(zxc_manual tb/cli/manual/main.c)
zxc_strict(zxc_manual)
target_link_libraries(zxc_manual PRIVATE zxc_tb)
add_custom_command(OUTPUT zxcosim.1 zxcosim.bash COMMAND zxc_manual zxcosim.1 zxcosim.bash DEPENDS zxc_manual)
add_custom_target(zxc_documents ALL DEPENDS zxcosim.1 zxcosim.bash)

# The program seeks its data in ../share/zxcosim, so those two places are fixed.
set(zxc_data share/zxcosim)
install(TARGETS zxcosim zxc_model zxc_checker EXPORT zxcosim RUNTIME DESTINATION bin
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/zxcosim TYPE INCLUDE)
file(GLOB data_links ${PROJECT_BINARY_DIR}/share/zxcosim/*)
foreach(link ${data_links})
  get_filename_component(name ${link} NAME)
  file(REAL_PATH ${link} folder)
  install(DIRECTORY ${folder}/ DESTINATION ${zxc_data}/${name} USE_SOURCE_PERMISSIONS)
endforeach()
install(DIRECTORY docs examples TYPE DOC USE_SOURCE_PERMISSIONS)
install(FILES README.md TYPE DOC OPTIONAL)
install(FILES ${PROJECT_BINARY_DIR}/zxcosim.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/zxcosim.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME zxcosim)

include(CMakePackageConfigHelpers)
set(zxc_cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/zxcosim)
configure_package_config_file(cmake/package/zxcosimConfig.cmake.in package/zxcosimConfig.cmake
                              INSTALL_DESTINATION ${zxc_cmake_folder} PATH_VARS zxc_data)
write_basic_package_version_file(package/zxcosimConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT zxcosim NAMESPACE zxcosim:: FILE zxcosimTargets.cmake DESTINATION ${zxc_cmake_folder})
install(FILES ${PROJECT_BINARY_DIR}/package/zxcosimConfig.cmake ${PROJECT_BINARY_DIR}/package/zxcosimConfigVersion.cmake
              cmake/package/zxcosimAddTest.cmake DESTINATION ${zxc_cmake_folder})

# Paths are relative to the file itself, so that any --prefix will do.
set(zxc_pc_folder ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
file(RELATIVE_PATH zxc_pc_data ${zxc_pc_folder} ${CMAKE_INSTALL_PREFIX}/${zxc_data})
file(RELATIVE_PATH zxc_pc_include ${zxc_pc_folder} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/package/zxcosim.pc.in package/zxcosim.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/zxcosim.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "zxcosim maintainers" CACHE STRING "The package's Maintainer field")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Runs C models of the Z80N and the Next's peripherals in lockstep with Verilog\nor VHDL, and compares their pins.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "verilator (>= 5.006), g++")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ghdl, gtkwave, mtools, dosfstools")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libsystemc-dev")
include(CPack)
