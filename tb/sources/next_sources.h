/* The machine model and a Next in RTL, as sources of one step for each tick of 28 MHz. */
#pragma once

#include "model/next/machine.h"
#include "rtl-bridge/machine/machine.h"
#include "tb/core/loop.h"

/* The outputs packed into words, so that a signal is some bits of one. The model's own state follows. */
typedef enum {
    ZXC_WORD_BUS,      /* as the last edge of the CPU's clock left it, in the first half of the tick */
    ZXC_WORD_LATE_BUS, /* and in the second */
    ZXC_WORD_LINES,
    ZXC_WORD_RAM,
    ZXC_WORD_GPIO,
    ZXC_WORD_EXPANSION,
    ZXC_WORD_BOARD,
    ZXC_WORD_MEDIA,
    ZXC_PIN_WORDS,
    ZXC_WORD_MMU = ZXC_PIN_WORDS,
    ZXC_WORD_TIMING,
    ZXC_WORD_ENGINES,
    ZXC_WORD_CONTROL,
    ZXC_WORDS
} zxc_next_word;

enum { ZXC_RAM_DATA_SHIFT = 32, ZXC_GPIO_ENABLE_SHIFT = 32, ZXC_AUDIO_LEFT_SHIFT = 16, ZXC_AUDIO_RIGHT_SHIFT = 32 };

/* Laid out as tb/core/signals.h says. */
typedef struct zxc_next_step {
    zxc_bits rows[ZXC_ROWS][ZXC_PIN_WORDS];
    uint64_t time;
    zxc_bits state[ZXC_WORDS - ZXC_PIN_WORDS];
    uint16_t instruction_address;
    uint8_t instruction[4];
} zxc_next_step;

/* All but the bus. */
static inline void zxc_pack_outputs(const zxc_next_outputs *out, zxc_bits *row) {
    row[ZXC_WORD_LINES] = out->lines;
    row[ZXC_WORD_RAM] = out->ram_address | (zxc_bits)out->ram_data << ZXC_RAM_DATA_SHIFT;
    row[ZXC_WORD_GPIO] = out->gpio | (zxc_bits)out->gpio_enable << ZXC_GPIO_ENABLE_SHIFT;
    row[ZXC_WORD_EXPANSION] = out->expansion;
    row[ZXC_WORD_BOARD] = out->board;
    row[ZXC_WORD_MEDIA] = out->rgb | (zxc_bits)out->audio_left << ZXC_AUDIO_LEFT_SHIFT |
                          (zxc_bits)out->audio_right << ZXC_AUDIO_RIGHT_SHIFT;
}

typedef struct zxc_next_source {
    zxc_source source;
    const zxc_next_inputs *inputs; /* the board's, for each tick */
    const zxc_next_outputs *out;   /* of the last tick */
    zxc_pins bus;                  /* at the last edge of the CPU's clock */
    uint8_t *sram;
    zxc_next *model; /* one of these two is NULL */
    zxc_machine *machine;
    zxc_next_outputs outputs;
} zxc_next_source;

/* Each is at power-on, with its SRAM cleared. */
zxc_next_source *zxc_next_model_source(const zxc_next_inputs *inputs, zxc_quirks cpu_quirks, zxc_next_quirks quirks);
zxc_next_source *zxc_next_rtl_source(const zxc_next_inputs *inputs, const zxc_attached_machine *attached,
                                     GError **error);
