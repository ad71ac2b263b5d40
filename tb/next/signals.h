/* One tick of both sides, and the names under which findings and waveforms show its signals. */
#pragma once

#include "model/next/machine.h"
#include "tb/cpu/step.h"

/* The outputs packed into words, so that a signal is some bits of one. The model's own state follows. */
typedef enum {
    ZXC_WORD_BUS,
    ZXC_WORD_LINES,
    ZXC_WORD_RAM,
    ZXC_WORD_GPIO,
    ZXC_WORD_MEDIA,
    ZXC_PIN_WORDS,
    ZXC_WORD_MMU = ZXC_PIN_WORDS,
    ZXC_WORD_TIMING,
    ZXC_WORD_ENGINES,
    ZXC_WORD_CONTROL,
    ZXC_WORDS
} zxc_next_word;

typedef struct {
    uint64_t tick;
    zxc_next_outputs pins[ZXC_SIDES];
    uint64_t state[ZXC_WORDS - ZXC_PIN_WORDS];
    uint16_t instruction_address;
    uint8_t instruction[4];
} zxc_next_sample;

typedef struct {
    const char *name;
    zxc_next_part part;
    zxc_next_word word;
    uint64_t mask;
} zxc_next_signal;

/* In the order in which they best explain a divergence. Ends with a NULL name. */
extern const zxc_next_signal zxc_next_signals[];

unsigned zxc_next_signal_width(const zxc_next_signal *signal);
unsigned zxc_next_signal_value(const zxc_next_signal *signal, uint64_t word);

/* The bus is given apart, for it holds between the edges of the CPU's clock. */
uint64_t zxc_next_word_of(const zxc_next_sample *sample, zxc_side side, zxc_next_word word, zxc_pins bus);
void zxc_next_sample_state(zxc_next_sample *sample, const zxc_next *model);

/* The ZXC_NEXT_OUT_ lines of those parts. */
uint32_t zxc_next_lines_of(zxc_next_parts parts);
