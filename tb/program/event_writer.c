#include "tb/program/event_text.h"
#include "tb/program/keys.h"

#include <inttypes.h>

const char *const zxc_event_names[ZXC_EVENT_KINDS + 1] = {
    "int",  "nmi",   "wait", "busrq", "reset",  "junk", "key", "joystick", "line",
    "stop", "mouse", "uart", "waits", "vector", "port", "spi", "i2c",      NULL,
};

const char *const zxc_cycle_names[ZXC_CYCLE_KINDS + 1] = {"fetch", "read", "write", "in", "out", "acknowledge", NULL};

const char *const zxc_word_register_names[ZXC_WORD_REGISTERS + 1] = {
    "af", "bc", "de", "hl", "af'", "bc'", "de'", "hl'", "ix", "iy", "sp", "pc", NULL,
};

uint16_t *zxc_word_register(zxc_registers *r, int index) {
    uint16_t *const places[ZXC_WORD_REGISTERS] = {&r->af,     &r->bc,     &r->de, &r->hl, &r->af_alt, &r->bc_alt,
                                                  &r->de_alt, &r->hl_alt, &r->ix, &r->iy, &r->sp,     &r->pc};
    return places[index];
}

static void write_time(GString *out, const char *before, uint64_t edges) {
    g_string_append_printf(out, "%s%" PRIu64 "%s", before, edges / 2, edges % 2 ? ".5" : "");
}

static void write_length(GString *out, const char *before, const zxc_event *event) {
    write_time(out, before, event->length);
    if (event->length_max > event->length)
        write_time(out, "..", event->length_max);
}

static void write_bytes(GString *out, const char *before, const zxc_event *event) {
    g_string_append(out, before);
    for (unsigned i = 0; i < event->byte_count; i++)
        g_string_append_printf(out, "%s$%02X", i ? "," : "", event->bytes[i]);
    if (event->byte_count == 0)
        g_string_append(out, "random");
}

static void write_names(GString *out, const char *const *names, unsigned mask) {
    const char *separator = " ";
    for (unsigned bit = 0; names[bit]; bit++) {
        if (mask >> bit & 1) {
            g_string_append_printf(out, "%s%s", separator, names[bit]);
            separator = ",";
        }
    }
}

static void write_uart(GString *out, const zxc_event *event) {
    g_string_append_printf(out, " %u", event->target);
    write_bytes(out, " gets ", event);
    if (event->value)
        g_string_append_printf(out, " baud %" PRIu32, event->value);
    if (event->mask) {
        char parity = event->mask & ZXC_FRAME_EVEN_PARITY ? 'E' : 'N';
        g_string_append_printf(out, " frame %d%c%d", 8 - (event->mask & ZXC_FRAME_FEWER_BITS),
                               event->mask & ZXC_FRAME_ODD_PARITY ? 'O' : parity,
                               event->mask & ZXC_FRAME_TWO_STOP_BITS ? 2 : 1);
    }
}

static void write_subject(GString *out, const zxc_event *event) {
    g_string_append(out, zxc_event_names[event->kind]);
    switch (event->kind) {
    case ZXC_EVENT_KEY: g_string_append_printf(out, " %s", zxc_key_names[event->target]); break;
    case ZXC_EVENT_LINE: g_string_append_printf(out, " %s", zxc_line_names[event->target]); break;
    case ZXC_EVENT_JOYSTICK:
        g_string_append_printf(out, " %u", event->target + 1U);
        write_names(out, zxc_joystick_names, event->mask);
        break;
    case ZXC_EVENT_MOUSE:
        g_string_append_printf(out, " x %u y %u wheel %u buttons %u", event->bytes[0], event->bytes[1], event->bytes[2],
                               event->bytes[3]);
        break;
    case ZXC_EVENT_UART: write_uart(out, event); break;
    case ZXC_EVENT_WAITS:
        write_length(out, " ", event);
        g_string_append(out, " on");
        write_names(out, zxc_cycle_names, event->mask);
        break;
    case ZXC_EVENT_VECTOR: write_bytes(out, " ", event); break;
    case ZXC_EVENT_PORT:
        g_string_append_printf(out, " $%04X mask $%04X", event->target, event->mask);
        write_bytes(out, " gives ", event);
        break;
    case ZXC_EVENT_I2C:
        g_string_append_printf(out, " $%02X", event->target);
        write_bytes(out, " gives ", event);
        break;
    case ZXC_EVENT_SPI: write_bytes(out, " gives ", event); break;
    default: break;
    }
}

static void write_timing(GString *out, const zxc_event *event) {
    if (!event->at_address) {
        write_time(out, " at ", event->start);
    } else {
        g_string_append_printf(out, " at $%04X", event->address);
        if (event->each_pass)
            g_string_append(out, " each pass");
        else if (event->pass > 1)
            g_string_append_printf(out, " pass %" PRIu32, event->pass);
        if (event->start)
            write_time(out, " after ", event->start);
    }
    if (zxc_event_is_held(event->kind) && (event->length || event->length_max))
        write_length(out, " for ", event);
    if (event->period) {
        write_time(out, event->random ? " about every " : " every ", event->period);
        if (event->times)
            g_string_append_printf(out, " times %" PRIu32, event->times);
    }
}

void zxc_event_write(const zxc_event *event, GString *out) {
    write_subject(out, event);
    if (zxc_event_is_timed(event->kind))
        write_timing(out, event);
    if (event->kind == ZXC_EVENT_INT && event->byte_count)
        write_bytes(out, " vector ", event);
    if (event->seed)
        g_string_append_printf(out, " seed %" PRIu64, event->seed);
}

static void write_registers(zxc_registers registers, GString *out) {
    zxc_registers defaults = zxc_default_registers();
    g_string_append(out, ";! registers");
    for (int i = 0; i < ZXC_WORD_REGISTERS; i++) {
        uint16_t *value = zxc_word_register(&registers, i);
        /* PC has no fixed default: it is where the code begins. */
        if (*value != *zxc_word_register(&defaults, i) || value == &registers.pc)
            g_string_append_printf(out, " %s=$%04X", zxc_word_register_names[i], *value);
    }
    if (registers.i)
        g_string_append_printf(out, " i=$%02X", registers.i);
    if (registers.r)
        g_string_append_printf(out, " r=$%02X", registers.r);
    if (registers.im)
        g_string_append_printf(out, " im=%u", registers.im);
    g_string_append_printf(out, "%s%s\n", registers.iff1 ? " iff1=1" : "", registers.iff2 ? " iff2=1" : "");
}

void zxc_program_write_events(const zxc_program *program, GString *out) {
    g_string_append_printf(out, ";! version %d\n", ZXC_EVENTS_VERSION);
    if (program->black_palettes)
        g_string_append(out, ";! palettes black\n");
    if (program->machine)
        g_string_append_printf(out, ";! machine %s\n", program->machine);
    write_registers(program->registers, out);
    for (guint i = 0; i < program->events->len; i++) {
        g_string_append(out, ";! ");
        zxc_event_write(&g_array_index(program->events, zxc_event, i), out);
        g_string_append_c(out, '\n');
    }
}
