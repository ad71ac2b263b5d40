// Stands in for Verilator's output, so that the SystemC example can be linted. The model has the same ports.
#pragma once

using Vz80n_cpu = zxc_sc_cpu;
