/* The Verilog that stands round the user's top. It gives the ports names that are safe in C++, splits each inout into
 * an input and an output, and shows which outputs float. */
#pragma once

#include "rtl-bridge/sources/sources.h"
#include "rtl-bridge/verilator/interface.h"

#define ZXC_WRAPPER_MODULE "zxc_top"
/* The instance of the user's top. */
#define ZXC_WRAPPED_INSTANCE "zxc_core"

/* Checks that each value is a Verilog number or a plain string, and so can be written into the wrapper. */
bool zxc_check_verilog_parameters(const GPtrArray *parameters, GError **error);

/* The caller frees each text. */
char *zxc_wrapper_verilog(const zxc_interface *interface, const zxc_sources *sources);
/* The shim's ports.inc. */
char *zxc_wrapper_port_list(const zxc_interface *interface);
/* A Verilator configuration that keeps the inner signals that the request exposes, or all. */
char *zxc_wrapper_configuration(const zxc_sim_request *request, bool keeps_all);
