#include "rtl-bridge/tool_trial.h"

#include <inttypes.h>
#include <string.h>

#include "rtl-bridge/cache.h"
#include "rtl-bridge/line_coverage.h"
#include "rtl-bridge/verilator/compile.h"
#include "rtl-bridge/verilator/release.h"
#include "rtl-bridge/vhdl/ghdl.h"
#include "support/folder.h"
#include "support/interrupt.h"

enum { MOST_LINES_QUOTED = 4 };

typedef enum { SET, IS, IS_X, IS_Z } action;

/* SET is followed by an eval. The others check an output's value, its unknown bits or its floating ones. A list of
 * steps ends with one that has no port. */
typedef struct {
    action action;
    const char *port;
    uint64_t value;
    const char *subject;
} step;

/* clang-format off */
static const step common_steps[] = {
    {SET, "d", 0x5A, NULL}, {SET, "clk", 1, NULL}, {IS, "risen", 0x5A, "a rising edge"},
    {SET, "d", 0xA7, NULL}, {SET, "clk", 0, NULL}, {IS, "fallen", 0x5A, "a falling edge"},
    {IS_Z, "lines", 0xFF, "seeing Z"}, {IS_X, "vague", 0, "seeing X"},
    {SET, "enable", 1, NULL}, {IS_Z, "lines", 0, "seeing Z"}, {IS, "lines", 0xA7, "a bus that is driven"},
    {SET, "enable", 0, NULL}, {SET, "d", 0x31, NULL}, {IS, "latched", 0xA7, "a latch"},
    {0}};

static const step x_steps[] = {{SET, "enable", 1, NULL}, {IS_X, "vague", 0x3C, "seeing X"}, {0}};

static const step verilog_steps[] = {
    {IS, "count", 0xA01, "reading an inner signal"}, {IS, "inner(3)", 0xA, "reading an inner memory"},
    {0}};

static const step vhdl_steps[] = {
    {IS, "stored", 0xE3, "a RAM's first content"}, {IS, "merged", 0x01, "a vector assigned in part"},
    {SET, "d", 0xA3, NULL}, {IS, "stored", 0x5A, "a RAM"}, {IS, "chosen", 0xC3, "when others"},
    {IS, "rotated", 0x0C ^ 0xA3, "a rotation"},
    {SET, "enable", 1, NULL}, {IS, "merged", 0xC0, "a constant in a vector that is also assigned in part"},
    {0}};

static const step coverage_steps[] = {
    {SET, "d", 2, NULL}, {SET, "clk", 1, NULL}, {SET, "clk", 0, NULL},
    {SET, "d", 3, NULL}, {SET, "clk", 1, NULL}, {SET, "clk", 0, NULL}, {SET, "clk", 1, NULL},
    {0}};
/* clang-format on */

static bool take_steps(zxc_sim *sim, const step *steps, GError **error) {
    for (const step *each = steps; each->port; each++) {
        const zxc_port *port = zxc_sim_port(sim, each->port);
        if (!port || !(each->action == SET ? port->in : port->out))
            return zxc_fail(error, "the port %s is lost", each->port);
        if (each->action == SET) {
            zxc_port_set(port, each->value);
            if (!zxc_sim_eval(sim))
                return zxc_fail(error, "%s", zxc_sim_fault(sim));
            continue;
        }
        const void *storage = each->action == IS ? port->out : each->action == IS_X ? port->unknown : port->floating;
        const uint64_t found = storage ? zxc_storage_get(storage, port->width) : 0;
        if (found != each->value)
            return zxc_fail(error, "%s goes wrong: $%02" PRIX64 " where $%02" PRIX64 " is right", each->subject, found,
                            each->value);
    }
    return true;
}

typedef struct trial trial;

struct trial {
    const char *file;
    zxc_sim_request request; /* but for its paths */
    bool (*check)(const zxc_design *design, zxc_sim *sim, const char *folder, GError **error);
    bool blames_ghdl, needs_verilator;
};

static bool stops_at(const zxc_design *design, uint8_t value, const char *subject, GError **error) {
    g_autoptr(zxc_sim) sim = zxc_sim_open(design, error);
    if (!sim || !take_steps(sim, (const step[]){{SET, "d", value, NULL}, {0}}, error))
        return false;
    zxc_port_set(zxc_sim_port(sim, "clk"), 1);
    return !zxc_sim_eval(sim) || zxc_fail(error, "%s is not seen", subject);
}

static bool restores(const zxc_design *design, zxc_sim *sim, GError **error) {
    static const step steps[] = {{SET, "clk", 1, NULL}, {IS, "count", 0xA02, "restoring a snapshot"}, {0}};
    if (!zxc_design_can_save(design, NULL))
        return true;
    g_autoptr(GBytes) snapshot = zxc_sim_save(sim, NULL, 0, NULL);
    /* What cannot be saved here, for want of /proc perhaps, cannot mislead. */
    if (!snapshot)
        return true;
    g_autoptr(zxc_sim) other = zxc_sim_open(design, error);
    return other && zxc_sim_restore(other, snapshot, NULL, 0, error) && take_steps(other, steps, error);
}

static bool check_verilog(const zxc_design *design, zxc_sim *sim, const char *folder, GError **error) {
    (void)folder;
    if (zxc_design_is_latch_free(design))
        return zxc_fail(error, "a latch is not noticed");
    return stops_at(design, 0xDD, "$finish", error) && stops_at(design, 0xEE, "a failed assertion", error) &&
           take_steps(sim, common_steps, error) && take_steps(sim, x_steps, error) &&
           take_steps(sim, verilog_steps, error) && restores(design, sim, error);
}

static bool check_coverage(const zxc_design *design, zxc_sim *sim, const char *folder, GError **error) {
    enum { EVEN_LINE = 10, ODD_LINE = 11 };
    (void)design;
    g_autofree char *path = g_build_filename(folder, "coverage.dat", NULL);
    g_autoptr(zxc_line_coverage) coverage = zxc_line_coverage_new();
    if (!take_steps(sim, coverage_steps, error) || !zxc_sim_write_coverage(sim, path, error) ||
        !zxc_line_coverage_add(coverage, path, error))
        return false;
    g_autoptr(GPtrArray) points = zxc_line_coverage_points(coverage);
    uint64_t even = 0, odd = 0;
    for (guint i = 0; i < points->len; i++) {
        const zxc_coverage_point *point = points->pdata[i];
        even += point->line == EVEN_LINE ? point->hits : 0;
        odd += point->line == ODD_LINE ? point->hits : 0;
    }
    return (even == 1 && odd == 2) ||
           zxc_fail(error, "line coverage counts %" PRIu64 " and %" PRIu64 " hits where 1 and 2 are right", even, odd);
}

static bool check_translation(const zxc_design *design, zxc_sim *sim, const char *folder, GError **error) {
    (void)design, (void)folder;
    return take_steps(sim, common_steps, error) && take_steps(sim, vhdl_steps, error);
}

static bool check_ghdl_simulator(const zxc_design *design, zxc_sim *sim, const char *folder, GError **error) {
    return check_translation(design, sim, folder, error) && take_steps(sim, x_steps, error);
}

static char *design_path(const trial *chosen, GError **error) {
    g_autofree char *name = g_build_filename("rtl", "tool_trial", chosen->file, NULL);
    return zxc_data_path(name, error);
}

static bool build_and_check(const trial *chosen, const char *folder, GError **error) {
    g_autofree char *path = design_path(chosen, error);
    zxc_sim_request request = chosen->request;
    request.paths = (const char *[]){path, NULL};
    g_autoptr(zxc_design) design = path ? zxc_design_build_untried(&request, error) : NULL;
    g_autoptr(zxc_sim) sim = design ? zxc_sim_open(design, error) : NULL;
    return sim && take_steps(sim, (const step[]){{SET, "clk", 0, NULL}, {0}}, error) &&
           chosen->check(design, sim, folder, error);
}

/* The first line, and the first of those that report an error: a compiler says much else. */
static char *shorten(const char *message) {
    g_auto(GStrv) lines = g_strsplit(message, "\n", -1);
    GString *text = g_string_new(lines[0]);
    for (unsigned i = 1, quoted = 0; lines[0] && lines[i] && quoted < MOST_LINES_QUOTED; i++) {
        if (strstr(lines[i], "rror") || strstr(lines[i], "undefined")) {
            g_string_append_printf(text, "\n%s", lines[i]);
            quoted++;
        }
    }
    return g_string_free(text, FALSE);
}

static char *name_tool(const trial *chosen, GError **error) {
    if (chosen->blames_ghdl)
        return zxc_ghdl_release(error);
    const unsigned version = zxc_verilator_version(error);
    return version ? g_strdup_printf("Verilator %u.%03u", version / ZXC_VERILATOR_MAJOR, version % ZXC_VERILATOR_MAJOR)
                   : NULL;
}

static bool run_trial(const char *folder, void *context, GError **error) {
    const trial *chosen = context;
    g_autofree char *tool = name_tool(chosen, error);
    g_autoptr(GError) failure = NULL;
    if (!tool || build_and_check(chosen, folder, &failure))
        return tool != NULL;
    /* Neither of these is the tool's fault. */
    if (zxc_interrupted() || strstr(failure->message, "is not installed"))
        return zxc_fail(error, "%s", failure->message);
    g_autofree char *reason = shorten(failure->message);
    return zxc_fail(error,
                    "%s fails a trial on a tiny design, so its results cannot be trusted: %s\n"
                    "docs/tools.md lists the versions that are known to work.",
                    tool, reason);
}

static bool try_once(const trial *chosen, GError **error) {
    g_autoptr(GChecksum) key = zxc_cache_key_new();
    g_autofree char *path = design_path(chosen, error);
    if (!path || !zxc_cache_key_add_file(key, path, error) ||
        (chosen->needs_verilator && !zxc_compile_key(key, chosen->request.systemc, error)) ||
        (chosen->blames_ghdl && !zxc_cache_key_add_tool(key, "ghdl", "ghdl", error)))
        return false;
    g_autofree char *folder = zxc_cache_entry("trial", key, run_trial, (void *)chosen, error);
    return folder != NULL;
}

bool zxc_try_verilator(const zxc_sim_request *request, GError **error) {
    const trial verilog = {
        "verilog_trial.sv",
        {.exposed = (const char *[]){"count", "inner(3)", NULL}, .inner_waves = true, .systemc = request->systemc},
        check_verilog,
        .needs_verilator = true};
    const trial coverage = {"coverage_trial.sv",
                            {.line_coverage = true, .x_is_zero = true, .systemc = request->systemc},
                            check_coverage,
                            .needs_verilator = true};
    return try_once(&verilog, error) && (!request->line_coverage || try_once(&coverage, error));
}

bool zxc_try_translation(GError **error) {
    return try_once(
        &(trial){"vhdl_trial.vhd", .check = check_translation, .blames_ghdl = true, .needs_verilator = true}, error);
}

bool zxc_try_ghdl_simulator(GError **error) {
    return try_once(
        &(trial){"vhdl_trial.vhd", {.simulator = ZXC_SIMULATOR_GHDL}, check_ghdl_simulator, .blames_ghdl = true},
        error);
}
