#include "rtl-bridge/vhdl/simulator/bench.h"

#include <string.h>

#include "rtl-bridge/vhdl/source/inner_signals.h"

typedef enum { SHAPE_UNKNOWN, SHAPE_BIT, SHAPE_VECTOR, SHAPE_NUMBER, SHAPE_RECORD } shape;

/* The parts of the testbench, to which each port adds. In their text, @ is the port's signal and # its number. */
typedef enum { USE, DECLARE, CONNECT, DESCRIBE, READ_DATA, READ_CLOCK, RELEASE, SENSE, WRITE, PART_COUNT } part;

typedef struct {
    zxc_vhdl_design *design;
    GString *parts[PART_COUNT];
    unsigned count;
    GPtrArray *names;
} bench;

static const char frame[] =
    "library ieee; use ieee.std_logic_1164.all; use std.textio.all;\n"
    "entity " ZXC_BENCH_ENTITY " is %s end;\n"
    "architecture generated of " ZXC_BENCH_ENTITY " is\n%s\n"
    "begin\n"
    "zxc_core : entity work.%s port map (%s);\n"
    "process\n"
    "  variable zxc_in : line;\n"
    "  variable zxc_out : string(1 to 65536);\n"
    "  variable zxc_at, zxc_length : natural := 0;\n"
    "  type zxc_letters is array (std_ulogic) of character;\n"
    "  constant zxc_letter : zxc_letters := \"XX01ZX01X\";\n"
    "  procedure zxc_put(c : character) is begin zxc_length := zxc_length + 1; zxc_out(zxc_length) := c; end;\n"
    "  procedure zxc_put_bit(b : std_ulogic) is begin zxc_put(zxc_letter(b)); end;\n"
    "  procedure zxc_put_bit(b : bit) is begin zxc_put(zxc_letter(to_stdulogic(b))); end;\n"
    "  procedure zxc_put_text(s : string) is begin for i in s'range loop zxc_put(s(i)); end loop; end;\n"
    "  function zxc_bits(low, high : integer) return natural is begin\n"
    "    if low >= -1 and high <= 0 then return 0; end if;\n"
    "    return 1 + zxc_bits((low - low mod 2) / 2, (high - high mod 2) / 2);\n"
    "  end;\n"
    "  function zxc_width(low, high : integer) return natural is begin\n"
    "    return zxc_bits(low, high) + boolean'pos(low < 0 or high = 0);\n"
    "  end;\n"
    "  procedure zxc_put_number(n : integer; width : natural) is begin\n"
    "    if width > 1 then zxc_put_number((n - n mod 2) / 2, width - 1); end if;\n"
    "    zxc_put_bit(bit'val(n mod 2));\n"
    "  end;\n"
    "  impure function zxc_get return boolean is begin zxc_at := zxc_at + 1; return zxc_in(zxc_at) = '1'; end;\n"
    "  impure function zxc_get_bit return bit is begin return bit'val(boolean'pos(zxc_get)); end;\n"
    "  impure function zxc_get_bit return std_ulogic is begin return std_ulogic'val(2 + boolean'pos(zxc_get)); end;\n"
    "  impure function zxc_get_number(low, high : integer) return integer is\n"
    "    variable n : integer := boolean'pos(zxc_get) * (1 - 2 * boolean'pos(low < 0));\n"
    "  begin\n"
    "    for i in 2 to zxc_width(low, high) loop n := 2 * n + boolean'pos(zxc_get); end loop;\n"
    "    if n < low or n > high then return low; end if;\n"
    "    return n;\n"
    "  end;\n"
    "  procedure zxc_send is begin\n"
    "    write(output, \"" ZXC_BENCH_MARK "\" & zxc_out(1 to zxc_length) & lf);\n"
    "    zxc_length := 0;\n"
    "  end;\n"
    "  procedure zxc_sense is begin\n%s%s end;\n"
    "begin\n%s zxc_send;\n"
    "  while not endfile(input) loop\n"
    "    readline(input, zxc_in);\n"
    "    zxc_at := 0;\n%s zxc_sense; wait for 1 us;\n"
    "    zxc_at := 0;\n%s wait for 1 us;\n"
    "    zxc_sense;\n%s zxc_send;\n"
    "  end loop;\n"
    "  wait;\n"
    "end process;\n"
    "end;\n";

/* The token after "type NAME is" or "subtype NAME is", in any package. */
static bool find_type(const zxc_vhdl_design *design, const char *name, const zxc_unit **package, unsigned *at) {
    for (unsigned u = 0; u < design->units->len; u++) {
        const zxc_unit *unit = design->units->pdata[u];
        for (unsigned i = unit->is; unit->kind == ZXC_UNIT_PACKAGE && i < unit->end; i++) {
            if (zxc_tokens_match(unit->file, i, "type|subtype ? is") &&
                g_str_equal(zxc_token_at(unit->file, i + 1)->word, name)) {
                *package = unit;
                *at = i + 3;
                return true;
            }
        }
    }
    return false;
}

/* Follows the type at token `*at` of `*unit` to its definition, where it leaves both. */
static shape shape_of(const zxc_vhdl_design *design, const zxc_unit **unit, unsigned *at) {
    enum { DEEPEST_SUBTYPE = 16 };
    for (unsigned depth = 0; depth < DEEPEST_SUBTYPE; depth++) {
        const zxc_vhdl_file *file = (*unit)->file;
        unsigned type = *at;
        if (zxc_tokens_match(file, type, "record"))
            return SHAPE_RECORD;
        while (zxc_tokens_match(file, type, "? . ?"))
            type += 2;
        if (zxc_tokens_match(file, type, "std_logic|std_ulogic|bit"))
            return SHAPE_BIT;
        if (zxc_tokens_match(file, type, "std_logic_vector|std_ulogic_vector|bit_vector|unsigned|signed"))
            return SHAPE_VECTOR;
        if (zxc_tokens_match(file, type, "boolean|integer|natural|positive|range|("))
            return SHAPE_NUMBER;
        if (!find_type(design, zxc_token_at(file, type)->word, unit, at))
            break;
    }
    return SHAPE_UNKNOWN;
}

static void add(bench *b, part which, const char *pattern) {
    for (const char *c = pattern; *c; c++)
        if (*c == '@' || *c == '#')
            g_string_append_printf(b->parts[which], *c == '@' ? "zxc_port_%u" : "%u", b->count);
        else
            g_string_append_c(b->parts[which], *c);
    g_string_append_c(b->parts[which], '\n');
}

/* The statement, for each bit; in it, $ is the bit's index, if it has one. */
static void add_for_bits(bench *b, part which, shape form, const char *statement) {
    g_autoptr(GString) text = g_string_new(statement);
    g_string_replace(text, "$", form == SHAPE_VECTOR ? "(i)" : "", 0);
    if (form == SHAPE_VECTOR)
        g_string_append(g_string_prepend(text, "for i in @'range loop "), " end loop;");
    add(b, which, text->str);
}

#define RANGE "zxc_type_#'pos(zxc_type_#'low), zxc_type_#'pos(zxc_type_#'high)"

/* Clocks change after the other inputs have settled. Nothing but its name tells a clock. */
static bool is_clock(const char *name) {
    return g_regex_match_simple("clk|clock|phi", name, 0, 0) &&
           !g_regex_match_simple("(^|_|clk|clock)c?en(a|able)?($|_)", name, 0, 0);
}

bool zxc_bench_knows_clock(const zxc_vhdl_design *design) {
    g_autoptr(GArray) ports = zxc_interface_list(design->top->file, design->top->keyword, "port");
    for (unsigned i = 0; i < ports->len; i++) {
        const zxc_interface_item *port = &g_array_index(ports, zxc_interface_item, i);
        if (port->direction == ZXC_PORT_INPUT && is_clock(port->name->word))
            return true;
    }
    return false;
}

static void add_input(bench *b, const char *name, shape form) {
    bool clock = form == SHAPE_BIT && is_clock(name);
    if (form == SHAPE_NUMBER) {
        add(b, READ_DATA, "@ <= zxc_type_#'val(zxc_get_number(" RANGE "));");
        add(b, READ_CLOCK, "zxc_at := zxc_at + zxc_width(" RANGE ");");
        return;
    }
    add_for_bits(b, clock ? READ_CLOCK : READ_DATA, form, "@$ <= zxc_get_bit;");
    add(b, clock ? READ_DATA : READ_CLOCK,
        form == SHAPE_BIT ? "zxc_at := zxc_at + 1;" : "zxc_at := zxc_at + @'length;");
}

/* The testbench lets go of an inout to see which bits the design drives, and then drives the rest. */
static void add_inout(bench *b, shape form) {
    add(b, DECLARE, "shared variable zxc_offered_#, zxc_sensed_# : zxc_type_#;");
    add_for_bits(b, READ_DATA, form, "zxc_offered_#$ := zxc_get_bit;");
    add(b, READ_CLOCK, form == SHAPE_BIT ? "zxc_at := zxc_at + 1;" : "zxc_at := zxc_at + @'length;");
    add_for_bits(b, RELEASE, form, "@$ <= 'Z';");
    add(b, SENSE, "zxc_sensed_# := @;");
    add_for_bits(b, SENSE, form, "if @$ = 'Z' then @$ <= zxc_offered_#$; end if;");
    add_for_bits(b, WRITE, form, "zxc_put_bit(zxc_sensed_#$);");
}

/* Tokens as they stand in the unit's scratch copy. */
static char *edited_text(const zxc_unit *unit, unsigned first, unsigned end) {
    zxc_unit stretch = *unit;
    stretch.first = first;
    stretch.end = end;
    return g_strstrip(zxc_unit_copy(&stretch));
}

static bool add_port(bench *b, const char *formal, const zxc_unit *unit, const zxc_interface_item *item,
                     GError **error);

/* Each field is a port of its own, as it is in GHDL's netlist. */
static bool add_record(bench *b, const char *formal, const zxc_unit *package, unsigned at, zxc_port_direction direction,
                       GError **error) {
    g_autoptr(GArray) fields = zxc_record_fields(package->file, at, direction);
    g_autofree char *context = edited_text(package, package->first, package->keyword);
    g_string_append_printf(b->parts[USE], "%s use work.%s.all;\n", context, package->name);
    for (unsigned i = 0; i < fields->len; i++) {
        const zxc_interface_item *field = &g_array_index(fields, zxc_interface_item, i);
        g_autofree char *name = g_strconcat(formal, ".", field->name->word, NULL);
        if (!add_port(b, name, package, field, error))
            return false;
    }
    return true;
}

static void connect_port(bench *b, const char *formal, const zxc_unit *unit, const zxc_interface_item *item,
                         shape form) {
    static const char *const zeros[] = {[SHAPE_BIT] = " := '0'", [SHAPE_VECTOR] = " := (others => '0')"};
    bool is_zeroed = item->direction == ZXC_PORT_INPUT && (form == SHAPE_BIT || form == SHAPE_VECTOR);
    g_autofree char *type = zxc_tokens_text(unit->file, item->type, item->value);
    b->count++;
    g_string_append_printf(b->parts[DECLARE],
                           "subtype zxc_type_%1$u is %2$s; signal zxc_port_%1$u : zxc_type_%1$u%3$s;\n", b->count, type,
                           is_zeroed ? zeros[form] : "");
    g_string_append_printf(b->parts[CONNECT], "%s%s => zxc_port_%u", b->count > 1 ? ", " : "", formal, b->count);
}

static bool add_port(bench *b, const char *formal, const zxc_unit *unit, const zxc_interface_item *item,
                     GError **error) {
    static const char *const letters[] = {"i", "o", "b", "n"};
    static const char *const widths[] = {
        [SHAPE_BIT] = "1", [SHAPE_VECTOR] = "@'length", [SHAPE_NUMBER] = "zxc_width(" RANGE ")"};
    const zxc_unit *definer = unit;
    unsigned definition = item->type;
    shape form = shape_of(b->design, &definer, &definition);
    if (form == SHAPE_RECORD && unit == b->design->top)
        return add_record(b, formal, definer, definition, item->direction, error);
    connect_port(b, formal, unit, item, form);
    if (form == SHAPE_UNKNOWN || form == SHAPE_RECORD || (form == SHAPE_NUMBER && item->direction == ZXC_PORT_INOUT)) {
        return item->direction == ZXC_PORT_OUTPUT ||
               zxc_fail(error, "%s:%u: %s is of a type that cannot be carried to and from GHDL's simulator",
                        unit->file->path, item->name->line, item->name->text);
    }
    g_ptr_array_add(b->names, item->direction == ZXC_PORT_INNER ? g_strdup(item->name->text)
                                                                : g_strdelimit(g_strdup(formal), ".", '_'));
    g_autofree char *description =
        g_strdup_printf("zxc_put_text(\"%s\" & integer'image(%s) & ' ');", letters[item->direction], widths[form]);
    add(b, DESCRIBE, description);
    if (item->direction == ZXC_PORT_INPUT)
        add_input(b, item->name->word, form);
    else if (item->direction == ZXC_PORT_INOUT)
        add_inout(b, form);
    else if (form == SHAPE_NUMBER)
        add(b, WRITE, "zxc_put_number(zxc_type_#'pos(@), zxc_width(" RANGE "));");
    else
        add_for_bits(b, WRITE, form, "zxc_put_bit(@$);");
    return true;
}

static bool find_signal(const zxc_unit *body, const char *name, zxc_interface_item *item) {
    const zxc_vhdl_file *file = body->file;
    for (unsigned at = body->is; (at = zxc_tokens_find(file, at + 1, body->end, "signal")) < body->end;) {
        unsigned colon = zxc_tokens_find(file, at, body->end, ":");
        for (unsigned i = at + 1; i < colon; i += 2) {
            if (!g_ascii_strcasecmp(zxc_token_at(file, i)->word, name)) {
                *item = (zxc_interface_item){.name = zxc_token_at(file, i),
                                             .direction = ZXC_PORT_INNER,
                                             .type = colon + 1,
                                             .value = zxc_tokens_find(file, colon, body->end, ";|:=")};
                return true;
            }
        }
    }
    return false;
}

static bool find_port(const zxc_vhdl_design *design, const char *name, const zxc_unit **unit,
                      zxc_interface_item *item) {
    *unit = zxc_vhdl_design_chosen(design, ZXC_UNIT_ENTITY, (*unit)->name);
    g_autoptr(GArray) ports = zxc_interface_list((*unit)->file, (*unit)->keyword, "port");
    const zxc_interface_item *port = zxc_interface_find(ports, name);
    if (port) {
        *item = *port;
        item->direction = ZXC_PORT_INNER;
    }
    return port != NULL;
}

static void add_assignment(zxc_unit *body, const char *target, const char *source) {
    g_autofree char *statement = g_strdup_printf("%s <= %s;", target, source);
    zxc_add_statement(body, statement);
}

/* A signal below the top comes up through a signal in a package of its own. */
static char *add_relay(bench *b, zxc_unit *body, const char *type, const char *source) {
    g_autofree char *text = g_strdup_printf("library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;\n"
                                            "package zxc_relay_%u is signal relayed : %s; end;",
                                            b->count, type);
    zxc_vhdl_design_add(b->design, "(generated testbench)", text);
    g_ptr_array_insert(b->design->units, 0, b->design->all_units->pdata[b->design->all_units->len - 1]);
    char *relay = g_strdup_printf("work.zxc_relay_%u.relayed", b->count);
    add_assignment(body, relay, source);
    return relay;
}

static bool add_inner_signal(bench *b, const char *name, unsigned ports_end, GError **error) {
    zxc_unit *top = zxc_vhdl_design_chosen(b->design, ZXC_UNIT_ARCHITECTURE, b->design->top->name),
             *body = zxc_architecture_of(b->design, name);
    const char *last = strrchr(name, '.') ? strrchr(name, '.') + 1 : name;
    const zxc_unit *declarer = body;
    zxc_interface_item item;
    if (!body || !(find_signal(body, last, &item) || find_port(b->design, last, &declarer, &item)))
        return zxc_fail(error, "%s has no signal %s", b->design->top->name, name);
    g_autofree char *formal = g_strdup_printf("zxc_inner_%u", b->count);
    g_autofree char *type = zxc_tokens_text(declarer->file, item.type, item.value);
    g_autofree char *port = g_strdup_printf("; %s : out %s", formal, type);
    g_autofree char *relay = body == top ? NULL : add_relay(b, body, type, item.name->text);
    zxc_unit_prepend(b->design->top, ports_end, port);
    add_assignment(top, formal, relay ? relay : item.name->text);
    zxc_token asked = *item.name;
    asked.text = name;
    item.name = &asked;
    return add_port(b, formal, declarer, &item, error);
}

static char *write_bench(const bench *b) {
    const zxc_unit *top = b->design->top;
    bool has_generics = zxc_tokens_match(top->file, top->is + 1, "generic (");
    g_autofree char *context = edited_text(top, top->first, top->keyword);
    g_autofree char *generics =
        edited_text(top, top->is + 1, has_generics ? zxc_token_at(top->file, top->is + 2)->partner + 2 : 0);
    GString *const *parts = b->parts;
    bool has_inout = parts[RELEASE]->len;
    g_autofree char *release = g_strconcat(parts[RELEASE]->str, has_inout ? "wait for 1 us;\n" : "", NULL);
    g_autofree char *sense = g_strconcat(parts[SENSE]->str, has_inout ? "wait for 1 us;\n" : "", NULL);
    GString *text = g_string_append(g_string_new(context), parts[USE]->str);
    g_string_append_printf(text, frame, generics, parts[DECLARE]->str, top->name, parts[CONNECT]->str, release, sense,
                           parts[DESCRIBE]->str, parts[READ_DATA]->str, parts[READ_CLOCK]->str, parts[WRITE]->str);
    return g_string_free(text, false);
}

bool zxc_add_bench(zxc_vhdl_design *design, const char *const *exposed, GPtrArray *names, GError **error) {
    const zxc_unit *top = design->top;
    g_autoptr(GArray) ports = zxc_interface_list(top->file, top->keyword, "port");
    bench b = {.design = design, .names = names};
    for (unsigned i = 0; i < PART_COUNT; i++)
        b.parts[i] = g_string_new(NULL);
    bool ok = ports->len || zxc_fail(error, "the entity %s has no ports", top->name);
    unsigned ports_end = 0;
    for (unsigned i = 0; ok && i < ports->len; i++) {
        const zxc_interface_item *item = &g_array_index(ports, zxc_interface_item, i);
        ok = add_port(&b, item->name->text, top, item, error);
        ports_end = item->end;
    }
    for (unsigned i = 0; ok && exposed && exposed[i]; i++)
        ok = add_inner_signal(&b, exposed[i], ports_end, error);
    if (ok) {
        g_autofree char *text = write_bench(&b);
        zxc_vhdl_design_append(design, "(generated testbench)", text);
    }
    for (unsigned i = 0; i < PART_COUNT; i++)
        g_string_free(b.parts[i], true);
    return ok;
}
