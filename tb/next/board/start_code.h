/* The Z80 code that brings a machine from reset to a program's first fetch. The loader feeds it to the CPU.
 *
 * A read from $2000 to $3FFF takes the next byte of `data`. Any other takes the byte of `code` at its offset in its
 * 8 KB slot, so the code may go on in whichever slot holds SRAM. */
#pragma once

#include "tb/program/program.h"

enum { ZXC_START_DATA = 0x2000, ZXC_START_SLOT_SIZE = 0x2000 };

typedef struct {
    GByteArray *code, *data;
    unsigned base; /* the address of the slot that it now runs in */
} zxc_start_code;

/* It begins with a jump from wherever the reset or the usual boot ROM leaves the CPU. */
zxc_start_code zxc_start_code_new(void);
void zxc_start_code_clear(zxc_start_code *start);

/* All that a program needs. */
zxc_start_code zxc_start_code_of(const zxc_program *program);
/* Fills an SRAM with the program's ROM and RAM. */
void zxc_next_fill_sram(uint8_t *sram, const zxc_program *program);

void zxc_start_nextreg(zxc_start_code *start, unsigned number, unsigned value);
void zxc_start_out(zxc_start_code *start, unsigned port, unsigned value);
/* From 1 to 65,535 bytes to one port. This and the next need SRAM at $2000. */
void zxc_start_out_bytes(zxc_start_code *start, unsigned port, const uint8_t *bytes, size_t size);
/* For a page in the FPGA's own memory. Unless it is blank, it changes MMU slot 6 and sets 28 MHz. */
void zxc_start_copy_page(zxc_start_code *start, unsigned page, const uint8_t *bytes);
/* From 1 to 65,535 turns of a loop, each of ZXC_START_DELAY_TICKS at 28 MHz. */
enum { ZXC_START_DELAY_TICKS = 31 };
void zxc_start_delay(zxc_start_code *start, unsigned turns);
void zxc_start_move_to_slot(zxc_start_code *start, unsigned slot);
/* The end: it jumps to the PC. */
void zxc_start_registers(zxc_start_code *start, const zxc_registers *registers);
