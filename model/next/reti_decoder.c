#include "model/next/reti_decoder.h"

enum { IM_MASK = 0xFFC7, IM = 0xED46, IM_FIELD_SHIFT = 3, TAIL_RISES = 3 };

/* A byte counts as a prefix if it belongs to a kind that the last prefix leaves open. */
enum { FINAL = 1, INDEX = 2 };
static const uint8_t kind_of[UINT8_MAX + 1] = {[0xCB] = FINAL, [0xED] = FINAL, [0xDD] = INDEX, [0xFD] = INDEX};
static const uint8_t open_after[] = {[0] = FINAL | INDEX, [FINAL] = 0, [INDEX] = INDEX};

void zxc_reti_decoder_decode(zxc_reti_decoder *decoder) {
    unsigned opcode = zxc_reti_decoder_opcode(decoder, 0);
    if (opcode == ZXC_OPCODE_RETI || opcode == ZXC_OPCODE_RETN)
        decoder->tail = TAIL_RISES;
    decoder->prefix = kind_of[decoder->byte] & open_after[kind_of[decoder->prefix]] ? decoder->byte : 0;
    decoder->unread = false;
}

void zxc_reti_decoder_fall(zxc_reti_decoder *decoder, unsigned strobes) {
    static const uint8_t modes[] = {0, 0, 1, 2};
    unsigned opcode = zxc_reti_decoder_opcode(decoder, strobes);
    if ((opcode & IM_MASK) == IM && !(strobes & ZXC_BUS_M1))
        decoder->mode = modes[(opcode >> IM_FIELD_SHIFT) % sizeof modes];
}
