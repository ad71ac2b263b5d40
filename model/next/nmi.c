#include "model/next/nmi.h"

#include "model/next/registers.h"

/* An owner's turn takes four rising edges of the CPU's clock, and each waits for its own condition. */
enum { ANY_RISE, RISE_IN_HANDLER, RISE_AFTER_RELEASE, RISE_WITHOUT_WRITE, RISES_IN_TURN };

static bool awaits_handler(const zxc_nmi *nmi) {
    return nmi->rises <= RISE_IN_HANDLER;
}

bool zxc_nmi_line(const zxc_nmi *nmi) {
    return (nmi->owner || nmi->rises) && awaits_handler(nmi);
}

static uint8_t rises_after(const zxc_nmi *nmi, const zxc_nmi_inputs *in) {
    const bool met[RISES_IN_TURN] = {
        [ANY_RISE] = nmi->owner,
        [RISE_IN_HANDLER] = zxc_all_set(in->bus.strobes, ZXC_FETCH_STROBES) && in->bus.address == ZXC_NEXT_NMI_ADDRESS,
        [RISE_AFTER_RELEASE] = !(in->holding & nmi->owner),
        [RISE_WITHOUT_WRITE] = !(in->bus.strobes & ZXC_BUS_WR),
    };
    return in->config_mode ? 0 : (uint8_t)((nmi->rises + met[nmi->rises]) % RISES_IN_TURN);
}

static unsigned requests(const zxc_nmi_inputs *in) {
    return in->pressed | zxc_bits_if((in->written & ZXC_NR02_MULTIFACE) || in->trap, ZXC_NMI_MULTIFACE) |
           zxc_bits_if(in->written & ZXC_NR02_DIVMMC, ZXC_NMI_DIVMMC) | zxc_bits_if(in->expansion, ZXC_NMI_EXPANSION);
}

static void record_causes(zxc_nmi *nmi, const zxc_nmi_inputs *in) {
    nmi->flags |= in->written & (ZXC_NR02_MULTIFACE | ZXC_NR02_DIVMMC);
    if (in->trap) {
        nmi->flags |= ZXC_NR02_TRAP;
        nmi->trap_cause = in->trap;
    }
    if (in->trap == ZXC_TRAP_DATA_WRITE)
        nmi->trap_data = in->bus.data;
}

void zxc_nmi_tick(zxc_nmi *nmi, const zxc_nmi_inputs *in) {
    const zxc_nmi before = *nmi;
    bool open = !in->config_mode && before.rises != RISE_WITHOUT_WRITE;
    unsigned candidates = before.owner ? before.owner : requests(in) & in->allowed;

    nmi->owner = (uint8_t)zxc_bits_if(open, zxc_lowest_bit(candidates));
    nmi->granted = nmi->owner & (uint8_t)~before.owner;
    nmi->rises = in->cpu_rises ? rises_after(&before, in) : before.rises;
    if (awaits_handler(&before))
        record_causes(nmi, in);
}

void zxc_nmi_write(zxc_nmi *nmi, uint8_t number, uint8_t value) {
    if (number == ZXC_NR_IO_TRAP_DATA) {
        nmi->trap_data = value;
        return;
    }
    nmi->flags &= value;
    if (!(value & ZXC_NR02_TRAP))
        nmi->trap_cause = ZXC_TRAP_NONE;
}
