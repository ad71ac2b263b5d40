# The programs behind bench.sh.

add_executable(model_speed model_speed.c)
target_link_libraries(model_speed PRIVATE zxc_model ${Z80EX})
