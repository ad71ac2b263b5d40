/* The whole ZX Spectrum Next (core 3.02.01) on its board, one call for each tick of the 28 MHz
 * clock. <zxcosim/next_pins.h> describes the pins and the board.
 *
 *     zxc_next *next = malloc(zxc_next_size());
 *     zxc_next_power_on(next, cpu_quirks, ZXC_NEXT_QUIRKS_OF_CORE);
 *     memcpy(zxc_next_sram(next), rom, sizeof rom);
 *     for (;;) {
 *         const zxc_next_outputs *out = zxc_next_tick(next, &in);
 *     }
 *
 * The caller owns the state, which never points into itself: a snapshot is a memcpy.
 */
#ifndef ZXCOSIM_NEXT_H
#define ZXCOSIM_NEXT_H

#include <stddef.h>
#include <zxcosim/next_pins.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct zxc_next zxc_next;

/* Where the shipping core contradicts its own documents; docs/next.md lists them. A set bit asks
 * for what the core does, and a clear one for what the documents say. */
typedef uint32_t zxc_next_quirks;
#define ZXC_NEXT_QUIRKS_OF_CORE (~(zxc_next_quirks)0)

size_t zxc_next_size(void);

/* Clears all memory. Hold ZXC_NEXT_IN_RESET for the first ZXC_NEXT_RESET_TICKS ticks. */
void zxc_next_power_on(zxc_next *next, uint64_t cpu_quirks, zxc_next_quirks quirks);

/* The result stays valid until the next tick. */
const zxc_next_outputs *zxc_next_tick(zxc_next *next, const zxc_next_inputs *inputs);

/* ZXC_NEXT_SRAM_SIZE bytes: the four ROMs from address 0, and RAM page 0 from $40000. */
uint8_t *zxc_next_sram(zxc_next *next);

/* The 8 KB of the boot ROM. After power-on it holds NEXTREG $03,$B0 and then NOPs. */
uint8_t *zxc_next_boot_rom(zxc_next *next);

/* What NextREGs $00, $01, $0E and $0F read, which after power-on is $0A, $32, $01 and 0. A reset keeps them. */
void zxc_next_set_identity(zxc_next *next, uint8_t machine_id, uint8_t version, uint8_t sub_version,
                           uint8_t board_issue);

/* The 8 KB of a RAM page from 0 to 223, else NULL. Pages 10, 11 and 14 are not in the SRAM. */
uint8_t *zxc_next_page(zxc_next *next, unsigned page);

/* What port $253B would read, with no side effect. */
uint8_t zxc_next_register(const zxc_next *next, uint8_t number);

#ifdef __cplusplus
}
#endif

#endif
