/* The model's side of what the project's Verilog lacks, and each of the core's quirks both ways. The values with the
 * quirks are those of core 3.02.01. */
#include "tests/testing.h"

#include "tb/next/session.h"

enum { RESULTS = 0xC000, MOST_TICKS = 200000, DOCUMENTS = 0 };

/* KEEP stores A as the next result; READ does so for the NextREG in A. */
static const char prologue[] = ";! registers pc=$8000 sp=$BF00 iy=$C000\n"
                               " org $9000\n"
                               "read: ld bc,$243B : out (c),a : inc b : in a,(c)\n"
                               "keep: ld (iy),a : inc iy : ret\n"
                               "leave: retn\n"
                               " org $8000\n";

/* Marks byte $100 of each memory that can be at the bottom with its SRAM bank, and puts a RET at $8 and $66. */
#define MARK_OVERLAYS                                                                                        \
    " nextreg 3,7 : ld a,15\n"                                                                               \
    "mark: nextreg 4,a : ld ($100),a : ld hl,8 : ld (hl),$C9 : ld l,$66 : ld (hl),$C9 : dec a : jp p,mark\n" \
    " nextreg 3,3\n"
#define WHICH " ld a,($100) : call keep\n"

static void check(const char *body, zxc_next_quirks quirks, const char *expected) {
    g_autoptr(GError) error = NULL;
    g_autofree char *source = g_strconcat(prologue, body, NULL);
    g_autoptr(zxc_program) program = zxc_assemble("case", source, &error);
    if (!program)
        fail_msg("%s", error->message);
    const zxc_next_bench bench = {.bench.settings = &(zxc_settings){0},
                                  .parts = ZXC_NEXT_ALL_PARTS,
                                  .cpu_quirks = zxc_profile_named("next")->quirks,
                                  .quirks = quirks};
    g_autoptr(zxc_next_session) session =
        zxc_next_session_open(&bench, &(zxc_trial){.program = program, .max_ticks = MOST_TICKS}, NULL, &error);
    assert_true(zxc_next_session_run(session, &error));
    assert_int_equal(session->ending, ZXC_NEXT_HALTED);

    g_autoptr(GString) results = g_string_new(NULL);
    for (unsigned i = 0; results->len < strlen(expected); i++)
        g_string_append_printf(results, "%s%02X", i ? " " : "", zxc_next_peek(session->model, (uint16_t)(RESULTS + i)));
    assert_string_equal(results->str, expected);
}

static void divmmc_maps_after_a_restart_and_leaves_at_retn(void **state) {
    (void)state;
    check(MARK_OVERLAYS " nextreg $B9,$FF : rst 8\n" WHICH " nextreg $0A,$10 : rst 8\n" WHICH " call leave\n" WHICH
                        " nextreg $B9,0 : rst 8\n" WHICH " nextreg $8E,3 : rst 8\n" WHICH " halt",
          ZXC_NEXT_QUIRKS_OF_CORE, "00 04 00 00 04");
}

static void divmmc_mapram_sticks_until_nextreg_9(void **state) {
    (void)state;
    check(" ld a,$C2 : out ($E3),a : xor a : out ($E3),a : in a,($E3) : call keep\n"
          " nextreg 9,8 : in a,($E3) : call keep : halt",
          ZXC_NEXT_QUIRKS_OF_CORE, "40 00");
}

static void multiface_maps_at_its_nmi_and_reads_paging_back(void **state) {
    (void)state;
    check(MARK_OVERLAYS " in a,($3F)\n" WHICH " nextreg 6,8 : nextreg 2,8 : nop\n" WHICH
                        " ld bc,$1FFD : ld a,$A8 : out (c),a : ld c,$3F : in a,(c) : call keep : in a,($BF)\n" WHICH
                        " halt",
          ZXC_NEXT_QUIRKS_OF_CORE, "00 05 A8 00");
}

static void stackless_nmi_leaves_the_stack_alone(void **state) {
    (void)state;
    check(" nextreg $83,$FD : nextreg 6,8 : nextreg $C0,8 : ld sp,$B000 : nextreg 2,8 : nop\n"
          " ld a,($AFFF) : call keep : ld a,$C3 : call read : halt\n"
          " org $66\n retn",
          ZXC_NEXT_QUIRKS_OF_CORE, "00 80");
}

static void floating_bus_shows_pixels_and_attributes(void **state) {
    (void)state;
    check(" nextreg 7,3 : ld hl,$4000 : ld de,$5800 : ld a,$24\n"
          "fill: ld (hl),$42 : ld (de),a : inc e : inc l : jr nz,fill\n"
          " ld bc,$0FFD\n"
          "pixels: in a,(c) : cp $43 : jr nz,pixels\n"
          " call keep\n"
          "attribute: in a,(c) : cp $25 : jr nz,attribute\n"
          " call keep : ld bc,$7FFD : ld a,$20 : out (c),a : ld b,$0F : in a,(c) : call keep : halt",
          ZXC_NEXT_QUIRKS_OF_CORE, "43 25 FF");
}

static void reset_quirks(void **state) {
    static const char body[] = " ld a,2 : call read : nextreg $7F,$12 : nextreg 2,1 : jr $\n"
                               " org 0\n ld sp,$BF00 : ld iy,$C001 : ld a,2 : call read : ld a,$7F : call read : halt";
    (void)state;
    check(body, ZXC_NEXT_QUIRKS_OF_CORE, "00 02 12");
    check(body, DOCUMENTS, "02 01 FF");
}

static void video_timing_quirk(void **state) {
    static const char body[] = " nextreg 3,7 : nextreg $11,5 : jr $\n"
                               " org 0\n ld sp,$BF00 : ld iy,$C000 : ld a,$11 : call read : halt";
    (void)state;
    check(body, ZXC_NEXT_QUIRKS_OF_CORE, "01");
    check(body, DOCUMENTS, "05");
}

static void ctc_quirk(void **state) {
    static const char body[] = " ld bc,$183B : ld a,$47 : out (c),a : out (c),a : out (c),a : xor a : out (c),a\n"
                               " ld a,$C9 : call read : halt";
    (void)state;
    check(body, ZXC_NEXT_QUIRKS_OF_CORE, "01");
    check(body, DOCUMENTS, "00");
}

/* Owners of real boards report that 0, 1, 2, 3 arrives as ?, 0, 1, 2. */
static void dma_quirk(void **state) {
    (void)state;
    static const char copy[] = " ld hl,dma : ld bc,(bytes-dma)*256+$6B : otir\n"
                               " ld a,(to+1) : call keep : ld a,(to+3) : call keep : halt\n"
                               "dma: db $7D : dw bytes,4 : db $54,2,$50,2,$AD : dw to : db $CF,$87\n"
                               "bytes: db $10,$11,$12,$13\nto: ds 4";
    for (unsigned speed = ZXC_NEXT_3MHZ5; speed <= ZXC_NEXT_28MHZ; speed++) {
        g_autofree char *body = g_strdup_printf(" nextreg 7,%u\n%s", speed, copy);
        check(body, ZXC_NEXT_QUIRKS_OF_CORE, speed <= ZXC_NEXT_7MHZ ? "10 12" : "11 13");
        check(body, DOCUMENTS, "11 13");
    }
}

/* Each sets the read mask to the low byte of port A, unless the DMA takes its bytes otherwise. */
static void dma_programming_quirks(void **state) {
#define THEN_READ_PORT_A(bytes)                                                                              \
    " ld hl,dma : ld bc,(last-dma)*256+$6B : otir : in a,(c) : call keep : halt\ndma: db $0D,$77,$CF," bytes \
    ",$BB,$08\nlast:"
    (void)state;
    check(THEN_READ_PORT_A("$54,$22"), ZXC_NEXT_QUIRKS_OF_CORE, "3A");
    check(THEN_READ_PORT_A("$54,$22"), DOCUMENTS, "77");
    check(THEN_READ_PORT_A("$91"), ZXC_NEXT_QUIRKS_OF_CORE, "3A");
    check(THEN_READ_PORT_A("$91"), DOCUMENTS, "77");
}

static void the_drive_button_needs_the_divmmc_enabled(void **state) {
#define PRESS_DRIVE " xor a : nop : nop : nop ;! key drive at here for 4\n call keep\n"
    (void)state;
    check(" nextreg 6,$10\n" PRESS_DRIVE " nextreg $83,$FE\n" PRESS_DRIVE " halt\n org $66\n inc a : retn",
          ZXC_NEXT_QUIRKS_OF_CORE, "01 00");
}

/* The screen banks go in through the CPU, the rest through the SRAM; the loader must leave no trace in either. */
static void loader_gives_the_program_its_memory_and_registers(void **state) {
    (void)state;
    check(";! registers af=$1200 hl=$3456 r=$85 i=$9A\n"
          " ld b,a : ld a,r : call keep : ld a,b : call keep : ld a,l : call keep : ld a,i : call keep\n"
          " ld a,($7FFF) : call keep : ld a,($101) : call keep : ld a,7 : call read : ld a,$56 : call read : halt\n"
          " org $7FFF\n db $77\n org $101\n db $11",
          ZXC_NEXT_QUIRKS_OF_CORE, "88 12 56 9A 77 11 00 00");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(divmmc_maps_after_a_restart_and_leaves_at_retn),
        cmocka_unit_test(divmmc_mapram_sticks_until_nextreg_9),
        cmocka_unit_test(multiface_maps_at_its_nmi_and_reads_paging_back),
        cmocka_unit_test(stackless_nmi_leaves_the_stack_alone),
        cmocka_unit_test(floating_bus_shows_pixels_and_attributes),
        cmocka_unit_test(reset_quirks),
        cmocka_unit_test(video_timing_quirk),
        cmocka_unit_test(ctc_quirk),
        cmocka_unit_test(dma_quirk),
        cmocka_unit_test(dma_programming_quirks),
        cmocka_unit_test(the_drive_button_needs_the_divmmc_enabled),
        cmocka_unit_test(loader_gives_the_program_its_memory_and_registers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
