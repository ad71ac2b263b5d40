#include <libspectrum.h>
#include <string.h>

#include "support/random.h"
#include "tb/program/formats.h"
#include "tests/testing.h"

static const zxc_load_options no_options;

static zxc_program *load(const char *name, const void *bytes, size_t size, const zxc_load_options *options) {
    g_autoptr(GError) error = NULL;
    zxc_program *program = zxc_program_parse(name, (zxc_file){bytes, size}, options, &error);
    if (!program)
        fail_msg("%s", error->message);
    return program;
}

static void refuses_with(const char *name, const void *bytes, size_t size, const zxc_load_options *options,
                         const char *cause) {
    /* In a block of its own, where the sanitizer sees a read past the end. */
    g_autofree uint8_t *copy = g_memdup2(bytes, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(zxc_program) program = zxc_program_parse(name, (zxc_file){copy, size}, options, &error);
    if (program || !g_regex_match_simple(cause, error->message, 0, 0) || !strstr(error->message, name))
        fail_msg("%s of %zu bytes gives \"%s\", not /%s/", name, size, program ? "no error" : error->message, cause);
}

static void refuses(const char *name, const void *bytes, size_t size, const char *cause) {
    refuses_with(name, bytes, size, &no_options, cause);
}

static void refuses_each_cut(const char *name, const void *bytes, size_t size, const char *cause) {
    zxc_random random = {size};
    for (size_t cut = 1; cut < size; cut += cut < 100 ? 1 : 1 + zxc_random_below(&random, 3000))
        refuses(name, bytes, cut, cause);
    refuses(name, bytes, size - 1, cause);
}

static void raw_binaries_and_com_files(void **state) {
    (void)state;
    g_autoptr(zxc_program) raw =
        load("x", "\x3E\x01\x76", 3, &(zxc_load_options){.has_origin = true, .origin = 0xFFFD});
    assert_int_equal(raw->registers.pc, 0xFFFD);
    assert_int_equal(raw->memory[0xFFFF], 0x76);
    refuses_with("x", "abc", 3, &(zxc_load_options){.has_origin = true, .origin = 0xFFFE}, "room for 2");
    refuses_with("x.asm", " nop", 4, &(zxc_load_options){.has_origin = true}, "--org moves a raw binary");
    refuses("x.bin", "", 0, "is empty");
    refuses("x.asm", "; nothing", 9, "no bytes to run");
    refuses("x", "ZXTape!\x1A", 8, "TZX");

    g_autoptr(zxc_program) com = load("X.COM", "\xC9", 1, &no_options);
    assert_string_equal(com->machine, "cpm");
    assert_int_equal(com->registers.pc, 0x100);
    assert_int_equal(com->memory[5], 0xC3);
    refuses_with("x.asm", " ret", 4, &(zxc_load_options){.machine = "cpm"}, "lies from \\$0100");
}

static void text_is_known_by_its_content(void **state) {
    (void)state;
    static const char *const names[] = {"zex.z80", "test.txt", "T.ASM"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(zxc_program) program = load(names[i], " halt\r\n", 7, &no_options);
        assert_int_equal(program->memory[0], 0x76);
    }
    g_autoptr(zxc_program) raw = load("text.bin", " halt\r\n", 7, &no_options);
    assert_int_equal(raw->memory[0], ' ');
}

static void intel_hex(void **state) {
    (void)state;
    static const char hex[] = ":020000040000FA\r\n:038000003E0176C8\r\n:040000050000800176\r\n:00000001FF";
    g_autoptr(zxc_program) program = load("unnamed", hex, strlen(hex), &no_options);
    assert_memory_equal(&program->memory[0x8000], "\x3E\x01\x76", 3);
    assert_int_equal(program->registers.pc, 0x8001);
    refuses_each_cut("x.hex", hex, strlen(hex), "cut off");
    static const char *const corrupt[][2] = {
        {"\n:038000003E0176C9\n", "x.hex:2: the checksum is C9, and should be C8"},
        {":020000040001F9\n:0100000000FF\n", "past 64 KB"},
        {":00000006FA\n", "no record type 06"},
        {":00000001FF\n:0100000000FF\n", "after the end"},
        {":0100000G00FF\n", "not a hex digit"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(corrupt); i++)
        refuses("x.hex", corrupt[i][0], strlen(corrupt[i][0]), corrupt[i][1]);
}

static void add_block(GByteArray *tape, uint8_t flag, const void *data, uint8_t size) {
    g_byte_array_append(tape, (const uint8_t[]){(uint8_t)(size + 2), 0, flag}, 3);
    g_byte_array_append(tape, data, size);
    for (size_t i = 0; i < size; i++)
        flag ^= ((const uint8_t *)data)[i];
    g_byte_array_append(tape, &flag, 1);
}

#define LOAD_CODE "\xEF\"\"\xAF"
#define CALL "\xF9\xC0"

/* One line of BASIC, and two blocks of code for $8000. */
static GByteArray *make_tape(const char *line) {
    uint8_t length = (uint8_t)strlen(line), size = length + 5;
    uint8_t basic[UINT8_MAX] = {0, 10, length + 1};
    g_strlcpy((char *)&basic[4], line, sizeof basic - 4);
    basic[size - 1] = '\r';
    GByteArray *tape = g_byte_array_new();
    add_block(tape, 0, (const uint8_t[17]){0, 'b', [11] = size, [13] = 10, [15] = size}, 17);
    add_block(tape, 0xFF, basic, size);
    add_block(tape, 0, "\3one       \2\0\0\x80\0\x80", 17);
    add_block(tape, 0xFF, "\x01\xC9", 2);
    add_block(tape, 0, "\3two       \2\0\0\x80\0\x80", 17);
    add_block(tape, 0xFF, "\x02\xC9", 2);
    return tape;
}

static void tapes(void **state) {
    (void)state;
    g_autoptr(GByteArray) tape = make_tape("\xE7\xC3\xA7:\xFD\xB0\"30000\":" LOAD_CODE ":" CALL "32769:\xEA" CALL);
    g_autoptr(zxc_program) program = load("unnamed", tape->data, tape->len, &no_options);
    assert_true(program->registers.pc == 32769 && program->registers.sp == 29996 && program->memory[32768] == 1);
    assert_memory_equal(&program->memory[zxc_word_at(&program->memory[29996])], "\xF3\x76", 2);
    refuses_each_cut("x.tap", tape->data, tape->len - 27, "cut off");
    add_block(tape, 0xFF, "x", 1);
    refuses("x.tap", tape->data, tape->len, "block 7 has no header");
    tape->data[25] ^= 1;
    refuses("x.tap", tape->data, tape->len, "block 2 has a wrong checksum");
}

static void a_tape_does_what_its_basic_says(void **state) {
    (void)state;
    /* 40000 is shown as 1, and stored as a mantissa. */
    g_autoptr(GByteArray) tape = make_tape("\xEF\"two\"\xAF"
                                           "40000:\xF4"
                                           "40001,\xAF\"v\":\xF5\"\xC0\";\xC0"
                                           "1\x0E\x90\x1C\x40\x01\x01");
    g_autoptr(zxc_program) program = load("x.tap", tape->data, tape->len, &no_options);
    assert_true(program->registers.pc == 40000 && !zxc_program_is_loaded(program, 32768));
    assert_memory_equal(&program->memory[40000], "\2v", 2);
    static const char *const refused[][2] = {
        {LOAD_CODE ":" CALL "32768:" LOAD_CODE ":" CALL "32768", "line 10 .* more code after USR 32768"},
        {LOAD_CODE ":" CALL "32768+1", "only a Spectrum can run"},
        {LOAD_CODE ":\xFA"
                   "1\xCB" CALL "32768",
         "only a Spectrum can run"},
        {LOAD_CODE ":" CALL "50000", "USR 50000, where it has loaded no CODE"},
        {LOAD_CODE "32768,1", "at most 1 bytes"},
        {LOAD_CODE, "calls no code"},
        {"\xEC"
         "10",
         "calls no code"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(refused); i++) {
        g_autoptr(GByteArray) bad = make_tape(refused[i][0]);
        refuses("x.tap", bad->data, bad->len, refused[i][1]);
    }
}

static void symbols_from_other_tools(void **state) {
    (void)state;
    g_autofree char *source = scratch_file("m.asm", " org 0\nm.go nop\n", 16);
    static const char *const files[] = {
        "; sjasmplus\nm.go: EQU 0x00000001\nsize: EQU 0x00004000\n",
        "|SLD.data.version|1\n||\nm.asm|2||0|4|1|L|m,go,,+used\nm.asm|1||0|-1|2|L|,size,,+equ\nm.asm|2:1:9||0|4|1|T|\n",
        "m.go   = $20001 ; addr, public, , m, code, m.asm:1\nsize = $0002 ; const, local, , m, , m.asm:1\n"
        "__C_LINE_2 = $0001 ; addr, local, , m, code, m.asm::go::0::1:2\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *path = scratch_file("symbols", files[i], strlen(files[i]));
        g_autoptr(zxc_program) program = load("x.bin", "\0\0\0\0", 4, &(zxc_load_options){.symbols = path});
        g_autofree char *place = zxc_program_describe_address(program, 3);
        assert_string_equal(place, "m.go+2");
        if (i > 0)
            assert_string_equal(zxc_program_line_at(program, 1)->text, "m.go nop");
    }
    g_autoptr(zxc_program) program = zxc_program_new("x");
    g_autoptr(GError) error = NULL;
    assert_false(zxc_program_read_symbols(program, source, &error));
    assert_non_null(strstr(error->message, "m.asm:1: this is not a line of"));
}

static GBytes *make_snapshot(libspectrum_machine machine, libspectrum_id_t type) {
    libspectrum_snap *snap = libspectrum_snap_alloc();
    libspectrum_snap_set_machine(snap, machine);
    for (int bank = 0; bank < 8; bank++) {
        uint8_t *bytes = g_malloc0(ZXC_BANK_SIZE);
        memset(bytes, 0xB0 + bank, 100);
        libspectrum_snap_set_pages(snap, bank, bytes);
    }
    libspectrum_snap_set_out_128_memoryport(snap, machine == LIBSPECTRUM_MACHINE_48 ? 0 : 3);
    libspectrum_snap_set_pc(snap, 0x8123);
    libspectrum_snap_set_sp(snap, 0x9000);
    libspectrum_snap_set_de_(snap, 0x4567);
    libspectrum_snap_set_a(snap, 0x12);
    libspectrum_snap_set_f(snap, 0x34);
    libspectrum_snap_set_r(snap, 0x85);
    libspectrum_snap_set_im(snap, 2);
    libspectrum_byte *bytes = NULL;
    size_t size = 0;
    int losses = 0;
    assert_int_equal(libspectrum_snap_write(&bytes, &size, &losses, snap, type, NULL, 0), LIBSPECTRUM_ERROR_NONE);
    libspectrum_snap_free(snap);
    return g_bytes_new_take(bytes, size);
}

static void snapshots(void **state) {
    (void)state;
    for (int variant = 0; variant < 4; variant++) {
        bool big = variant & 1;
        const char *name = variant & 2 ? "x.z80" : "x.sna";
        g_autoptr(GBytes) file = make_snapshot(big ? LIBSPECTRUM_MACHINE_128 : LIBSPECTRUM_MACHINE_48,
                                               variant & 2 ? LIBSPECTRUM_ID_SNAPSHOT_Z80 : LIBSPECTRUM_ID_SNAPSHOT_SNA);
        size_t size = 0;
        const uint8_t *bytes = g_bytes_get_data(file, &size);
        g_autoptr(zxc_program) program = load(name, bytes, size, &no_options);
        const zxc_registers *r = &program->registers;
        assert_true(r->pc == 0x8123 && r->sp == 0x9000 && r->de_alt == 0x4567 && r->af == 0x1234 && r->r == 0x85 &&
                    r->im == 2);
        assert_int_equal(program->memory[0x4000], 0xB5);
        assert_int_equal(program->memory[0x8000], 0xB2);
        assert_int_equal(program->memory[0xC000], big ? 0xB3 : 0xB0);
        assert_true(big ? program->pages[14][0] == 0xB7 : !program->pages[14]);
        assert_int_equal(program->events->len, 1); /* the frame interrupt */
        refuses_each_cut(name, bytes, size, "cut off");
    }
}

static void the_first_version_of_z80(void **state) {
    (void)state;
    g_autoptr(GByteArray) file = g_byte_array_new();
    g_byte_array_append(file, (const uint8_t[30]){[7] = 0x80, [12] = 0x20}, 30);
    for (int run = 0; run < 384; run++)
        g_byte_array_append(file, (const uint8_t[]){0xED, 0xED, 128, (uint8_t)(run / 128 + 1)}, 4);
    g_byte_array_append(file, (const uint8_t[]){0, 0xED, 0xED, 0}, 4);
    g_autoptr(zxc_program) program = load("x.z80", file->data, file->len, &no_options);
    assert_int_equal(program->registers.pc, 0x8000);
    assert_int_equal(program->memory[0xFFFF], 3);
    refuses_each_cut("x.z80", file->data, file->len, "cut off");
    file->data[32]++;
    refuses("x.z80", file->data, file->len, "corrupt: its memory is not 48 KB");
}

static void oddities_that_the_z80_format_allows(void **state) {
    (void)state;
    g_autofree uint8_t *oldest = g_malloc0(30 + 3 * ZXC_BANK_SIZE);
    oldest[7] = 0x80;
    oldest[12] = 255;
    g_autoptr(zxc_program) plain = load("x.z80", oldest, 30 + 3 * ZXC_BANK_SIZE, &no_options);
    assert_int_equal(plain->registers.r, 0x80);
    g_autoptr(GByteArray) file =
        g_bytes_unref_to_array(make_snapshot(LIBSPECTRUM_MACHINE_128, LIBSPECTRUM_ID_SNAPSHOT_Z80));
    for (uint8_t page = 0; page <= 11; page += 11)
        g_byte_array_append(g_byte_array_append(file, (const uint8_t[]){0xFF, 0xFF, page}, 3), oldest, ZXC_BANK_SIZE);
    g_autoptr(zxc_program) program = load("x.z80", file->data, file->len, &no_options);
    assert_true(program->memory[0xC000] == 0xB3 && program->notes->len == 1);
}

static void nex_files(void **state) {
    (void)state;
    enum { HEADER = 512, SCREEN = 6912, BANKS = HEADER + SCREEN, SIZE = BANKS + 3 * ZXC_BANK_SIZE };
    g_autofree uint8_t *file = g_malloc0(SIZE);
    memcpy(file, (const uint8_t[]){'N', 'e', 'x', 't', 'V', '1', '.', '2', 0, 3, 2, 0, 0x00, 0x90, 0x01, 0x80}, 16);
    file[18 + 0] = file[18 + 2] = file[18 + 100] = 1;
    file[139] = 100;
    file[HEADER] = 0x55;
    file[BANKS] = 0x22;
    file[BANKS + ZXC_BANK_SIZE] = 0x11;
    file[SIZE - 1] = 0x99;
    g_autoptr(zxc_program) program = load("unnamed", file, SIZE, &no_options);
    assert_string_equal(program->machine, "next");
    assert_true(program->registers.pc == 0x8001 && program->registers.sp == 0x9000);
    assert_true(program->memory[0x4000] == 0x55 && program->memory[0x8000] == 0x22 && program->memory[0xFFFF] == 0x99);
    assert_true(program->pages[0][0] == 0x11 && program->pages[201][0x1FFF] == 0x99);
    refuses_each_cut("x.nex", file, SIZE, "cut off");
    file[9] = 4;
    g_autoptr(zxc_program) miscounted = load("x.nex", file, SIZE, &no_options);
    assert_int_equal(miscounted->pages[201][0x1FFF], 0x99);
    file[7] = '4';
    refuses("x.nex", file, SIZE, "version V1.4");
}

static void a_rom_and_an_events_file(void **state) {
    (void)state;
    g_autofree char *rom = scratch_file("a.rom", "\xF3\x76", 2);
    g_autofree char *source = scratch_file("a b.asm", " org 2\nx: nop", 13);
    g_autofree char *events = scratch_file("a b.events", "# why\nnmi at x\r\n", 16);
    g_autoptr(zxc_program) program = zxc_program_load(source, &(zxc_load_options){.rom = rom}, NULL);
    assert_non_null(program);
    assert_true(program->rom_end == 2 && program->memory[1] == 0x76 && program->registers.pc == 2);
    assert_int_equal(g_array_index(program->events, zxc_event, 0).address, 2);
    assert_int_equal(program->inputs->len, 3);
    refuses_with("x.bin", "a", 1, &(zxc_load_options){.rom = rom}, "inside the ROM");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(raw_binaries_and_com_files),
        cmocka_unit_test(text_is_known_by_its_content),
        cmocka_unit_test(intel_hex),
        cmocka_unit_test(tapes),
        cmocka_unit_test(a_tape_does_what_its_basic_says),
        cmocka_unit_test(symbols_from_other_tools),
        cmocka_unit_test(oddities_that_the_z80_format_allows),
        cmocka_unit_test(snapshots),
        cmocka_unit_test(the_first_version_of_z80),
        cmocka_unit_test(nex_files),
        cmocka_unit_test(a_rom_and_an_events_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
