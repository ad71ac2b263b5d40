#include "tb/next/board/state_code.h"

#include <string.h>

#include "model/next/machine.h"
#include "model/next/video/registers.h"

enum {
    PORT_SPRITE_ATTRIBUTE = 0x0057,
    PORT_SPRITE_PATTERN = 0x005B,
    PORT_Z80_DMA = 0x000B,
    PORT_DMA = 0x006B,
    PORT_DIVMMC = 0x00E3,
    PORT_SPI_SELECT = 0x00E7,
    PORT_ULA = 0x00FE,
    PORT_TIMEX = 0x00FF,
    PORT_LAYER2 = 0x123B,
    PORT_UART_PRESCALER = 0x143B,
    PORT_UART_SELECT = 0x153B,
    PORT_UART_FRAME = 0x163B,
    PORT_CTC0 = 0x183B,
    PORT_NEXTREG_SELECT = 0x243B,
    PORT_NEXTREG_DATA = 0x253B,
    PORT_ULAPLUS_SELECT = 0xBF3B,
    PORT_AY_DATA = 0xBFFD,
    PORT_AY_SELECT = 0xFFFD,
};
enum { SLOTS = 8, FIRST_FREE_SLOT = 2, AUTOMAP = 0x10, UNLOCK_PAGING = 0x80, DACS_AND_THREE_AYS = 0x0A };

static void copy_registers(zxc_start_code *start, const zxc_next *m, unsigned first, unsigned last) {
    for (unsigned number = first; number <= last; number++) {
        /* These two read the pins, and not what was written. */
        bool pins = (number >= ZXC_NR_GPIO && number < ZXC_NR_PI_PERIPHERALS) || number == ZXC_NR_ESP_GPIO;
        if (zxc_next_describe_register((uint8_t)number)->name)
            zxc_start_nextreg(start, number, pins ? m->reg[number] : zxc_next_register(m, (uint8_t)number));
    }
}

static void send_to_register(zxc_start_code *start, unsigned number, const uint8_t *bytes, size_t size) {
    zxc_start_out(start, PORT_NEXTREG_SELECT, number);
    zxc_start_out_bytes(start, PORT_NEXTREG_DATA, bytes, size);
}

/* The machine starts in configuration mode, in which alone some bits can be written. Others wait for the end of a
 * frame, and so come early too. */
static void set_configuration(zxc_start_code *start, const zxc_next *m) {
    enum { SET_TIMING = 0x80, LOCK = 0x08, CONFIGURATION_MODE = 0x07 };
    unsigned machine = m->reg[ZXC_NR_MACHINE];
    zxc_start_nextreg(start, ZXC_NR_CONFIG_BANK, m->reg[ZXC_NR_CONFIG_BANK]);
    zxc_start_nextreg(start, ZXC_NR_PERIPHERAL2, m->reg[ZXC_NR_PERIPHERAL2]);
    zxc_start_nextreg(start, ZXC_NR_PERIPHERAL5, m->reg[ZXC_NR_PERIPHERAL5] & ~(unsigned)AUTOMAP);
    zxc_start_nextreg(start, ZXC_NR_MACHINE, SET_TIMING | (machine & ~(unsigned)LOCK));
    zxc_start_nextreg(start, ZXC_NR_MACHINE, (machine & LOCK) | (m->registers.config_mode ? CONFIGURATION_MODE : 0));
    zxc_start_nextreg(start, ZXC_NR_PERIPHERAL1, m->reg[ZXC_NR_PERIPHERAL1]);
    zxc_start_nextreg(start, ZXC_NR_PERIPHERAL4, m->reg[ZXC_NR_PERIPHERAL4] & ZXC_NR09_SCANLINES);
    zxc_start_nextreg(start, ZXC_NR_RESET, m->reg[ZXC_NR_RESET] & 0x80U); /* the peripherals' reset line */
}

static void fill_palettes(zxc_start_code *start, const zxc_palettes *palettes) {
    for (unsigned palette = 0; palette < ZXC_PALETTES; palette++) {
        uint8_t bytes[ZXC_PALETTE_COLOURS][2];
        for (unsigned i = 0; i < ZXC_PALETTE_COLOURS; i++) {
            unsigned colour = palettes->colour[palette][i];
            bytes[i][0] = (uint8_t)(colour >> 1);
            bytes[i][1] = (uint8_t)((colour >> 8 & 0xC0) | (colour & 1));
        }
        zxc_start_nextreg(start, REG_PALETTE_CONTROL, palette << PALETTE_EDITED_SHIFT);
        send_to_register(start, REG_PALETTE_9_BITS, (const uint8_t *)bytes, sizeof bytes);
    }
    zxc_start_nextreg(start, REG_PALETTE_9_BITS, palettes->first_byte);
    zxc_start_out(start, PORT_ULAPLUS_SELECT, palettes->ulaplus_index);
    zxc_start_out(start, PORT_ULAPLUS_SELECT, (unsigned)palettes->ulaplus_group << 6 | palettes->ulaplus_index);
}

static unsigned attributes_of(const uint8_t *sprite) {
    return sprite[3] & SPRITE_HAS_FIFTH_BYTE ? ZXC_SPRITE_ATTRIBUTES : ZXC_SPRITE_ATTRIBUTES - 1;
}

/* Each port goes round its whole memory, and then on to the place that the program had reached. */
static void fill_sprites(zxc_start_code *start, const zxc_sprite_memory *memory) {
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    for (unsigned i = 0; i < ZXC_SPRITES; i++) {
        g_byte_array_append(bytes, memory->attribute[i], ZXC_SPRITE_ATTRIBUTES);
        bytes->data[bytes->len - 2] |= SPRITE_HAS_FIFTH_BYTE; /* a first round, for fifth bytes that are not in use */
    }
    for (unsigned i = 0; i < (unsigned)ZXC_SPRITES + memory->port_sprite; i++)
        g_byte_array_append(bytes, memory->attribute[i % ZXC_SPRITES],
                            attributes_of(memory->attribute[i % ZXC_SPRITES]));
    g_byte_array_append(bytes, memory->attribute[memory->port_sprite], memory->port_attribute);
    zxc_start_out_bytes(start, PORT_SPRITE_ATTRIBUTE, bytes->data, bytes->len);
    zxc_start_out_bytes(start, PORT_SPRITE_PATTERN, memory->pattern, sizeof memory->pattern);
    if (memory->pattern_address)
        zxc_start_out_bytes(start, PORT_SPRITE_PATTERN, memory->pattern, memory->pattern_address);
    zxc_start_nextreg(start, REG_SPRITE_NUMBER, memory->register_sprite);
}

static void set_video(zxc_start_code *start, const zxc_next *m) {
    static const uint8_t plain[][2] = {{0x12, 0x17}, {0x26, 0x27}, {0x2F, 0x33}, {0x40, 0x40},
                                       {0x42, 0x43}, {0x4A, 0x4C}, {0x64, 0x68}, {0x6A, 0x71}};
    uint16_t list[ZXC_COPPER_INSTRUCTIONS];
    for (unsigned i = 0; i < ZXC_COPPER_INSTRUCTIONS; i++)
        list[i] = GUINT16_TO_BE(m->copper.list[i]);
    send_to_register(start, ZXC_NR_COPPER_DATA, (const uint8_t *)list, sizeof list);
    fill_palettes(start, &m->video.palettes);
    fill_sprites(start, &m->video.sprite_memory);
    for (unsigned i = 0; i < ZXC_CLIP_WINDOWS; i++)
        for (unsigned edge = 0; edge < 4U + m->video.clip[i].next; edge++)
            zxc_start_nextreg(start, REG_CLIP_LAYER2 + i, m->video.clip[i].edge[edge % 4]);
    for (size_t i = 0; i < G_N_ELEMENTS(plain); i++)
        copy_registers(start, m, plain[i][0], plain[i][1]);
    if (m->video.palettes.second_byte)
        zxc_start_nextreg(start, REG_PALETTE_9_BITS, m->video.palettes.first_byte);
    zxc_start_out(start, PORT_TIMEX, m->port_ff);
    zxc_start_out(start, PORT_ULA, m->port_fe);
}

static void set_sound(zxc_start_code *start, const zxc_next *m) {
    enum { CHOOSE_AY = 0x9F, LEFT = 0x40, RIGHT = 0x20 };
    static const uint8_t dac_ports[ZXC_SOUND_DACS] = {0x1F, 0x0F, 0x4F, 0x5F};
    const zxc_sound *sound = &m->sound;
    zxc_start_nextreg(start, ZXC_NR_PERIPHERAL3, DACS_AND_THREE_AYS);
    for (unsigned i = 1; i <= ZXC_SOUND_AYS; i++) {
        unsigned chip = (sound->active + i) % ZXC_SOUND_AYS; /* the active one last */
        zxc_start_out(start, PORT_AY_SELECT,
                      (CHOOSE_AY - chip) | (sound->sides[chip] & ZXC_SOUND_LEFT ? LEFT : 0) |
                          (sound->sides[chip] & ZXC_SOUND_RIGHT ? RIGHT : 0));
        for (unsigned number = 0; number < ZXC_AY_REGISTERS; number++) {
            zxc_start_out(start, PORT_AY_SELECT, number);
            zxc_start_out(start, PORT_AY_DATA, sound->ay[chip].reg[number]);
        }
        zxc_start_out(start, PORT_AY_SELECT, sound->ay[chip].selected);
    }
    for (unsigned i = 0; i < ZXC_SOUND_DACS; i++)
        zxc_start_out(start, dac_ports[i], sound->dac[i]);
    zxc_start_nextreg(start, ZXC_NR_PERIPHERAL3, m->reg[ZXC_NR_PERIPHERAL3] & ~(unsigned)UNLOCK_PAGING);
    zxc_start_nextreg(start, ZXC_NR_PERIPHERAL4, m->reg[ZXC_NR_PERIPHERAL4]);
}

static void set_uarts(zxc_start_code *start, const zxc_uarts *uarts) {
    enum { SECOND_UART = 0x40, SET_TOP_BITS = 0x10, UPPER_PIECE = 0x80, PIECE = 0x7F, PIECE_BITS = 7 };
    for (unsigned i = 1; i <= 2; i++) {
        unsigned number = (uarts->selected + i) % 2;
        const zxc_uart_format *format = &uarts->uart[number].format;
        zxc_start_out(start, PORT_UART_SELECT,
                      number * SECOND_UART | SET_TOP_BITS | format->prescaler >> 2 * PIECE_BITS);
        zxc_start_out(start, PORT_UART_PRESCALER, UPPER_PIECE | format->prescaler >> PIECE_BITS);
        zxc_start_out(start, PORT_UART_PRESCALER, format->prescaler & PIECE);
        zxc_start_out(start, PORT_UART_FRAME, format->frame);
    }
}

/* A slot that the code can be fed through under the program's own paging; SLOTS if there is none. */
static unsigned slot_of_sram(const zxc_next *m) {
    for (unsigned slot = FIRST_FREE_SLOT; slot < SLOTS; slot++) {
        unsigned page = m->reg[ZXC_NR_MMU0 + slot];
        if (page / 2 != ZXC_NEXT_BANK5_PAGE / 2 && page != ZXC_NEXT_BANK7_PAGE && page < ZXC_NEXT_RAM_PAGES)
            return slot;
    }
    return SLOTS;
}

/* The code leaves the bottom slot, which may become a screen's memory, and where the DivMMC watches the fetches. */
static void set_paging(zxc_start_code *start, const zxc_next *m) {
    enum { SET_LAYER2_OFFSET = 0x10 };
    const zxc_paging *paging = &m->paging;
    copy_registers(start, m, ZXC_NR_PAGING_MODE, ZXC_NR_PAGING_MODE);
    zxc_start_out(start, 0xEFF7, paging->port_eff7);
    zxc_start_out(start, 0xDFFD, paging->port_dffd);
    zxc_start_out(start, 0x1FFD, paging->port_1ffd);
    zxc_start_out(start, 0x7FFD, paging->port_7ffd);
    copy_registers(start, m, ZXC_NR_MMU0 + 1, ZXC_NR_MMU0 + SLOTS - 1);
    zxc_start_move_to_slot(start, slot_of_sram(m));
    copy_registers(start, m, ZXC_NR_MMU0, ZXC_NR_MMU0);
    copy_registers(start, m, ZXC_NR_ALT_ROM, ZXC_NR_ALT_ROM);
    copy_registers(start, m, ZXC_NR_PERIPHERAL5, ZXC_NR_JOYSTICK_IO);
    zxc_start_out(start, PORT_DIVMMC, m->divmmc.control);
    zxc_start_out(start, PORT_LAYER2, SET_LAYER2_OFFSET | paging->layer2_offset);
    zxc_start_out(start, PORT_LAYER2, paging->port_123b);
}

static void set_ctc(zxc_start_code *start, const zxc_ctc_channel *channel, unsigned port) {
    enum { IS_CONTROL = 0x01, STOP = 0x02, CONSTANT_FOLLOWS = 0x04, WAIT_FOR_TRIGGER = 0x08 };
    bool stopped = channel->state == ZXC_CTC_STOPPED;
    unsigned control = (channel->control & ~(unsigned)(STOP | CONSTANT_FOLLOWS)) | IS_CONTROL;
    unsigned started = channel->state == ZXC_CTC_RUNNING ? WAIT_FOR_TRIGGER : 0;
    zxc_start_out(start, port, (control & ~started) | STOP | CONSTANT_FOLLOWS);
    zxc_start_out(start, port, channel->constant);
    zxc_start_out(start, port, control | (stopped ? STOP : 0) | (channel->wants_constant ? CONSTANT_FOLLOWS : 0));
}

static void send_to_dma(zxc_start_code *start, const zxc_dma *dma, const unsigned *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        zxc_start_out(start, dma->z80_mode ? PORT_Z80_DMA : PORT_DMA, bytes[i]);
}
#define DMA(...) \
    send_to_dma(start, dma, (const unsigned[]){__VA_ARGS__}, sizeof((unsigned[]){__VA_ARGS__}) / sizeof(unsigned))

/* WR0 and WR4, with all that follows them. */
static void set_dma_block(zxc_start_code *start, const zxc_dma *dma, unsigned a, unsigned b, unsigned length) {
    DMA(dma->source == ZXC_DMA_A ? 0x7D : 0x79, a, a >> 8, length, length >> 8, dma->burst ? 0xCD : 0xAD, b, b >> 8);
}

/* Its counters are loaded with the addresses that they had reached. A block that repeats begins again. */
static void set_dma(zxc_start_code *start, const zxc_dma *dma) {
    enum { WR1 = 0x44, WR2 = 0x40, PRESCALER_FOLLOWS = 0x20, WR5 = 0x82, READ_MASK = 0xBB, LOAD = 0xCF, ENABLE = 0x87 };
    const zxc_dma_port *a = &dma->port[ZXC_DMA_A], *b = &dma->port[ZXC_DMA_B];
    bool running = dma->state != ZXC_DMA_IDLE, from_a = dma->source == ZXC_DMA_A;
    unsigned done = running && !dma->restart ? (uint16_t)(dma->count + dma->z80_mode) : 0;
    DMA(WR1 | (unsigned)a->direction << 4 | (unsigned)a->is_io << 3, a->timing);
    DMA(WR2 | (unsigned)b->direction << 4 | (unsigned)b->is_io << 3, b->timing | PRESCALER_FOLLOWS, dma->prescaler);
    DMA(WR5 | (unsigned)dma->restart << 5, READ_MASK, dma->read_mask);
    if (running && dma->restart)
        set_dma_block(start, dma, a->start, b->start, dma->length);
    else
        set_dma_block(start, dma, from_a ? dma->from : dma->to, from_a ? dma->to : dma->from, dma->length);
    DMA(LOAD);
    set_dma_block(start, dma, a->start, b->start, dma->length - MIN(done, dma->length));
    if (running && done < (unsigned)dma->length + dma->z80_mode)
        DMA(ENABLE);
}

zxc_registers zxc_state_registers(const zxc_next *model) {
    zxc_registers registers = zxc_cpu_registers(&model->cpu);
    registers.pc = (uint16_t)(registers.pc - (zxc_cpu_position(&model->cpu).activity == ZXC_ACTIVITY_HALTED));
    return registers;
}

zxc_start_code zxc_start_code_of_state(const zxc_next *model, unsigned delay) {
    zxc_start_code code = zxc_start_code_new(), *start = &code;
    zxc_registers registers = zxc_state_registers(model);
    zxc_start_nextreg(start, ZXC_NR_SPEED, ZXC_NEXT_28MHZ);
    set_configuration(start, model);
    zxc_start_copy_page(start, ZXC_NEXT_BANK5_PAGE, model->bank5);
    zxc_start_copy_page(start, ZXC_NEXT_BANK5_PAGE + 1, model->bank5 + ZXC_NEXT_PAGE_SIZE);
    zxc_start_copy_page(start, ZXC_NEXT_BANK7_PAGE, model->bank7);
    set_video(start, model);
    set_sound(start, model);
    set_uarts(start, &model->uarts);
    set_paging(start, model);
    copy_registers(start, model, 0x7F, 0x7F);
    copy_registers(start, model, ZXC_NR_GPIO_ENABLE, ZXC_NR_ESP_GPIO);
    copy_registers(start, model, ZXC_NR_DIVMMC_RESTARTS, ZXC_NR_DIVMMC_TRAPS);
    copy_registers(start, model, ZXC_NR_COPPER_ADDRESS, ZXC_NR_COPPER_CONTROL);
    zxc_start_delay(start, delay);

    for (unsigned i = 0; i < ZXC_CTC_CHANNELS; i++)
        if (model->ctc.channel[i].control)
            set_ctc(start, &model->ctc.channel[i], PORT_CTC0 + (i << 8));
    copy_registers(start, model, ZXC_NR_LINE_INTERRUPT, ZXC_NR_LINE_INTERRUPT_LOW);
    copy_registers(start, model, ZXC_NR_INTERRUPT_CONTROL, ZXC_NR_INTERRUPT_STATUS - 1);
    for (unsigned number = ZXC_NR_INTERRUPT_STATUS; number < ZXC_NR_INTERRUPT_STATUS + 3; number++)
        zxc_start_nextreg(start, number, ~(unsigned)zxc_next_register(model, (uint8_t)number));
    copy_registers(start, model, ZXC_NR_INTERRUPT_DMA, ZXC_NR_IO_TRAP_DATA);
    zxc_start_out(start, PORT_SPI_SELECT, model->spi.selects);
    zxc_start_out(start, PORT_NEXTREG_SELECT, model->registers.selected);
    set_dma(start, &model->dma);
    copy_registers(start, model, ZXC_NR_EXPANSION, ZXC_NR_ALT_ROM - 1);
    copy_registers(start, model, ZXC_NR_SPEED, ZXC_NR_SPEED);
    zxc_start_registers(start, &registers);
    return code;
}

static const char *vital_obstacle(const zxc_next *m) {
    zxc_registers registers = zxc_cpu_registers(&m->cpu);
    zxc_activity activity = zxc_cpu_position(&m->cpu).activity;
    if (m->registers.boot_rom)
        return "the boot ROM is paged in";
    if (m->divmmc.automapped || m->divmmc.after_fetch)
        return "the DivMMC has mapped itself in";
    if (m->multiface.mapped || m->nmi.owner || registers.iff1 != registers.iff2)
        return "an NMI is being served";
    if (slot_of_sram(m) == SLOTS)
        return "no slot from $4000 up holds SRAM";
    if ((activity != ZXC_ACTIVITY_INSTRUCTION && activity != ZXC_ACTIVITY_HALTED) || m->interrupts.pulse)
        return "an interrupt is being taken";
    if (m->registers.from_cpu.valid || (m->cpu_pins & ZXC_NEXTREG_WE) || m->video.sprite_memory.port_write.ticks)
        return "a write is on its way to a register";
    return NULL;
}

const char *zxc_state_obstacle(const zxc_next *model, bool *vital) {
    const uint32_t i2c = ZXC_NEXT_OUT_I2C_SCL | ZXC_NEXT_OUT_I2C_SDA;
    const char *obstacle = vital_obstacle(model);
    *vital = obstacle;
    if (obstacle)
        return obstacle;
    if (model->interrupts.in_service || model->interrupts.requesting)
        return "the interrupts that wait or are in service in the IM 2 chain";
    if (model->spi.selects != UINT8_MAX || (model->out.lines & i2c) != i2c)
        return "the byte under way on SPI or I2C";
    if (model->dma.state != ZXC_DMA_IDLE || model->dma.follow)
        return "the exact progress of the DMA";
    for (unsigned i = 0; i < 2; i++)
        if (model->uarts.uart[i].rx_count || model->uarts.uart[i].tx_count)
            return "the bytes in the UARTs' queues";
    return NULL;
}
