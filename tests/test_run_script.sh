#!/bin/bash
# Where there is no apt, ./run lists what is missing.
# shellcheck source=tests/lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"

mkdir bin
for program in bash dirname readlink id nproc cc c++ g++ make pkg-config; do
    ln -s "$(command -v $program)" bin
done
# In place of CMake, something that shows that the script went on.
printf '#!/bin/bash\necho "cmake ran"\nexit 7\n' >bin/cmake
chmod +x bin/cmake
run() {
    PATH=$PWD/bin "$ZXCOSIM_SOURCE/run" "$@"
}

expect 2 run
says '^    verilator$'
says '^    ghdl$'
never_says 'libglib|libjansson|zlib|build-essential|cmake'

ln -s "$(command -v verilator)" bin
expect 7 run test
says '^    ghdl$'
says '^    yosys$'
never_says verilator
says 'cmake ran'
