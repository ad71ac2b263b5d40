/* Like any Z80 peripheral, the machine learns of RETI, RETN and the interrupt mode by following the fetches.
 *
 *   M1, MREQ -------->+--------------+--> the opcode whose fetch has just ended
 *   the data bus ---->| RETI decoder |--> returning
 *   the CPU's clock ->+--------------+--> mode
 *
 * docs/next-timing.md states its behaviour. */
#pragma once

#include "model/next/bus.h"

enum { ZXC_OPCODE_RETI = 0xED4D, ZXC_OPCODE_RETN = 0xED45 };

/* All zeros is the state after a reset. */
typedef struct {
    uint8_t prefix; /* the byte itself, or 0 */
    uint8_t byte;   /* of the last fetch */
    bool unread;    /* it has not been decoded yet */
    uint8_t tail;   /* rising edges for which a RETI or RETN still counts as under way */
    uint8_t mode;   /* of the last IM instruction */
} zxc_reti_decoder;

/* The opcode, below its prefix, that a rising edge with these strobes completes; else 0. */
static inline unsigned zxc_reti_decoder_opcode(const zxc_reti_decoder *decoder, unsigned strobes) {
    return decoder->unread && !zxc_all_set(strobes, ZXC_FETCH_STROBES) ? (unsigned)decoder->prefix << 8 | decoder->byte
                                                                       : 0;
}

static inline bool zxc_reti_decoder_after_ed(const zxc_reti_decoder *decoder) {
    return decoder->prefix == ZXC_OPCODE_RETI >> 8;
}

/* Whether the instruction in hand is, or may prove to be, a RETI or a RETN. */
static inline bool zxc_reti_decoder_returning(const zxc_reti_decoder *decoder) {
    return zxc_reti_decoder_after_ed(decoder) || decoder->tail;
}

/* The part of a rising edge that is not inline. */
void zxc_reti_decoder_decode(zxc_reti_decoder *decoder);

static inline void zxc_reti_decoder_rise(zxc_reti_decoder *decoder, unsigned strobes, uint8_t data) {
    if (decoder->tail)
        decoder->tail--;
    if (zxc_all_set(strobes, ZXC_FETCH_STROBES)) {
        decoder->byte = data;
        decoder->unread = true;
    } else if (decoder->unread) {
        zxc_reti_decoder_decode(decoder);
    }
}

/* A falling edge. It needs one only while `prefix` is set. */
void zxc_reti_decoder_fall(zxc_reti_decoder *decoder, unsigned strobes);
