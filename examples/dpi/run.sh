#!/usr/bin/env bash
# Builds system.sv in ./obj_dir and runs it. Usage: run.sh [FOLDER-OF-THE-CORE]
set -euo pipefail
data=$(pkg-config --variable=datadir zxcosim)
core=${1:-$data/rtl/cpu}

# The library was built by the system's compiler, and a Verilator from conda would choose its own.
verilator --binary -j 0 --output-split 0 --timescale 1ns/1ps --top-module system -y "$core" \
    "$(dirname "$0")/system.sv" "$data/dpi/zxc_checker.sv" -MAKEFLAGS "-s CXX=c++ LINK=c++ OPT_FAST=-O0 OPT_GLOBAL=-O0" \
    -LDFLAGS "$(pkg-config --libs zxcosim) -Wl,-rpath,$(pkg-config --variable=libdir zxcosim)"
obj_dir/Vsystem
