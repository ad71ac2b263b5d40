#!/usr/bin/env bash
# Builds main.cpp in ./obj_dir and runs it. Usage: run.sh [FOLDER-OF-THE-CORE]
set -euo pipefail
core=${1:-$(pkg-config --variable=datadir zxcosim)/rtl/cpu}

# A Verilator that was built without SystemC must be told where it is. One from conda would also choose its own compiler.
export SYSTEMC_INCLUDE=${SYSTEMC_INCLUDE:-/usr/include} SYSTEMC_LIBDIR=${SYSTEMC_LIBDIR:-/usr/lib}
verilator --sc --exe --build -j 0 --output-split 0 -y "$core" "$core/z80n_cpu.v" "$(realpath "$(dirname "$0")")/main.cpp" \
    -MAKEFLAGS "-s CXX=c++ LINK=c++ OPT_FAST=-O0 OPT_GLOBAL=-O0" -CFLAGS "$(pkg-config --cflags zxcosim)" \
    -LDFLAGS "$(pkg-config --libs zxcosim) -Wl,-rpath,$(pkg-config --variable=libdir zxcosim)"
obj_dir/Vz80n_cpu
