#include "tb/cpu/trace/instruction_log.h"

#include <inttypes.h>
#include <string.h>

void zxc_log_begin(zxc_instruction_log *log, uint64_t sample, bool from_reset) {
    if (!log->headed)
        fputs("  T-state  Addr  Bytes        Instruction             T  A  F        BC   DE   HL   IX   IY   SP\n",
              log->out);
    fprintf(log->out, "; %s\n", from_reset ? "after a reset" : "taken up in mid-program");
    *log = (zxc_instruction_log){log->out, log->quirks, .sample = sample, .headed = true};
}

static void put_byte(FILE *out, const char *before, unsigned value, zxc_cells unknown) {
    if (unknown)
        fprintf(out, "%s??", before);
    else
        fprintf(out, "%s%02X", before, (uint8_t)value);
}

static void put_registers(FILE *out, const zxc_registers *r, zxc_cells unknown) {
    const struct {
        uint16_t value;
        zxc_cells high, low;
    } pairs[] = {{r->bc, ZXC_CELL_B, ZXC_CELL_C},     {r->de, ZXC_CELL_D, ZXC_CELL_E},
                 {r->hl, ZXC_CELL_H, ZXC_CELL_L},     {r->ix, ZXC_CELL_IXH, ZXC_CELL_IXL},
                 {r->iy, ZXC_CELL_IYH, ZXC_CELL_IYL}, {r->sp, ZXC_CELL_SP, ZXC_CELL_SP}};
    put_byte(out, "  ", r->af >> 8U, unknown & ZXC_CELL_A);
    fputc(' ', out);
    for (int bit = 7; bit >= 0; bit--)
        fputc(unknown >> bit & 1 ? '?' : r->af >> bit & 1 ? "CNP3H5ZS"[bit] : '-', out);
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++) {
        put_byte(out, " ", pairs[i].value >> 8U, unknown & pairs[i].high);
        put_byte(out, "", pairs[i].value, unknown & pairs[i].low);
    }
}

static void put_line(const zxc_instruction_log *log, const zxc_boundary *after) {
    const zxc_position *p = &log->position;
    bool fetched = p->activity == ZXC_ACTIVITY_INSTRUCTION;
    char address[sizeof "FFFF"] = "????", bytes[sizeof "00 00 00 00 "] = "", text[ZXC_INSTRUCTION_TEXT_SIZE];
    if (log->address_known)
        g_snprintf(address, sizeof address, "%04X", p->address);
    for (size_t i = 0; i < p->length && (fetched || p->activity == ZXC_ACTIVITY_INT); i++)
        g_snprintf(bytes + 3 * i, sizeof bytes - 3 * i, "%02X ", p->bytes[i]);
    g_strlcpy(text,
              p->activity == ZXC_ACTIVITY_INT   ? "(interrupt)"
              : p->activity == ZXC_ACTIVITY_NMI ? "(NMI)"
                                                : "(halted)",
              sizeof text);
    if (fetched)
        zxc_disassemble(p->bytes, p->length, p->address, log->quirks, text);
    char *target = strchr(text, '$');
    if (target && !log->address_known && (g_str_has_prefix(text, "JR") || g_str_has_prefix(text, "DJNZ")))
        g_snprintf(target, sizeof text - (size_t)(target - text), "$%+d", (int8_t)p->bytes[p->length - 1] + p->length);
    fprintf(log->out, "%9" PRIu64 "  %s  %-12s %-20s %4" PRIu64, (log->start + 1) / 2, address, bytes, text,
            (log->sample - log->start + 1) / 2);
    put_registers(log->out, &after->registers, after->unknown);
    fputs(after->fitted ? "\n" : "  ; differs from the model\n", log->out);
}

void zxc_log_boundary(zxc_instruction_log *log, const zxc_boundary *boundary, const zxc_step *next) {
    if (log->open && log->position.activity == ZXC_ACTIVITY_HALTED && next->position.activity == ZXC_ACTIVITY_HALTED)
        return;
    if (log->open)
        put_line(log, boundary);
    log->open = next->position.activity != ZXC_ACTIVITY_RESET;
    log->start = log->sample;
    log->address_known = !(boundary->unknown & ZXC_CELL_PC);
}

void zxc_log_step(zxc_instruction_log *log, const zxc_step *step) {
    log->sample += !step->paused[ZXC_ACTUAL];
    log->position = step->position;
}
