#include "model/next/nmi_return.h"

enum { PREFIX_ED = 0xED, RETN_MASK = 0xC7, RETN = 0x45, RETI = 0x4D };
/* The response pushes the high byte in its second machine cycle; RETN pops the low byte in its third. */
enum { PUSH_HIGH_CYCLE = 2, POP_LOW_CYCLE = 3 };

static bool pops_return_address(const zxc_position *at) {
    return at->cycle == ZXC_CYCLE_READ && at->length == 2 && at->bytes[0] == PREFIX_ED &&
           (at->bytes[1] & RETN_MASK) == RETN && at->bytes[1] != RETI;
}

void zxc_nmi_return_follow(zxc_nmi_return *chip, const zxc_nmi_return_inputs *in) {
    const zxc_position *at = &in->position;
    bool mreq = in->bus.strobes & ZXC_BUS_MREQ;
    bool push = mreq && at->activity == ZXC_ACTIVITY_NMI && at->cycle == ZXC_CYCLE_WRITE;
    bool pop = mreq && chip->pending && pops_return_address(at);

    if (!push && !pop && chip->diverted && chip->high && chip->popping)
        chip->pending = false;
    chip->high = push ? at->mcycle == PUSH_HIGH_CYCLE : at->mcycle != POP_LOW_CYCLE;
    if (push && (in->bus.strobes & ZXC_BUS_WR)) {
        chip->address[chip->high] = in->bus.data;
        chip->pending = in->stackless;
    }
    if (mreq) {
        chip->pushed = push;
        chip->pushed_high = chip->high;
    }
    chip->popping = in->bus.strobes & ZXC_BUS_RD;
    chip->diverted = in->stackless && (push || pop);
}
