#include "tb/next/signals.h"

#include <string.h>

#include "model/cpu/instructions.h"
#include "tb/next/parts.h"

#define BITS(shift, width) (((UINT64_C(1) << (width)) - 1) << (shift))
#define SIGNAL(name, part, word, mask) \
    { name, mask, ZXC_WORD_##word, ZXC_NEXT_PART_##part }

static const zxc_signal signals[] = {
    SIGNAL("cpu_clk", SPEED, BUS, ZXC_CLK),
    SIGNAL("wait_n", SPEED, BUS, ZXC_WAIT_N),
    SIGNAL("int_n", IM2, BUS, ZXC_INT_N),
    SIGNAL("nmi_n", NMI, BUS, ZXC_NMI_N),
    SIGNAL("busrq_n", DMA, BUS, ZXC_BUSRQ_N),
    SIGNAL("d_in", CPU, BUS, ZXC_D_IN),
    SIGNAL("busak_n", CPU, BUS, ZXC_BUSAK_N),
    SIGNAL("m1_n", CPU, BUS, ZXC_M1_N),
    SIGNAL("mreq_n", CPU, BUS, ZXC_MREQ_N),
    SIGNAL("iorq_n", CPU, BUS, ZXC_IORQ_N),
    SIGNAL("rd_n", CPU, BUS, ZXC_RD_N),
    SIGNAL("wr_n", CPU, BUS, ZXC_WR_N),
    SIGNAL("rfsh_n", CPU, BUS, ZXC_RFSH_N),
    SIGNAL("halt_n", CPU, BUS, ZXC_HALT_N),
    SIGNAL("a", CPU, BUS, ZXC_A),
    SIGNAL("d_out", CPU, BUS, ZXC_D_OUT),
    SIGNAL("cpu_speed", SPEED, LINES, ZXC_NEXT_OUT_SPEED),
    SIGNAL("cpu_clk_lsb", RASTER, LINES, ZXC_NEXT_OUT_CLOCK_PHASE),
    SIGNAL("cpu_contend", CONTENTION, LINES, ZXC_NEXT_OUT_CONTEND),
    SIGNAL("reset_soft", NEXTREG, LINES, ZXC_NEXT_OUT_RESET_SOFT),
    SIGNAL("reset_hard", NEXTREG, LINES, ZXC_NEXT_OUT_RESET_HARD),
    SIGNAL("reset_peripheral", NEXTREG, LINES, ZXC_NEXT_OUT_RESET_PERIPHERAL),
    SIGNAL("video_mode", NEXTREG, LINES, ZXC_NEXT_OUT_VIDEO_TIMING),
    SIGNAL("ram_req", PAGING, LINES, ZXC_NEXT_OUT_RAM_REQUEST),
    SIGNAL("ram_write", PAGING, LINES, ZXC_NEXT_OUT_RAM_WRITE),
    SIGNAL("ram_addr", PAGING, RAM, BITS(0, 21)),
    SIGNAL("ram_data", PAGING, RAM, BITS(32, 8)),
    SIGNAL("uart0_tx", UART, LINES, ZXC_NEXT_OUT_UART0_TX),
    SIGNAL("uart0_rtr_n", UART, LINES, ZXC_NEXT_OUT_UART0_RTR_N),
    SIGNAL("spi_ss_sd0_n", SPI, LINES, ZXC_NEXT_OUT_SPI_SD0_N),
    SIGNAL("spi_ss_sd1_n", SPI, LINES, ZXC_NEXT_OUT_SPI_SD1_N),
    SIGNAL("spi_ss_flash_n", SPI, LINES, ZXC_NEXT_OUT_SPI_FLASH_N),
    SIGNAL("spi_sck", SPI, LINES, ZXC_NEXT_OUT_SPI_SCK),
    SIGNAL("spi_mosi", SPI, LINES, ZXC_NEXT_OUT_SPI_MOSI),
    SIGNAL("i2c_scl", I2C, LINES, ZXC_NEXT_OUT_I2C_SCL),
    SIGNAL("i2c_sda", I2C, LINES, ZXC_NEXT_OUT_I2C_SDA),
    SIGNAL("joy_io_mode", JOYSTICK, LINES, ZXC_NEXT_OUT_JOYSTICK_IO_MODE),
    SIGNAL("joy_pin7", JOYSTICK, LINES, ZXC_NEXT_OUT_JOYSTICK_PIN7),
    SIGNAL("kbd_cancel", KEYBOARD, LINES, ZXC_NEXT_OUT_KEYS_CANCEL),
    SIGNAL("gpio_en", GPIO, GPIO, BITS(32, 28)),
    SIGNAL("gpio", GPIO, GPIO, BITS(0, 28)),
    SIGNAL("bus_en", EXPANSION, EXPANSION, ZXC_NEXT_EXPANSION_ON),
    SIGNAL("bus_clken", EXPANSION, EXPANSION, ZXC_NEXT_EXPANSION_CLOCK_ON),
    SIGNAL("bus_no_debounce", EXPANSION, EXPANSION, ZXC_NEXT_EXPANSION_NO_DEBOUNCE),
    SIGNAL("bus_m1_n", EXPANSION, EXPANSION, ZXC_M1_N),
    SIGNAL("bus_mreq_n", EXPANSION, EXPANSION, ZXC_MREQ_N),
    SIGNAL("bus_iorq_n", EXPANSION, EXPANSION, ZXC_IORQ_N),
    SIGNAL("bus_rd_n", EXPANSION, EXPANSION, ZXC_RD_N),
    SIGNAL("bus_wr_n", EXPANSION, EXPANSION, ZXC_WR_N),
    SIGNAL("bus_rfsh_n", EXPANSION, EXPANSION, ZXC_RFSH_N),
    SIGNAL("bus_halt_n", EXPANSION, EXPANSION, ZXC_HALT_N),
    SIGNAL("bus_busak_n", EXPANSION, EXPANSION, ZXC_BUSAK_N),
    SIGNAL("bus_int_n", EXPANSION, EXPANSION, ZXC_INT_N),
    SIGNAL("bus_ieo", EXPANSION, EXPANSION, ZXC_NEXT_EXPANSION_IEO),
    SIGNAL("bus_a", EXPANSION, EXPANSION, ZXC_A),
    SIGNAL("bus_d_out", EXPANSION, EXPANSION, ZXC_D_OUT),
    SIGNAL("keymap_we", KEYBOARD, BOARD, ZXC_NEXT_BOARD_KEYMAP_WE),
    SIGNAL("joymap_we", KEYBOARD, BOARD, ZXC_NEXT_BOARD_JOYMAP_WE),
    SIGNAL("keymap_addr", KEYBOARD, BOARD, ZXC_NEXT_BOARD_KEYMAP_ADDR),
    SIGNAL("keymap_data", KEYBOARD, BOARD, ZXC_NEXT_BOARD_KEYMAP_DATA),
    SIGNAL("flash_boot", NEXTREG, BOARD, ZXC_NEXT_BOARD_FLASH_BOOT),
    SIGNAL("core_id", NEXTREG, BOARD, ZXC_NEXT_BOARD_CORE_ID),
    SIGNAL("joy_left_type", JOYSTICK, BOARD, ZXC_NEXT_BOARD_JOY_LEFT_TYPE),
    SIGNAL("joy_right_type", JOYSTICK, BOARD, ZXC_NEXT_BOARD_JOY_RIGHT_TYPE),
    SIGNAL("ps2_mode", MOUSE, BOARD, ZXC_NEXT_BOARD_PS2_MODE),
    SIGNAL("mouse_control", MOUSE, BOARD, ZXC_NEXT_BOARD_MOUSE_CONTROL),
    SIGNAL("video_50_60", SYNC, BOARD, ZXC_NEXT_BOARD_VIDEO_50_60),
    SIGNAL("video_scanlines", SYNC, BOARD, ZXC_NEXT_BOARD_VIDEO_SCANLINES),
    SIGNAL("video_scandouble", SYNC, BOARD, ZXC_NEXT_BOARD_VIDEO_SCANDOUBLE),
    SIGNAL("machine_timing", SYNC, BOARD, ZXC_NEXT_BOARD_MACHINE_TIMING),
    SIGNAL("hdmi_reset", SYNC, BOARD, ZXC_NEXT_BOARD_HDMI_RESET),
    SIGNAL("hdmi_pixel", SYNC, BOARD, ZXC_NEXT_BOARD_HDMI_PIXEL),
    SIGNAL("hdmi_lock", SYNC, BOARD, ZXC_NEXT_BOARD_HDMI_LOCK),
    SIGNAL("hdmi_audio_en", BEEPER, BOARD, ZXC_NEXT_BOARD_AUDIO_HDMI_AUDIO_EN),
    SIGNAL("speaker_en", BEEPER, BOARD, ZXC_NEXT_BOARD_AUDIO_SPEAKER_EN),
    SIGNAL("speaker_excl", BEEPER, BOARD, ZXC_NEXT_BOARD_AUDIO_SPEAKER_EXCL),
    SIGNAL("esp_gpio_0", GPIO, BOARD, ZXC_NEXT_BOARD_ESP_GPIO_0),
    SIGNAL("esp_gpio_0_en", GPIO, BOARD, ZXC_NEXT_BOARD_ESP_GPIO_0_EN),
    SIGNAL("ear", BEEPER, LINES, ZXC_NEXT_OUT_EAR),
    SIGNAL("mic", BEEPER, LINES, ZXC_NEXT_OUT_MIC),
    SIGNAL("audio_left", BEEPER, MEDIA, BITS(16, 13)),
    SIGNAL("audio_right", BEEPER, MEDIA, BITS(32, 13)),
    SIGNAL("hsync_n", SYNC, LINES, ZXC_NEXT_OUT_HSYNC_N),
    SIGNAL("vsync_n", SYNC, LINES, ZXC_NEXT_OUT_VSYNC_N),
    SIGNAL("csync_n", SYNC, LINES, ZXC_NEXT_OUT_CSYNC_N),
    SIGNAL("blank_n", SYNC, LINES, ZXC_NEXT_OUT_BLANK_N),
    SIGNAL("rgb", SYNC, MEDIA, BITS(0, 9)),

    /* The model's state, as zxc_next_sample_state packs it. */
    SIGNAL("mmu0", PAGING, MMU, BITS(0, 8)),
    SIGNAL("mmu1", PAGING, MMU, BITS(8, 8)),
    SIGNAL("mmu2", PAGING, MMU, BITS(16, 8)),
    SIGNAL("mmu3", PAGING, MMU, BITS(24, 8)),
    SIGNAL("mmu4", PAGING, MMU, BITS(32, 8)),
    SIGNAL("mmu5", PAGING, MMU, BITS(40, 8)),
    SIGNAL("mmu6", PAGING, MMU, BITS(48, 8)),
    SIGNAL("mmu7", PAGING, MMU, BITS(56, 8)),
    SIGNAL("line", RASTER, TIMING, BITS(0, 9)),
    SIGNAL("column", RASTER, TIMING, BITS(16, 9)),
    SIGNAL("copper_pc", COPPER, TIMING, BITS(32, 10)),
    SIGNAL("copper_mode", COPPER, TIMING, BITS(48, 2)),
    SIGNAL("ula_fetched", FLOATING_BUS, TIMING, BITS(56, 8)),
    SIGNAL("dma_count", DMA, ENGINES, BITS(0, 16)),
    SIGNAL("dma_state", DMA, ENGINES, BITS(16, 3)),
    SIGNAL("ctc_zero", CTC, ENGINES, BITS(24, 4)),
    SIGNAL("ctc0", CTC, ENGINES, BITS(32, 8)),
    SIGNAL("ctc1", CTC, ENGINES, BITS(40, 8)),
    SIGNAL("ctc2", CTC, ENGINES, BITS(48, 8)),
    SIGNAL("ctc3", CTC, ENGINES, BITS(56, 8)),
    SIGNAL("im2_pending", IM2, CONTROL, BITS(0, 14)),
    SIGNAL("im2_in_service", IM2, CONTROL, BITS(16, 14)),
    SIGNAL("nextreg_number", NEXTREG, CONTROL, BITS(32, 8)),
    SIGNAL("nextreg_value", NEXTREG, CONTROL, BITS(40, 8)),
    SIGNAL("divmmc_control", DIVMMC, CONTROL, BITS(48, 8)),
    SIGNAL("divmmc_automap", DIVMMC, CONTROL, BITS(56, 1)),
    SIGNAL("multiface_mapped", MULTIFACE, CONTROL, BITS(57, 1)),
    SIGNAL("nmi_state", NMI, CONTROL, BITS(58, 2)),
    {0},
};

void zxc_next_sample_state(zxc_next_step *step, const zxc_next *model) {
    const zxc_ctc_channel *ctc = model->ctc.channel;
    uint64_t mmu = 0;
    memcpy(&mmu, &model->reg[ZXC_NR_MMU0], sizeof mmu);
    step->state[ZXC_WORD_MMU - ZXC_PIN_WORDS] = GUINT64_FROM_LE(mmu);
    step->state[ZXC_WORD_TIMING - ZXC_PIN_WORDS] =
        model->raster.line | (uint64_t)model->raster.ula_column << 16 | (uint64_t)model->copper.pc << 32 |
        (uint64_t)model->copper.mode << 48 | (uint64_t)model->floating_bus.fetched << 56;
    step->state[ZXC_WORD_ENGINES - ZXC_PIN_WORDS] = model->dma.count | (uint64_t)model->dma.state << 16 |
                                                    (uint64_t)model->ctc.zero << 24 | (uint64_t)ctc[0].count << 32 |
                                                    (uint64_t)ctc[1].count << 40 | (uint64_t)ctc[2].count << 48 |
                                                    (uint64_t)ctc[3].count << 56;
    step->state[ZXC_WORD_CONTROL - ZXC_PIN_WORDS] =
        model->interrupts.pending | (uint64_t)model->interrupts.in_service << 16 |
        (uint64_t)model->registers.last.number << 32 | (uint64_t)model->registers.last.value << 40 |
        (uint64_t)model->divmmc.control << 48 | (uint64_t)model->divmmc.automapped << 56 |
        (uint64_t)model->multiface.mapped << 57 | (uint64_t)model->nmi.rises << 58;
}

static const char *part_title(unsigned part) {
    return zxc_part_title(part);
}

const zxc_signal_table zxc_next_table = {.signals = signals,
                                         .words = ZXC_PIN_WORDS,
                                         .state_words = ZXC_WORDS - ZXC_PIN_WORDS,
                                         .step_size = sizeof(zxc_next_step),
                                         .second_half = ZXC_WORD_LATE_BUS,
                                         .part_count = ZXC_NEXT_PART_COUNT,
                                         .part_title = part_title};

/* An instruction's bytes are known from its first tick, so no step need be held back. */
static bool always(G_GNUC_UNUSED const void *step) {
    return true;
}

/* The cache is the last step whose instruction was written. */
static void write_instruction(const zxc_wave_style *style, const void *now, G_GNUC_UNUSED const void *last,
                              zxc_wave_writer *writer, const unsigned *handles, void *cache) {
    const zxc_next_step *step = now;
    zxc_next_step *written = cache;
    if (written->time && step->instruction_address == written->instruction_address &&
        memcmp(step->instruction, written->instruction, sizeof step->instruction) == 0)
        return;
    char text[ZXC_INSTRUCTION_TEXT_SIZE];
    zxc_disassemble(step->instruction, sizeof step->instruction, step->instruction_address, style->quirks, text);
    zxc_wave_set_text(writer, handles[0], text);
    *written = *step;
}

static const char *inner_names(unsigned part) {
    static const char *const patterns[ZXC_NEXT_PART_COUNT] = {
        [ZXC_NEXT_PART_PORTS] = "port",
        [ZXC_NEXT_PART_NEXTREG] = "nextreg|registers|^nr_",
        [ZXC_NEXT_PART_PAGING] = "paging|mmu|sram|memory",
        [ZXC_NEXT_PART_RASTER] = "raster|timing",
        [ZXC_NEXT_PART_SYNC] = "raster|timing|sync",
        [ZXC_NEXT_PART_CONTENTION] = "contend|contention",
        [ZXC_NEXT_PART_FLOATING_BUS] = "float",
        [ZXC_NEXT_PART_IM2] = "im2|interrupt",
        [ZXC_NEXT_PART_KEYBOARD] = "kbd|key",
        [ZXC_NEXT_PART_JOYSTICK] = "joy",
        [ZXC_NEXT_PART_SPRITES] = "sprite",
        [ZXC_NEXT_PART_MIXER] = "mix|layer_pri|rgb",
        [ZXC_NEXT_PART_BEEPER] = "beep|audio|sound",
        [ZXC_NEXT_PART_AY] = "psg|2149|turbosound|(^|[._])ay",
        [ZXC_NEXT_PART_DAC] = "dac|soundrive",
        [ZXC_NEXT_PART_EXPANSION] = "expansion|expbus",
    };
    return patterns[part] ? patterns[part] : zxc_part_key(part);
}

zxc_wave_style zxc_next_wave_style(const char *const names[ZXC_SIDES], zxc_next_parts parts, zxc_next_parts opened,
                                   zxc_quirks cpu_quirks) {
    enum { PICOSECONDS = -12, TICKS_IN_VIEW = 96 };
    static const char *const texts[] = {"instruction", NULL};
    static const zxc_captions captions = {"model", texts, sizeof(zxc_next_step), always, write_instruction, NULL};
    zxc_wave_style style = {.table = &zxc_next_table,
                            .captions = &captions,
                            .names = {names[ZXC_EXPECTED], names[ZXC_ACTUAL]},
                            .timescale = PICOSECONDS,
                            .clock = "clk_28",
                            .half_step = ZXC_NEXT_TICK_TIME / 2,
                            .open_parts = opened | ZXC_PART(CPU),
                            .leading_parts = opened & ~ZXC_PART(CPU),
                            .inner_names = inner_names,
                            .steps_in_view = TICKS_IN_VIEW,
                            .quirks = cpu_quirks};
    for (const zxc_signal *signal = signals; signal->name; signal++) {
        const bool is_pin = signal->word < ZXC_PIN_WORDS;
        style.shown[ZXC_EXPECTED][signal->word] |=
            is_pin || strcmp(names[ZXC_EXPECTED], "model") == 0 ? signal->mask : 0;
        style.shown[ZXC_ACTUAL][signal->word] |=
            is_pin && (signal->word == ZXC_WORD_BUS || (parts >> signal->part & 1)) ? signal->mask : 0;
    }
    return style;
}
