/* Random states of the machine, carried into a second model through its ports and NextREGs. */
#include <string.h>

#include "support/random.h"
#include "tb/next/board/carry.h"
#include "tb/next/board/loader.h"
#include "tests/testing.h"

enum { ROUNDS = 3, WRITES = 600, IDLE_LOOP = 0x8000, IDLE_PAGE = 4, FRAME_TURNS = 19000 };

static zxc_random dice;

static unsigned below(unsigned limit) {
    return (unsigned)(zxc_random_next(&dice) % limit);
}

static uint64_t quirks(void) {
    return zxc_profile_named("next")->quirks;
}

/* From power-on to the first instruction after the code at which nothing vital is under way. */
static zxc_next *load(const uint8_t *sram, zxc_start_code code) {
    zxc_next *next = g_malloc(zxc_next_size());
    zxc_next_loader loader = {0};
    zxc_next_power_on(next, quirks(), ZXC_NEXT_QUIRKS_OF_CORE);
    memcpy(next->sram, sram, ZXC_NEXT_SRAM_SIZE);
    zxc_next_loader_begin(&loader, code);
    bool vital = true;
    for (unsigned tick = 0; vital; tick++) {
        zxc_next_inputs in = {.lines = ZXC_NEXT_IN_AT_REST | (tick < ZXC_NEXT_POWER_ON_TICKS ? ZXC_NEXT_IN_RESET : 0)};
        zxc_next_tick(next, &in);
        if (!zxc_next_loader_feed_model(&loader, next) && next->began_instruction)
            zxc_state_obstacle(next, &vital);
    }
    zxc_next_loader_clear(&loader);
    return next;
}

static void write_at_random(zxc_start_code *code) {
    static const uint8_t ranges[][2] = {{0x05, 0x06}, {0x08, 0x0A}, {0x12, 0x1C}, {0x22, 0x4C},
                                        {0x52, 0x53}, {0x55, 0x57}, {0x60, 0x61}, {0x63, 0x7F},
                                        {0x90, 0x9B}, {0xB8, 0xBB}, {0xC2, 0xC3}, {0xCC, 0xCE}};
    static const uint16_t ports[] = {0x0057, 0x0057, 0x005B, 0x303B, 0x00FE, 0x00FF, 0x001F, 0x004F,
                                     0xBF3B, 0xFF3B, 0xFFFD, 0xBFFD, 0x143B, 0x153B, 0x243B};
    const uint8_t *range = ranges[below(G_N_ELEMENTS(ranges))];
    unsigned number = range[0] + below(range[1] + 1U - range[0]), port = ports[below(G_N_ELEMENTS(ports))];
    unsigned automap = number == ZXC_NR_PERIPHERAL5 ? 0x10 : 0, ay_register = port == 0xFFFD && below(4) ? 0xF0 : 0;
    if (below(2))
        zxc_start_nextreg(code, number, below(256) & ~automap);
    else
        zxc_start_out(code, port, below(256) & ~ay_register);
}

static zxc_next *random_machine(unsigned round) {
    static const uint8_t dma_block[] = {0x7D, 0x00, 0x90, 0x20, 0x00, 0x14, 0x10, 0xAD, 0x00, 0x91, 0xCF, 0x87};
    g_autofree uint8_t *sram = g_malloc0(ZXC_NEXT_SRAM_SIZE);
    uint8_t page[ZXC_NEXT_PAGE_SIZE] = {0};
    zxc_start_code code = zxc_start_code_new();
    memcpy(sram + (ZXC_SRAM_RAM + IDLE_PAGE) * ZXC_NEXT_PAGE_SIZE, (const uint8_t[]){0x18, 0xFE}, 2); /* JR $ */
    zxc_start_nextreg(&code, ZXC_NR_MACHINE, 0xB0 | (1 + round % 3));
    page[below(sizeof page)] = 0x5A;
    zxc_start_copy_page(&code, ZXC_NEXT_BANK5_PAGE + 1, page);
    zxc_start_copy_page(&code, ZXC_NEXT_BANK7_PAGE, page);
    zxc_start_out_bytes(&code, 0x6B, dma_block, sizeof dma_block);
    zxc_start_out(&code, 0x193B, 0x25); /* a timer of the CTC */
    zxc_start_out(&code, 0x193B, below(256));
    zxc_start_out(&code, 0x7FFD, below(256));
    for (unsigned i = 0; i < WRITES; i++)
        write_at_random(&code);
    zxc_start_nextreg(&code, ZXC_NR_SPEED, ZXC_NEXT_28MHZ);
    zxc_start_delay(&code, FRAME_TURNS + below(FRAME_TURNS)); /* some settings wait for the end of a frame */
    zxc_start_nextreg(&code, ZXC_NR_SPEED, round % 4);
    zxc_registers registers = {.af = 0x1234,
                               .bc = 2,
                               .de = 3,
                               .hl = 4,
                               .ix = 5,
                               .iy = 6,
                               .sp = 7,
                               .af_alt = 8,
                               .bc_alt = 9,
                               .de_alt = 10,
                               .hl_alt = 11,
                               .i = 12,
                               .r = 0xC0,
                               .im = 2,
                               .pc = IDLE_LOOP};
    zxc_start_registers(&code, &registers);
    return load(sram, code);
}

#define SAME(field) assert_memory_equal(&before->field, &after->field, sizeof before->field)

static void expect_same_state(const zxc_next *before, const zxc_next *after) {
    zxc_registers wanted = zxc_cpu_registers(&before->cpu), got = zxc_cpu_registers(&after->cpu);
    assert_memory_equal(&wanted, &got, offsetof(zxc_registers, wz));
    assert_true(wanted.i == got.i && wanted.r == got.r && wanted.im == got.im);
    SAME(sram);
    SAME(bank5);
    SAME(bank7);
    SAME(paging);
    SAME(port_ff);
    SAME(registers.selected);
    SAME(copper.list);
    SAME(video.regs);
    SAME(video.clip);
    SAME(video.palettes.colour);
    SAME(video.palettes.ulaplus_index);
    SAME(video.sprite_memory.attribute);
    SAME(video.sprite_memory.pattern);
    SAME(video.sprite_memory.pattern_address);
    SAME(video.sprite_memory.port_sprite);
    SAME(video.sprite_memory.port_attribute);
    SAME(sound.dac);
    SAME(sound.active);
    SAME(sound.sides);
    for (unsigned i = 0; i < ZXC_SOUND_AYS; i++)
        SAME(sound.ay[i].reg);
    SAME(uarts.uart[0].format.prescaler);
    SAME(uarts.uart[1].format.prescaler);
    SAME(ctc.channel[1].constant);
    SAME(ctc.channel[1].state);
    SAME(dma.from);
    SAME(dma.to);
    SAME(dma.length);
    SAME(dma.port[ZXC_DMA_B].start);
}

static int column_in_frame(const zxc_raster *raster) {
    return raster->vc * (raster->frame.last_column + 1) + raster->hc;
}

static void random_states_arrive_whole(void **state) {
    (void)state;
    enum { MOST_COLUMNS_OFF = 16 };
    for (unsigned round = 0; round < ROUNDS; round++) {
        dice = (zxc_random){round + 1};
        g_autofree zxc_next *before = random_machine(round);
        g_autoptr(GString) lost = g_string_new("");
        zxc_start_code code;
        assert_true(zxc_carry_state(before, quirks(), &code, lost, NULL));
        if (strstr(lost->str, "NextREG"))
            fail_msg("%s", lost->str);
        g_autofree zxc_next *after = load(before->sram, code);
        expect_same_state(before, after);
        assert_in_range(ABS(column_in_frame(&before->raster) - column_in_frame(&after->raster)), 0, MOST_COLUMNS_OFF);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_states_arrive_whole)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
