/* Where the bytes go: the 64 KB, the pages of sjasmplus's devices, and the start that its SAVE directives give. */
#include <string.h>

#include "tb/program/asm/assembly.h"
#include "tb/program/formats.h"

enum { PAGE = ZXC_PROGRAM_PAGE_SIZE, PAGES_128K = 16, TOP_SLOT = 6 };
enum { NEX_BIG_RAM = 8, NEX_SP = 12, NEX_PC = 14, NEX_ENTRY_BANK = 139 };
enum { NEX_DEFAULT_SP = 0xFFFE, SNAPSHOT_SP = 0x5D58, PAGING_BASIC_ROM = 0x10 };

static const uint8_t first_pages[ZXC_ASM_SLOTS] = {14, 15, 10, 11, 4, 5, 0, 1};

/* The 8 KB pages in one of the device's own. */
static unsigned page_span(const zxc_assembly *a) {
    return a->device == ZXC_DEVICE_NEXT ? 1 : 2;
}

void zxc_asm_begin_memory(zxc_assembly *a) {
    GByteArray *taken = a->memory.taken;
    memset(&a->memory, 0, sizeof a->memory);
    memcpy(a->memory.pages, first_pages, sizeof first_pages);
    a->memory.slot = ZXC_ASM_SLOTS / page_span(a) - 1;
    a->memory.entry = -1;
    a->memory.taken = taken;
    if (a->device >= ZXC_DEVICE_128K)
        memset(g_byte_array_set_size(taken, ZXC_PROGRAM_PAGES * PAGE)->data, 0, (size_t)ZXC_PROGRAM_PAGES * PAGE);
    a->scope.condition = a->device != ZXC_DEVICE_NONE;
}

static bool map_page(zxc_assembly *a, unsigned slot, unsigned page) {
    unsigned span = page_span(a), pages = a->device == ZXC_DEVICE_NEXT ? ZXC_PROGRAM_PAGES : PAGES_128K;
    for (unsigned i = 0; i < span && page * span < pages; i++)
        a->memory.pages[slot * span + i] = (uint8_t)(page * span + i);
    return page * span < pages || zxc_scan_fail(&a->scanner, a->scanner.text, "the device has no page %u", page);
}

/* Returns false if the place is taken. */
static bool store_byte(zxc_assembly *a, uint8_t byte) {
    uint16_t address = (uint16_t)a->pc;
    bool taken = zxc_program_is_loaded(a->program, address);
    zxc_program_store(a->program, address, &byte, 1);
    if (a->memory.taken->len == 0)
        return !taken;
    unsigned page = a->memory.pages[address / PAGE];
    a->memory.overlaps |= taken;
    a->memory.out_of_view |= page != first_pages[address / PAGE];
    zxc_program_page(a->program, page)[address % PAGE] = byte;
    return a->memory.taken->data[page * PAGE + address % PAGE]++ == 0;
}

bool zxc_asm_store(zxc_assembly *a, const uint8_t *bytes, uint8_t fill, size_t size) {
    unsigned span = page_span(a);
    if (bytes && size > 0 && a->first_byte < 0 && a->pc <= UINT16_MAX &&
        a->memory.pages[a->pc / PAGE] == first_pages[a->pc / PAGE])
        a->first_byte = (int32_t)a->pc;
    a->line_address = a->line_size ? a->line_address : a->pc;
    for (uint32_t i = 0; i < size; i++, a->line_size++) {
        unsigned slot = a->pc / PAGE / span;
        if (a->pc > UINT16_MAX || !store_byte(a, bytes ? bytes[i] : fill)) {
            uint32_t address = a->pc;
            a->work += i;
            a->pc = (uint32_t)MIN(a->pc + size - i, ZXC_PROGRAM_MEMORY_SIZE);
            if (address > UINT16_MAX)
                return zxc_scan_fail(&a->scanner, a->scanner.text, "this goes past the end of memory, $FFFF");
            return zxc_scan_fail(&a->scanner, a->scanner.text, "this overwrites the byte already assembled at $%04X",
                                 address);
        }
        if (++a->pc % (span * PAGE) == 0 && a->memory.wraps[slot]) {
            a->pc -= span * PAGE;
            a->memory.wraps[slot] = map_page(a, slot, a->memory.pages[slot * span] / span + 1);
        }
    }
    return true;
}

static bool choose_device(zxc_assembly *a) {
    static const char *const names[] = {"NONE", "ZXSPECTRUM48", "ZXSPECTRUM128", "ZXSPECTRUMNEXT"};
    for (zxc_asm_device device = 0; device < G_N_ELEMENTS(names); device++) {
        if (!zxc_scan_keyword(&a->scanner, names[device]) || (a->device && a->device != device))
            continue;
        if (a->device != device && !a->unsettled)
            a->unsettled = g_strdup("DEVICE");
        a->device = device;
        zxc_scan_to(&a->scanner, ""); /* RAMTOP */
        return true;
    }
    return zxc_asm_refuse(a);
}

static bool has_pages(zxc_assembly *a) {
    return a->device == ZXC_DEVICE_48K ? zxc_asm_refuse(a)
           : a->device
               ? true
               : zxc_scan_fail(&a->scanner, a->operation.text, "paging needs a line such as DEVICE ZXSPECTRUMNEXT");
}

/* By its number or its first address. */
static bool read_slot(zxc_assembly *a, unsigned *slot) {
    int32_t value = 0;
    if (!has_pages(a) || !zxc_asm_read_in_range(a, "the slot", 0, UINT16_MAX, &value))
        return false;
    unsigned size = page_span(a) * PAGE, number = (unsigned)value % size ? (unsigned)value : (unsigned)value / size;
    if (number * size > UINT16_MAX)
        return zxc_scan_fail(&a->scanner, a->operation.text, "the device has no slot %d", value);
    *slot = number;
    return true;
}

static bool choose_slot(zxc_assembly *a) {
    return read_slot(a, &a->memory.slot);
}

static bool read_page(zxc_assembly *a, unsigned slot) {
    int32_t page = 0;
    return has_pages(a) && zxc_asm_read_in_range(a, "the page", 0, UINT8_MAX, &page) &&
           map_page(a, slot, (unsigned)page);
}

bool zxc_asm_set_page(zxc_assembly *a, unsigned address) {
    return read_page(a, address / PAGE / page_span(a));
}

static bool choose_page(zxc_assembly *a) {
    /* The pass that meets DEVICE has begun with another number of slots. */
    return read_page(a, MIN(a->memory.slot, ZXC_ASM_SLOTS / page_span(a) - 1));
}

/* MMU first [last | n | e | w], page [, address]. The options e and w only ask for diagnostics. */
static bool map_slots(zxc_assembly *a) {
    zxc_scanner *s = &a->scanner;
    unsigned first = 0, last = 0, span = page_span(a);
    if (!read_slot(a, &first))
        return false;
    bool wraps = zxc_scan_keyword(s, "n");
    if (wraps || zxc_scan_keyword(s, "e") || zxc_scan_keyword(s, "w") || zxc_scan_peek(s) == ',')
        last = first;
    else if (!read_slot(a, &last))
        return false;
    bool ok = (last >= first || zxc_scan_fail(s, a->operation.text, "the last slot comes before the first")) &&
              (zxc_scan_text(s, ",") || zxc_scan_expected(s, "','")) && read_page(a, first);
    for (unsigned slot = first; ok && slot <= last; slot++) {
        a->memory.wraps[slot] = wraps;
        ok = map_page(a, slot, a->memory.pages[first * span] / span + slot - first);
    }
    int32_t origin = (int32_t)a->pc;
    ok = ok && (!zxc_scan_text(s, ",") || zxc_asm_read_in_range(a, "the address", 0, UINT16_MAX, &origin));
    a->pc = ok ? (uint32_t)origin : a->pc;
    return ok;
}

static bool pass_over(zxc_assembly *a) {
    g_autofree char *name = g_ascii_strup(a->operation.text, a->operation.length);
    g_autofree char *listed = g_strconcat(" ", name, NULL);
    if (!strstr(a->passed_over->str, listed))
        g_string_append_printf(a->passed_over, "%s%s", a->passed_over->len ? "," : "", listed);
    zxc_scan_to(&a->scanner, "");
    return true;
}

/* SAVESNA file[, start] and SAVETAP file[, start]. The other forms of SAVETAP have more operands. */
static bool save_snapshot(zxc_assembly *a) {
    zxc_scan_to(&a->scanner, ",");
    zxc_scanner ahead = a->scanner;
    if (zxc_scan_text(&ahead, ",") && !zxc_scan_to(&ahead, ",") && a->memory.entry < 0) {
        a->scanner.at++;
        a->memory.entry_bank = a->memory.pages[TOP_SLOT] / 2;
        if (!zxc_asm_read_in_range(a, "the start", 0, UINT16_MAX, &a->memory.entry))
            return false;
    }
    return pass_over(a);
}

static void put_word(uint8_t *at, unsigned word) {
    at[0] = (uint8_t)word;
    at[1] = (uint8_t)(word >> 8);
}

static bool save_nex(zxc_assembly *a) {
    enum { OPERANDS = 4 };
    /* Where each operand goes in the header. A negative offset is that of a word. */
    static const struct {
        const char *command;
        int offsets[OPERANDS];
    } commands[] = {
        {"OPEN", {-NEX_PC, -NEX_SP, NEX_ENTRY_BANK}}, {"CORE", {135, 136, 137}}, {"CFG", {11, -140, 134, NEX_BIG_RAM}}};
    zxc_scanner *s = &a->scanner;
    uint8_t *header = a->memory.nex;
    zxc_asm_word command = zxc_scan_name(s);
    if (a->device != ZXC_DEVICE_NEXT)
        return zxc_scan_fail(s, a->operation.text, "SAVENEX needs DEVICE ZXSPECTRUMNEXT");
    bool opens = zxc_word_is(command, "OPEN");
    if ((opens && *header) || zxc_word_is(command, "SCREEN") || zxc_word_is(command, "COPPER"))
        return zxc_asm_refuse(a);
    if (opens) {
        g_strlcpy((char *)header, "NextV1.2", NEX_BIG_RAM + 1);
        put_word(&header[NEX_SP], NEX_DEFAULT_SP);
        zxc_scan_to(s, ",");
    }
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        const int *offsets = commands[i].offsets;
        for (int k = 0; zxc_word_is(command, commands[i].command) && k < OPERANDS && offsets[k]; k++) {
            int32_t value = 0;
            if ((k > 0 || opens) && !zxc_scan_text(s, ","))
                break;
            if (!zxc_asm_read_in_range(a, "the operand", 0, offsets[k] < 0 ? UINT16_MAX : UINT8_MAX, &value))
                return false;
            if (offsets[k] < 0)
                put_word(&header[-offsets[k]], (unsigned)value);
            else
                header[offsets[k]] = (uint8_t)value;
        }
    }
    return pass_over(a);
}

static void drop_pages(zxc_program *program) {
    for (unsigned page = 0; page < ZXC_PROGRAM_PAGES; page++)
        g_clear_pointer(&program->pages[page], g_free);
}

/* The program starts as the file that it saves would. That has no bank which is all zero. */
static bool reload_as_nex(zxc_assembly *a, GError **error) {
    static const uint8_t zeros[PAGE];
    zxc_program *program = a->program;
    for (unsigned page = 0; page < ZXC_PROGRAM_PAGES; page++)
        if (program->pages[page] && memcmp(program->pages[page], zeros, PAGE) == 0)
            g_clear_pointer(&program->pages[page], g_free);
    put_word(&a->memory.nex[NEX_PC], program->registers.pc);
    g_autoptr(GBytes) nex = zxc_write_nex_with_header(program, a->memory.nex);
    drop_pages(program);
    return zxc_read_nex((zxc_file){g_bytes_get_data(nex, NULL), g_bytes_get_size(nex)}, program, error);
}

/* Leaves in `memory` only the pages that the CPU sees at the start. */
static void show_first_pages(zxc_assembly *a) {
    zxc_program *program = a->program;
    for (unsigned address = 0; address <= UINT16_MAX; address++) {
        unsigned slot = address / PAGE,
                 page = first_pages[slot] + (slot >= TOP_SLOT ? 2 * (unsigned)a->memory.entry_bank : 0);
        if (a->memory.taken->data[page * PAGE + address % PAGE])
            zxc_program_store(program, (uint16_t)address, &program->pages[page][address % PAGE], 1);
    }
    if (a->memory.entry_bank)
        zxc_program_add_setup(program, ZXC_PORT_128K_PAGING, (uint8_t)(PAGING_BASIC_ROM | a->memory.entry_bank % 8));
}

/* What the source's ";!" lines have set wins over what a loader leaves. */
static void keep_given(zxc_registers *r, const zxc_registers *given) {
    r->af = given->af != UINT16_MAX ? given->af : r->af;
    r->sp = given->sp != UINT16_MAX ? given->sp : r->sp;
    r->hl = given->hl ? given->hl : r->hl;
    r->iy = given->iy ? given->iy : r->iy;
    r->i = given->i ? given->i : r->i;
    r->im = given->im ? given->im : r->im;
}

bool zxc_asm_finish_memory(zxc_assembly *a, const zxc_asm_job *job, GError **error) {
    zxc_program *program = a->program;
    uint16_t nex_entry = zxc_word_at(&a->memory.nex[NEX_PC]);
    int32_t entry = nex_entry ? nex_entry : a->memory.entry;
    /* As a Z80 does, the program otherwise starts at 0 if it has anything there. */
    if (!program->entry_given && (entry >= 0 || (a->first_byte >= 0 && !zxc_program_is_loaded(program, 0))))
        program->registers.pc = (uint16_t)(entry >= 0 ? entry : a->first_byte);
    program->entry_given |= entry >= 0;
    bool as_nex = *a->memory.nex && job->goal != ZXC_ASM_TO_IMAGE;
    if (job->goal != ZXC_ASM_TO_RUN && !as_nex)
        return !a->memory.overlaps ||
               zxc_fail(error,
                        "%s puts several pages at one address, which a raw image cannot hold; with SAVENEX in the "
                        "source, write a .nex file",
                        program->name);
    if (as_nex || a->memory.out_of_view) {
        memset(program->memory, 0, sizeof program->memory);
        memset(program->loaded, 0, sizeof program->loaded);
    }
    const zxc_registers given = program->registers;
    g_autofree char *machine = g_steal_pointer(&program->machine);
    if (as_nex && !reload_as_nex(a, error))
        return false;
    if (!as_nex && a->memory.out_of_view)
        show_first_pages(a);
    else if (!as_nex)
        drop_pages(program);
    if (!as_nex && a->memory.entry >= 0) {
        zxc_program_start_from_basic(program);
        program->registers.sp = SNAPSHOT_SP;
    }
    keep_given(&program->registers, &given);
    g_free(program->machine);
    program->machine = machine ? g_steal_pointer(&machine) : g_strdup(a->device == ZXC_DEVICE_NEXT ? "next" : NULL);
    return true;
}

const zxc_directive zxc_memory_directives[] = {
    {"DEVICE", choose_device, ZXC_DIALECT},
    {"SLOT", choose_slot, ZXC_DIALECT},
    {"PAGE", choose_page, ZXC_DIALECT},
    {"MMU", map_slots, ZXC_DIALECT},
    {"SAVENEX", save_nex, ZXC_DIALECT},
    {"SAVESNA SAVETAP", save_snapshot, ZXC_DIALECT},
    {"BPLIST CSPECTMAP DISPLAY EMPTYTAP EMPTYTRD EXPORT LABELSLIST OUTEND OUTPUT SAVE3DOS SAVEBIN SAVEDEV SAVEHEX "
     "SAVEHOB "
     "SAVETRD SETBP SETBREAKPOINT SLDOPT TAPEND TAPOUT",
     pass_over, ZXC_DIALECT},
    {0},
};
