#!/usr/bin/env bash
# Builds main.cpp in ./obj_dir and runs it. Usage: run.sh [FOLDER-OF-THE-CORE]
set -euo pipefail
core=${1:-$(pkg-config --variable=datadir zxcosim)/rtl/cpu}

verilator --sc --exe --build -j 0 --output-split 0 -y "$core" "$core/z80n_cpu.v" "$(realpath "$(dirname "$0")")/main.cpp" \
    -MAKEFLAGS "-s OPT_FAST=-O0 OPT_GLOBAL=-O0" -CFLAGS "$(pkg-config --cflags zxcosim)" \
    -LDFLAGS "$(pkg-config --libs zxcosim) -Wl,-rpath,$(pkg-config --variable=libdir zxcosim)"
obj_dir/Vz80n_cpu
