/* GHDL's own simulator behind rtl-bridge/sim.h: each sim is a GHDL process that runs the testbench of bench.h. */
#include "rtl-bridge/cache.h"
#include "rtl-bridge/vhdl/ghdl.h"
#include "rtl-bridge/vhdl/simulator/bench.h"
#include "rtl-bridge/vhdl/source/power_on.h"
#include "rtl-bridge/vhdl/translate.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { ANSWER_SECONDS = 120, KEPT_MESSAGES = 4096 };
enum { PLANE_IN, PLANE_OUT, PLANE_FLOATING, PLANE_UNKNOWN, PLANE_COUNT };

typedef struct {
    zxc_vhdl_design *design;
    char *folder;
    char **argv;
    GPtrArray *names; /* of the ports, then of the exposed signals */
} ghdl_design;

typedef struct {
    const ghdl_design *design;
    GPid pid;
    pid_t owner;
    FILE *stream; /* a socket, read through this and written directly */
    GArray *ports;
    size_t answer_length;
    char *line;
    size_t line_size;
    GString *request, *messages;
    char *fault;
} ghdl_sim;

/* Whole 64-bit words hold any width. */
static size_t storage_size(unsigned width) {
    return (width + 63) / 64 * sizeof(uint64_t);
}

static bool get_bit(const void *storage, unsigned width, unsigned bit) {
    return (width <= 64 ? zxc_storage_get(storage, width) >> bit : ((const uint32_t *)storage)[bit / 32] >> bit % 32) &
           1;
}

static void set_bit(void *storage, unsigned width, unsigned bit) {
    if (width <= 64)
        zxc_storage_set(storage, width, zxc_storage_get(storage, width) | UINT64_C(1) << bit);
    else
        ((uint32_t *)storage)[bit / 32] |= UINT32_C(1) << bit % 32;
}

/* The testbench's next line, or NULL with the fault set. */
static const char *receive(ghdl_sim *sim) {
    while (getline(&sim->line, &sim->line_size, sim->stream) > 0 || errno == EINTR) {
        if (ferror(sim->stream)) {
            clearerr(sim->stream);
        } else if (feof(sim->stream)) {
            break;
        } else if (!strncmp(sim->line, ZXC_BENCH_MARK, strlen(ZXC_BENCH_MARK))) {
            g_string_truncate(sim->messages, 0);
            return sim->line + strlen(ZXC_BENCH_MARK);
        } else if (sim->messages->len < KEPT_MESSAGES) {
            g_string_append(sim->messages, sim->line);
        }
        errno = 0;
    }
    g_autofree char *messages = zxc_ghdl_explain(sim->design->design, sim->messages->str);
    sim->fault = feof(sim->stream) || errno == ECONNRESET
                     ? g_strdup_printf("GHDL's simulator stopped%s%s", *messages ? ": " : "", messages)
                     : g_strdup_printf("the design has not settled in GHDL's simulator after %d s", ANSWER_SECONDS);
    return NULL;
}

static void take_value(const zxc_port *port, const char *letters) {
    memset(port->out, 0, storage_size(port->width) * (PLANE_COUNT - PLANE_OUT));
    for (unsigned bit = 0; bit < port->width; bit++) {
        char letter = letters[port->width - 1 - bit];
        if (letter == '1')
            set_bit(port->out, port->width, bit);
        if (letter == 'Z' || letter == 'X')
            set_bit(letter == 'Z' ? port->floating : port->unknown, port->width, bit);
    }
}

static bool eval(void *state) {
    ghdl_sim *sim = state;
    if (sim->fault)
        return false;
    g_string_truncate(sim->request, 0);
    for (unsigned i = 0; i < sim->ports->len; i++) {
        const zxc_port *port = &g_array_index(sim->ports, zxc_port, i);
        for (unsigned bit = port->in ? port->width : 0; bit-- > 0;)
            g_string_append_c(sim->request, get_bit(port->in, port->width, bit) ? '1' : '0');
    }
    g_string_append_c(sim->request, '\n');
    /* If GHDL has gone, what it left to be read says why. */
    (void)send(fileno(sim->stream), sim->request->str, sim->request->len, MSG_NOSIGNAL);
    const char *letters = receive(sim);
    if (letters && strlen(letters) != sim->answer_length + 1)
        sim->fault = g_strdup("the answer from GHDL's simulator is garbled");
    for (unsigned i = 0; !sim->fault && i < sim->ports->len; i++) {
        const zxc_port *port = &g_array_index(sim->ports, zxc_port, i);
        if (port->out) {
            take_value(port, letters);
            letters += port->width;
        }
    }
    return !sim->fault;
}

static const char *fault(void *state) {
    return ((ghdl_sim *)state)->fault;
}

static void close_sim(void *state) {
    ghdl_sim *sim = state;
    if (sim->pid && sim->owner == getpid()) {
        kill(sim->pid, SIGKILL);
        while (waitpid(sim->pid, NULL, 0) < 0 && errno == EINTR) {
        }
    }
    if (sim->stream)
        (void)fclose(sim->stream);
    for (unsigned i = 0; i < sim->ports->len; i++) {
        const zxc_port *port = &g_array_index(sim->ports, zxc_port, i);
        g_free(port->in ? port->in : (char *)port->out - storage_size(port->width));
    }
    g_array_unref(sim->ports);
    free(sim->line);
    g_string_free(sim->request, true);
    g_string_free(sim->messages, true);
    g_free(sim->fault);
    g_free(sim);
}

/* Ctrl-C is for the caller to handle; GHDL ends when its input does. */
static void leave_process_group(void *unused) {
    (void)unused;
    setpgid(0, 0);
}

static bool start(ghdl_sim *sim, GError **error) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) < 0)
        return zxc_fail_errno(error, "cannot start GHDL's simulator");
    setsockopt(ends[0], SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){.tv_sec = ANSWER_SECONDS}, sizeof(struct timeval));
    sim->stream = fdopen(ends[0], "r");
    bool started = g_spawn_async_with_fds(sim->design->folder, sim->design->argv, NULL,
                                          G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, leave_process_group, NULL,
                                          &sim->pid, ends[1], ends[1], ends[1], error);
    close(ends[1]);
    return started;
}

static bool take_ports(ghdl_sim *sim, GError **error) {
    static const char letters[] = "iobn";
    const char *text = receive(sim);
    if (!text)
        return zxc_fail(error, "%s", sim->fault);
    for (unsigned i = 0; i < sim->design->names->len; i++) {
        const char *letter = *text ? strchr(letters, *text) : NULL;
        char *end = NULL;
        zxc_port port = {.name = sim->design->names->pdata[i],
                         .width = letter ? (unsigned)strtoul(text + 1, &end, 10) : 0};
        if (!port.width)
            return zxc_fail(error, "the port %s has no bits", port.name);
        size_t size = storage_size(port.width);
        char *storage = g_malloc0(size * PLANE_COUNT);
        port.direction = (zxc_port_direction)(letter - letters);
        port.in = port.direction == ZXC_PORT_INPUT || port.direction == ZXC_PORT_INOUT ? storage : NULL;
        if (port.direction != ZXC_PORT_INPUT) {
            port.out = storage + size * PLANE_OUT;
            port.floating = storage + size * PLANE_FLOATING;
            port.unknown = storage + size * PLANE_UNKNOWN;
            sim->answer_length += port.width;
        }
        g_array_append_val(sim->ports, port);
        text = end + (*end == ' ');
    }
    return true;
}

static bool open_sim(void *state, zxc_backend_sim *backend, GError **error) {
    ghdl_sim *sim = g_new(ghdl_sim, 1);
    *sim = (ghdl_sim){.design = state,
                      .owner = getpid(),
                      .ports = g_array_new(false, false, sizeof(zxc_port)),
                      .request = g_string_new(NULL),
                      .messages = g_string_new(NULL)};
    if (!start(sim, error) || !take_ports(sim, error)) {
        close_sim(sim);
        return false;
    }
    *backend = (zxc_backend_sim){.state = sim,
                                 .ports = (const zxc_port *)(void *)sim->ports->data,
                                 .port_count = sim->ports->len,
                                 .eval = eval,
                                 .fault = fault,
                                 .close = close_sim};
    return true;
}

static void free_design(void *state) {
    ghdl_design *built = state;
    zxc_vhdl_design_free(built->design);
    g_free(built->folder);
    g_strfreev(built->argv);
    g_ptr_array_unref(built->names);
    g_free(built);
}

static bool write_copies(const char *folder, void *design, GError **error) {
    return zxc_ghdl_write_copies(design, folder, error);
}

bool zxc_ghdl_build(const zxc_sources *sources, const zxc_sim_request *request, zxc_backend_design *backend,
                    GError **error) {
    g_autoptr(GChecksum) key = zxc_cache_key_new();
    g_autofree char *standard = NULL;
    g_autoptr(zxc_vhdl_design) design = zxc_vhdl_load_legal(sources, request, key, &standard, error);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    if (!design || !zxc_add_bench(design, request->exposed, names, error))
        return false;
    if (request->x_is_zero)
        zxc_start_at_zero(design);
    for (unsigned i = 0; i < design->units->len; i++) {
        g_autofree char *copy = zxc_unit_copy(design->units->pdata[i]);
        zxc_cache_key_add_text(key, copy);
    }
    char *folder = zxc_cache_entry("ghdl", key, write_copies, design, error);
    if (!folder)
        return false;
    g_autoptr(GStrvBuilder) words = zxc_ghdl_command(design, "-c", standard);
    g_strv_builder_add_many(words, "-r", ZXC_BENCH_ENTITY, "--unbuffered", "--ieee-asserts=disable", NULL);
    ghdl_design *built = g_new(ghdl_design, 1);
    *built = (ghdl_design){design, folder, g_strv_builder_end(words), g_steal_pointer(&names)};
    g_steal_pointer(&design);
    *backend = (zxc_backend_design){.state = built,
                                    .folder = g_strdup(folder),
                                    .latch_free = zxc_bench_knows_clock(built->design),
                                    .open = open_sim,
                                    .free = free_design};
    return true;
}
