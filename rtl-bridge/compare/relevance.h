/* How likely a test is to reach the changed logic, guessed from names: those of the changed signals, of their instances
 * and of their files, and for a CPU the opcode among the values that show the change. It only orders the tests. */
#pragma once

#include "rtl-bridge/compare/changes.h"

/* A test is named like "uart/buffers" or "opcodes/ed/4x". 0 if nothing links it to a change. */
unsigned zxc_test_relevance(const zxc_logic_diff *diff, const char *test);
