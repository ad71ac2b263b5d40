/* Runs a machine for a few instructions, to see whether it starts and what it says of itself. */
#pragma once

#include "rtl-bridge/machine/machine.h"

typedef struct {
    bool starts;  /* its CPU fetches one instruction after another */
    bool answers; /* it ran the whole program, so `identity` is what its NextREGs read */
    uint8_t identity[ZXC_IDENTITY_FIELDS];
} zxc_machine_trial;

/* The machine must be at power-on. False after a fault of the simulation. */
bool zxc_try_machine(zxc_machine *machine, zxc_machine_trial *result, GError **error);
