/* What a simulator implements to stand behind rtl-bridge/sim.h. */
#pragma once

#include "rtl-bridge/sim.h"
#include "rtl-bridge/sources/sources.h"

/* A running instance, as the back end's `open` fills it in. The back end owns all it points to. */
typedef struct {
    void *state;
    const zxc_port *ports;
    size_t port_count;
    bool (*eval)(void *state);
    void *eval_state;                  /* what eval is given, if that is not `state` */
    const char *(*fault)(void *state); /* called only after eval has returned false */
    void (*close)(void *state);
    const zxc_inner_signal *(*watch)(void *state, size_t *count);          /* may be NULL */
    bool (*write_coverage)(void *state, const char *path, GError **error); /* may be NULL */
    /* Called only if the design can be saved. `save` appends to `bytes`, and `restore` is given what it appended. */
    bool (*save)(void *state, GByteArray *bytes, GError **error);
    bool (*restore)(void *state, const uint8_t *bytes, GError **error);
} zxc_backend_sim;

/* A built design, as the back end's build function fills it in. */
typedef struct {
    void *state;
    char *folder; /* its cache entry; the caller frees it */
    /* The design has no latch, so an input need not settle in an eval of its own before an edge. */
    bool latch_free;
    bool can_save;
    bool (*open)(void *state, zxc_backend_sim *sim, GError **error);
    void (*free)(void *state);
} zxc_backend_design;

/* A VHDL design as Verilog.  */
typedef struct {
    char *verilog; /* path of one self-contained file, with the generics already applied */
    char *top;     /* its top module, whose ports are the entity's */
    /* For each of the request's exposed signals, its path below `top` in the Verilog. */
    char **exposed;
    /* Set, with the rest NULL, if the VHDL is sound but cannot be translated: the reason. GHDL's
     * simulator is then used. */
    char *refusal;
    int *widths; /* of each of the module's ports, and then of each exposed signal */
    size_t width_count;
    /* For line coverage, else NULL: a zxc_coverage_point for each bit of the words that end `exposed`. */
    GPtrArray *branches;
} zxc_translation;

void zxc_translation_clear(zxc_translation *translation);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(zxc_translation, zxc_translation_clear)

/* While Verilator only lists a translation's ports this macro is defined, and hides most of the text. */
#define ZXC_PORTS_ONLY "ZXC_PORTS_ONLY"

/* Whether to build the yardstick for speed: VHDL translated gate by gate, and compiled with -O2. */
static inline bool zxc_wants_plain_build(void) {
    return g_strcmp0(g_getenv("ZXCOSIM_TRANSLATION"), "plain") == 0;
}

/* In all three, `sources->top` is set and `sources` and `request` outlive the result. The VHDL
 * functions get every VHDL file found: they pick those that the top uses, and order them. */
bool zxc_verilator_build(const zxc_sources *sources, const zxc_sim_request *request, zxc_backend_design *design,
                         GError **error);
bool zxc_ghdl_build(const zxc_sources *sources, const zxc_sim_request *request, zxc_backend_design *design,
                    GError **error);
bool zxc_vhdl_translate(const zxc_sources *sources, const zxc_sim_request *request, zxc_translation *translation,
                        GError **error);
