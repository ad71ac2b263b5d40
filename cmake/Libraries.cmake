# How the project's own libraries are compiled.

if(ZXCOSIM_SANITIZE OR ZXCOSIM_FUZZ)
  set(CMAKE_C_FLAGS_RELEASE "-O1 -g1")
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()
if(ZXCOSIM_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

function(zxc_strict target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -fno-semantic-interposition
                                           $<$<BOOL:${ZXCOSIM_WERROR}>:-Werror>)
endfunction()

# A static library of every C file below a folder, except programs' main.c.
function(zxc_library target folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.c)
  list(FILTER sources EXCLUDE REGEX "/main\\.c$")
  add_library(${target} STATIC ${sources})
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
                                              $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  zxc_strict(${target})
endfunction()

# What a design translates to is cached under a hash of the translator's own source, so no change to that can leave a
# stale translation in use.
file(GLOB_RECURSE translator CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/rtl-bridge/vhdl/*.[ch])
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${translator})
set(translator_hash "")
foreach(path IN LISTS translator)
  file(SHA256 ${path} file_hash)
  string(SHA256 translator_hash "${translator_hash}${file_hash}")
endforeach()
set_source_files_properties(rtl-bridge/vhdl/translate.c PROPERTIES COMPILE_DEFINITIONS ZXC_TRANSLATOR="${translator_hash}")
