/* A logic analyser's file, for waves/reader.c: rows of samples, where VCD has changes. */
#pragma once

#include "waves/value.h"
#include "waves/vcd_header.h"

typedef struct zxc_capture zxc_capture;

struct zxc_capture {
    /* Moves to the next row that may differ from the last. At the end it returns false, and gives the time at which the
     * last row ends. On an error it returns false too. */
    bool (*next)(zxc_capture *capture, uint64_t *time, GError **error);
    /* The value in that row of the signal with this code. */
    bool (*value)(zxc_capture *capture, uint64_t code, zxc_wave_value *value, GError **error);
    void (*close)(zxc_capture *capture);
};

/* Each declares its signals in the header. The input must outlast the capture. */

/* `channels` names the bits of a sample from the lowest, as in "clk,m1_n,-,a0..a15". */
zxc_capture *zxc_capture_open_raw(zxc_wave_input *input, const char *channels, zxc_vcd_header *header, GError **error);
zxc_capture *zxc_capture_open_sigrok(zxc_wave_input *input, zxc_vcd_header *header, GError **error);
/* Returns NULL, with no error and nothing consumed, if the text does not begin like a table. */
zxc_capture *zxc_capture_open_csv(zxc_wave_input *input, zxc_vcd_header *header, GError **error);
