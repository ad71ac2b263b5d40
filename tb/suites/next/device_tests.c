#include "tb/suites/next/device_tests.h"

#include "model/next/machine.h"

void zxc_emit_full_speed(zxc_asm_text *s) {
    s->variant = ZXC_NEXT_28MHZ;
    zxc_emit_nextreg(s, ZXC_NR_SPEED, s->variant);
}

unsigned zxc_tstates_in(const zxc_asm_text *s, unsigned ticks) {
    return MAX(ticks >> (ZXC_NEXT_28MHZ - s->variant), 1);
}

static void repeat(zxc_asm_text *s, const char *body, unsigned body_tstates, unsigned ticks) {
    enum { LOOP_TSTATES = 30 };
    unsigned turns = zxc_tstates_in(s, ticks) / (LOOP_TSTATES + body_tstates);
    if (turns > 0) {
        unsigned label = zxc_new_label(s);
        zxc_emit(s, "ld de,%u", MIN(turns, UINT16_MAX));
        zxc_emit(s, "again%u: %sdec de : ld a,d : or e : jr nz,again%u", label, body, label);
    }
}

void zxc_emit_pause(zxc_asm_text *s, unsigned ticks) {
    repeat(s, "", 0, ticks);
    zxc_emit_jitter(s);
}

void zxc_emit_poll(zxc_asm_text *s, unsigned port, unsigned ticks) {
    enum { IN_TSTATES = 14 };
    zxc_emit_in(s, port);
    repeat(s, "in a,(c) : ", IN_TSTATES, ticks);
}
