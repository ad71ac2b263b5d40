# Each folder is a library that may use only the folders named after it, and what those use.
# tests/tb/test_layers.sh holds the includes to these lines.

function(zxc_layer folder)
  zxc_library(zxc_tb_${folder} tb/${folder})
  list(TRANSFORM ARGN PREPEND zxc_tb_)
  target_link_libraries(zxc_tb_${folder} PUBLIC ${ARGN})
endfunction()

zxc_layer(core)
zxc_layer(report core)
zxc_layer(program report)
zxc_layer(sources program)
zxc_layer(cpu sources)
zxc_layer(next sources)
zxc_layer(suites cpu next)
zxc_layer(cli suites)

target_link_libraries(zxc_tb_core PUBLIC zxc_waves zxc_bridge m)
target_link_libraries(zxc_tb_program PUBLIC zxc_model PkgConfig::SPECTRUM)
add_library(zxc_tb ALIAS zxc_tb_cli)
