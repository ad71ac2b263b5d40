#include <string.h>

#include "support/text.h"
#include "tb/program/event_text.h"
#include "tb/program/player.h"
#include "tests/testing.h"

enum { LONGEST_RUN = 4000 };

static zxc_program *assemble(const char *source) {
    g_autoptr(GError) error = NULL;
    zxc_program *program = zxc_assemble("t.asm", source, &error);
    if (!program)
        fail_msg("%s", error->message);
    return program;
}

static void version_1_reads_and_is_written_back(void **state) {
    (void)state;
    g_autofree char *path =
        g_build_filename(g_getenv("ZXCOSIM_SOURCE"), "tests/tb/program/data/version-1.events", NULL);
    g_autofree char *text = zxc_read_text(path, UINT16_MAX, NULL);
    assert_non_null(text);
    g_autoptr(zxc_program) from_file = zxc_program_new("t");
    assert_true(zxc_events_read(path, text, from_file, NULL));
    g_autoptr(zxc_program) from_comments = assemble(text);
    zxc_program *const programs[] = {from_file, from_comments};
    for (size_t i = 0; i < G_N_ELEMENTS(programs); i++) {
        g_autoptr(GString) written = g_string_new(NULL);
        zxc_program_write_events(programs[i], written);
        assert_string_equal(written->str, text);
    }
}

static void means(const char *source, const char *expected) {
    g_autoptr(zxc_program) program = assemble(source);
    g_autoptr(GString) written = g_string_new(NULL);
    assert_int_equal(program->events->len, 1);
    zxc_event_write(&g_array_index(program->events, zxc_event, 0), written);
    assert_string_equal(written->str, expected);
}

static void plain_english_is_understood(void **state) {
    (void)state;
    means(";! INT low from T-state 40 with vector $FE", "int at 40 vector $FE");
    means(";! two waits on each I/O cycle", "waits 2 on in,out");
    means(" nop\nx: nop ;! NMI at this label ; why\n;!! a plain comment", "nmi at $0001");
    means(";! nmi at later+1\n nop\nlater: nop", "nmi at $0002");
    means(";! busrq from 10 until 12.5", "busrq at 10 for 2.5");
    means(";! 1 wait on every cycle", "waits 1 on fetch,read,write,in,out,acknowledge");
    means(";! port $243B gives \"a\",2", "port $243B mask $FFFF gives $61,$02");
}

static void refuses(const char *source, const char *expected) {
    g_autoptr(GError) error = NULL;
    g_autoptr(zxc_program) program = zxc_assemble("t.asm", source, &error);
    if (program || !strstr(error->message, expected))
        fail_msg("\"%s\" gives \"%s\", not \"%s\"", source, program ? "no error" : error->message, expected);
}

static void mistakes_are_refused(void **state) {
    (void)state;
    refuses(";! version 2", "version 2, and this zxcosim reads up to version 1");
    refuses(" nop ;! busreq at 4", "t.asm:1:9: 'busreq' is not an event; did you mean 'busrq'?");
    refuses(";! nmi", "say when");
    refuses(";! nmi at nowhere", "'nowhere' is not defined");
    refuses(";! nmi at 4.25", "ends in .5");
    refuses(";! nmi at 4 at 5", "already has a time");
    refuses(";! nmi at 4 for 0", "at least half");
    refuses(";! nmi at 4 until 3", "'until' needs");
    refuses(";! nmi at 4 vector 1", "not 'vector'");
    refuses(";! int at 4 vector 256", "256 is not in the range");
    refuses(";! waits 1.5 on io", "whole T-states");
    refuses(";! registers im=3", "3 is not in the range 0 to 2");
}

typedef struct {
    zxc_pins steps[LONGEST_RUN];
    unsigned edges; /* to the first edge with HALT low, or to the stop */
    zxc_registers registers;
} run;

static run *play(const char *source, const char *profile) {
    g_autoptr(zxc_program) program = assemble(source);
    g_autoptr(zxc_player) player = zxc_player_new(program);
    run *r = g_new0(run, 1);
    zxc_cpu cpu;
    zxc_cpu_init(&cpu, zxc_profile_named(profile)->quirks);
    zxc_cpu_set_registers(&cpu, &program->registers);
    zxc_pins inputs = ZXC_INPUTS_IDLE;
    zxc_pins out = ZXC_CONTROLS;
    uint8_t data = 0;
    for (; r->edges < LONGEST_RUN && !player->stopped && out & ZXC_HALT_N; r->edges++) {
        zxc_pins in = zxc_with_data_in(inputs | (r->edges % 2 ? 0 : ZXC_CLK), data);
        zxc_pins before = out;
        out = zxc_cpu_edge(&cpu, in);
        r->steps[r->edges] = in | out;
        if (before & ~out & ZXC_IORQ_N)
            data = out & ZXC_M1_N ? zxc_player_read_port(player, zxc_address(out)) : zxc_player_vector(player);
        else if (!(out & (ZXC_MREQ_N | ZXC_RD_N)))
            data = program->memory[zxc_address(out)];
        inputs = zxc_player_step(player, out);
    }
    r->registers = zxc_cpu_registers(&cpu);
    return r;
}

/* `expected` has a character for each edge: the level that the edge saw. */
static void drives(const char *source, zxc_pins pin, const char *expected) {
    g_autofree run *r = play(source, "zilog");
    g_autoptr(GString) levels = g_string_new(NULL);
    for (size_t edge = 0; edge < strlen(expected); edge++)
        g_string_append_c(levels, r->steps[edge] & pin ? '-' : '_');
    assert_string_equal(levels->str, expected);
}

static void events_land_on_their_edges(void **state) {
    (void)state;
    drives(";! int at 0 for 1", ZXC_INT_N, "-__-----");
    drives(";! int at 1.5 for 0.5", ZXC_INT_N, "----_---");
    drives(";! int at 1 for 0.5 every 1.5 times 2", ZXC_INT_N, "---_--_------");
    drives(";! int at 1 for 2\n;! int at 2 for 0.5", ZXC_INT_N, "---____--");
    drives(" nop ;! int at here for 1", ZXC_INT_N, "-__---------");
    drives(" nop\n nop ;! int at here after 0.5 for 1", ZXC_INT_N, "----------__--");
    drives("x: jp x ;! int at x pass 2 for 0.5", ZXC_INT_N, "---------------------_----------------------");
    drives("x: jp x ;! int at x each pass for 0.5", ZXC_INT_N, "-_-------------------_-------------------_--");
    drives(";! reset at 1", ZXC_RESET_N, "---______--");
    drives(";! registers iff=1\n;! int at 0", ZXC_INT_N, "-_____________-----");
    drives(";! busrq at 0", ZXC_BUSRQ_N, "-________----");
    /* A stored seed must give these edges in every release. */
    drives(";! int about every 3 for 0.5..1.5 seed 9", ZXC_INT_N, "-----------___-------___----___--__-__");
}

static void waits_stretch_only_their_cycles(void **state) {
    (void)state;
    static const char code[] =
        ";! registers iff=1 im=1\n;! int at 0\n nop\n org $38\n ld a,($100)\n in a,(1)\n out (1),a\n"
        " out (2),a\n halt\n";
    static const struct {
        const char *kinds;
        unsigned cycles;
    } cases[] = {{"fetch", 6}, {"read", 6}, {"write", 2}, {"in", 1}, {"out", 2}, {"acknowledge", 1}, {"all", 18}};
    static const char *const profiles[] = {"zilog", "next"};
    for (size_t p = 0; p < G_N_ELEMENTS(profiles); p++) {
        g_autofree run *plain = play(code, profiles[p]);
        for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
            g_autofree char *source = g_strdup_printf("%s;! waits 3 on %s", code, cases[i].kinds);
            g_autofree run *stretched = play(source, profiles[p]);
            if (stretched->edges - plain->edges != 2 * 3 * cases[i].cycles)
                fail_msg("%s, %s: %u more edges", profiles[p], cases[i].kinds, stretched->edges - plain->edges);
        }
    }
}

static void ports_and_vectors_answer(void **state) {
    (void)state;
    g_autofree run *r = play(";! port any gives 9\n;! port $FE gives 1,2\n;! int at 0 vector $0C\n"
                             " in a,($FE)\n ld h,a\n in a,($FE)\n ld l,a\n in a,(3)\n ld b,a\n ei\n nop\n halt",
                             "zilog");
    assert_int_equal(r->registers.hl, 0x0102);
    assert_int_equal(r->registers.bc, 0x0901); /* the vector is INC C */
    g_autofree run *stopped = play(";! stop at 10.5", "zilog");
    assert_int_equal(stopped->edges, 22);
}

static void only_a_pending_nmi_may_wake(void **state) {
    (void)state;
    g_autoptr(zxc_program) program = assemble(";! nmi at 10\n;! int at 100\n;! reset every 1000 at 1000");
    g_autoptr(zxc_player) player = zxc_player_new(program);
    while (zxc_player_may_wake(player))
        zxc_player_step(player, ZXC_CONTROLS);
    assert_in_range(player->edge, 2 * 15, 2 * 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(version_1_reads_and_is_written_back),
        cmocka_unit_test(plain_english_is_understood),
        cmocka_unit_test(mistakes_are_refused),
        cmocka_unit_test(events_land_on_their_edges),
        cmocka_unit_test(waits_stretch_only_their_cycles),
        cmocka_unit_test(ports_and_vectors_answer),
        cmocka_unit_test(only_a_pending_nmi_may_wake),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
