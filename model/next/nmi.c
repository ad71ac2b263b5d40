#include "model/next/machine.h"

enum { NR02_DIVMMC = 0x04, NR02_MULTIFACE = 0x08, NR02_TRAP = 0x10 };
enum { NR06_MULTIFACE_NMI = 0x08, NR06_DIVMMC_NMI = 0x10, NR80_NO_MEMORY = 0x10, NR81_NO_DEBOUNCE = 0x20 };
enum { TRAP_STATUS_READ = 1, TRAP_DATA_READ, TRAP_DATA_WRITE };
enum { BUTTONS = ZXC_NEXT_IN_BUTTON_MULTIFACE | ZXC_NEXT_IN_BUTTON_DIVMMC };

static bool accepting(const zxc_next *m) {
    return m->nmi.state <= ZXC_NMI_RAISED;
}

static bool expansion_asks(const zxc_next *m) {
    return zxc_next_bus_asks(m, ZXC_NEXT_IN_BUS_NMI_N) && !(m->reg[ZXC_NR_EXPANSION] & NR80_NO_MEMORY);
}

static bool multiface_active(const zxc_next *m) {
    return m->multiface.mapped || m->multiface.button;
}

static bool divmmc_active(const zxc_next *m) {
    return m->divmmc.automapped || m->divmmc.button;
}

bool zxc_next_nmi_line(const zxc_next *m) {
    return m->nmi.state == ZXC_NMI_RAISED || (m->nmi.state == ZXC_NMI_IDLE && m->nmi.cause) ||
           ((m->reg[ZXC_NR_EXPANSION_CONTROL] & NR81_NO_DEBOUNCE) && expansion_asks(m));
}

static zxc_next_nmi_cause new_cause(const zxc_next *m, unsigned asked) {
    unsigned enables = m->reg[ZXC_NR_PERIPHERAL2];
    if ((asked & NR02_MULTIFACE) && (enables & NR06_MULTIFACE_NMI) && !(m->divmmc.control & ZXC_DIVMMC_CONMEM) &&
        !divmmc_active(m)) {
        return ZXC_NMI_MULTIFACE;
    }
    if ((asked & NR02_DIVMMC) && (enables & NR06_DIVMMC_NMI) && !multiface_active(m)) {
        return ZXC_NMI_DIVMMC;
    }
    return expansion_asks(m) ? ZXC_NMI_EXPANSION : ZXC_NMI_NONE;
}

static void take_cause(zxc_next *m, zxc_next_nmi_cause cause) {
    m->nmi.cause = (uint8_t)cause;
    if (cause == ZXC_NMI_MULTIFACE) {
        zxc_next_multiface_press(m);
    } else if (cause == ZXC_NMI_DIVMMC) {
        m->divmmc.button = true;
        zxc_next_divmmc_check_enable(m);
    }
}

void zxc_next_nmi_latch(zxc_next *m, zxc_next_nmi_state state) {
    zxc_next_nmi *nmi = &m->nmi;
    if (state == ZXC_NMI_ENDING || m->registers.config_mode) {
        nmi->cause = ZXC_NMI_NONE;
    } else if (nmi->cause == ZXC_NMI_NONE) {
        take_cause(m, new_cause(m, nmi->asked));
    }
    uint32_t pressed = m->in.lines & BUTTONS & ~nmi->buttons;
    nmi->buttons = m->in.lines & BUTTONS;
    nmi->asked = (pressed & ZXC_NEXT_IN_BUTTON_MULTIFACE ? NR02_MULTIFACE : 0) |
                 (pressed & ZXC_NEXT_IN_BUTTON_DIVMMC ? NR02_DIVMMC : 0);
}

static bool owner_holds(const zxc_next *m) {
    switch (m->nmi.cause) {
    case ZXC_NMI_MULTIFACE: return m->multiface.button;
    case ZXC_NMI_DIVMMC: return divmmc_active(m);
    default: return expansion_asks(m);
    }
}

void zxc_next_nmi_clock(zxc_next *m) {
    zxc_next_nmi *nmi = &m->nmi;
    if (m->registers.config_mode) {
        nmi->state = ZXC_NMI_IDLE;
        return;
    }
    switch (nmi->state) {
    case ZXC_NMI_IDLE: nmi->state = nmi->cause ? ZXC_NMI_RAISED : ZXC_NMI_IDLE; break;
    case ZXC_NMI_RAISED:
        if (zxc_next_strobed(m, ZXC_BUS_M1 | ZXC_BUS_MREQ) && m->bus.address == ZXC_NEXT_NMI_ADDRESS) {
            nmi->state = ZXC_NMI_HELD;
        }
        break;
    case ZXC_NMI_HELD: nmi->state = owner_holds(m) ? ZXC_NMI_HELD : ZXC_NMI_ENDING; break;
    default: nmi->state = m->bus.strobes & ZXC_BUS_WR ? ZXC_NMI_ENDING : ZXC_NMI_IDLE; break;
    }
}

void zxc_next_nmi_return(zxc_next *m) {
    if (!multiface_active(m)) {
        zxc_next_divmmc_unmap(m);
    }
    m->multiface.mapped = m->multiface.button = false;
}

void zxc_next_nmi_ask(zxc_next *m, uint8_t value) {
    uint8_t asked = value & (NR02_MULTIFACE | NR02_DIVMMC);
    m->nmi.asked |= asked;
    if (accepting(m)) {
        m->reg[ZXC_NR_RESET] |= asked;
    }
}

void zxc_next_nmi_write_register(zxc_next *m, uint8_t value) {
    m->reg[ZXC_NR_RESET] &= (uint8_t)(value | ~(NR02_MULTIFACE | NR02_DIVMMC | NR02_TRAP));
    if (!(value & NR02_TRAP)) {
        m->reg[ZXC_NR_IO_TRAP_CAUSE] = 0;
    }
}

void zxc_next_nmi_trap(zxc_next *m, bool write) {
    bool data_port = zxc_next_selects(m, ZXC_PORT_FDC_DATA);
    if (!data_port && (write || !zxc_next_selects(m, ZXC_PORT_FDC_STATUS))) {
        return;
    }
    if (m->dma.holds_bus) {
        return;
    }
    m->nmi.asked |= NR02_MULTIFACE;
    if (accepting(m)) {
        m->reg[ZXC_NR_RESET] |= NR02_TRAP;
        m->reg[ZXC_NR_IO_TRAP_CAUSE] = write ? TRAP_DATA_WRITE : data_port ? TRAP_DATA_READ : TRAP_STATUS_READ;
        if (write) {
            m->reg[ZXC_NR_IO_TRAP_DATA] = m->io.written;
        }
    }
}

/* The response pushes the high byte in its second machine cycle; RETN pops the low byte in its third. */
static uint8_t return_address_register(const zxc_next *m) {
    zxc_position at = zxc_cpu_position(&m->cpu);
    if (at.activity == ZXC_ACTIVITY_NMI && at.cycle == ZXC_CYCLE_WRITE) {
        return at.mcycle == 2 ? ZXC_NR_NMI_RETURN_HIGH : ZXC_NR_NMI_RETURN_LOW;
    }
    if (m->nmi.return_in_registers && at.cycle == ZXC_CYCLE_READ && at.length == 2 && at.bytes[0] == 0xED &&
        (at.bytes[1] & 0xC7) == 0x45 && at.bytes[1] != 0x4D) {
        return at.mcycle == 3 ? ZXC_NR_NMI_RETURN_LOW : ZXC_NR_NMI_RETURN_HIGH;
    }
    return 0;
}

void zxc_next_nmi_divert(zxc_next *m) {
    zxc_next_nmi *nmi = &m->nmi;
    bool stackless = m->reg[ZXC_NR_INTERRUPT_CONTROL] & ZXC_NRC0_STACKLESS_NMI;
    uint8_t number = m->bus.strobes & ZXC_BUS_MREQ ? return_address_register(m) : 0;
    bool writing = m->bus.strobes & ZXC_BUS_WR;

    if (number && writing) {
        m->reg[number] = m->bus.data;
        nmi->return_in_registers = stackless;
    } else if (!number && nmi->diverted == ZXC_NR_NMI_RETURN_HIGH && nmi->popping) {
        nmi->return_in_registers = false;
    }
    nmi->popping = m->bus.strobes & ZXC_BUS_RD;
    nmi->diverted = stackless ? number : 0;
    if (nmi->diverted) {
        m->bus.strobes &= (uint8_t)~ZXC_BUS_MREQ;
    }
}
