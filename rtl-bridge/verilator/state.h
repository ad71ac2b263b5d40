/* A Verilated instance's state, to and from memory. */
#pragma once

#include "rtl-bridge/verilator/shim/abi.h"
#include "support/error.h"

/* Appends the state to `bytes`. */
bool zxc_state_save(const zxc_shim *shim, void *instance, GByteArray *bytes, GError **error);

/* `*bytes` must point at what zxc_state_save appended for the same build, and is moved past it. */
bool zxc_state_restore(const zxc_shim *shim, void *instance, const uint8_t **bytes, GError **error);
