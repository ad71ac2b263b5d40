/* A bench is a target with its two sources attached. There are two kinds, a CPU's and a machine's, and the commands
 * and the suites' runner use either through this interface. */
#pragma once

#include "rtl-bridge/compare/version.h"
#include "rtl-bridge/device.h"
#include "support/folder.h"
#include "tb/core/collector.h"
#include "tb/program/cpm.h"
#include "tb/sources/cpu_step.h"
#include "tb/sources/inspector.h"

/* What is compared with what. Each list ends with NULL. */
typedef struct zxc_settings {
    zxc_sim_request rtl;
    const char *configuration;
    const zxc_version *against; /* the reference, or NULL for the model */
    const char *against_configuration;
    const zxc_version *own; /* where `rtl` comes from, if that is a revision too */
    unsigned logic_seconds; /* for comparing the logic of the two; with 0, only their pins are compared */
    bool model_only;
    bool wave_internals; /* the waveforms of findings are to hold inner signals */

    const char *profile;       /* NULL: the bench chooses */
    const char *const *quirks; /* changes to it: "+ex-sp-order" */
    bool has_level;
    bool keeps_refresh;        /* RFSH is compared even if the device never lowers it */
    bool skips_board_controls; /* a machine's, of which the baseline's release knew nothing */
    zxc_level level;
    const char *const *left_out; /* pins */
    const char *const *required; /* pins that must be compared */
    const char *const *taken;    /* what the waivers call the device's own; those that are pins are left out too */
    const char *const *machine_quirks, *const *without;

    const struct zxc_route *route; /* a machine's card and its way of starting; may be NULL */
    bool fast_forwards;
    uint64_t fast_forward_frames;

    FILE *terminal;     /* is told how the device was attached; may be NULL */
    const char *folder; /* for the files of findings */
    const char *lcov;   /* where line coverage is written; may be NULL */
    const char *repeat; /* the options that give a replay the same device, each after a space */
} zxc_settings;

/* The profile's quirks with the changes made; and the same in words, which the caller frees. */
zxc_quirks zxc_changed_quirks(const char *profile, const char *const *changes);
char *zxc_profile_text(const char *profile, const char *const *changes);

/* The bits of the pins that the settings leave out, in a mask for each word of the table. A pin that is not `optional`,
 * or that the table lacks, is an error. */
bool zxc_find_left_out(const zxc_settings *settings, const zxc_signal_table *table, const zxc_bits *optional,
                       zxc_bits *masks, GError **error);

/* The part of a run to record. With `from_address`, T-states count from the first fetch there. */
typedef struct zxc_wave_request {
    const char *path; /* NULL: none */
    uint64_t first_tstate, last_tstate;
    bool from_address;
    uint16_t address;
    bool internals;
} zxc_wave_request;

/* Answers every read of a CPU in place of memory, ports and vectors. HALT does not end such a run. */
typedef struct zxc_byte_source zxc_byte_source;
struct zxc_byte_source {
    uint8_t (*next)(zxc_byte_source *source, zxc_bus_kind kind);
    void (*rewind)(zxc_byte_source *source);
};

/* Is shown each step that a CPU's reference makes in lockstep. */
typedef struct zxc_observer zxc_observer;
struct zxc_observer {
    void (*see)(zxc_observer *observer, zxc_pins pins, const zxc_position *position);
};

/* One program, and how it is to be run. Limits count from its first fetch, and 0 is none. */
typedef struct zxc_trial {
    const zxc_program *program;
    uint64_t max_tstates;
    zxc_wave_request wave;
    bool show_progress;

    /* For a CPU. Each may be NULL. */
    zxc_byte_source *source;
    zxc_cpm *cpm;
    zxc_observer *observer;

    /* For a machine. */
    uint64_t max_ticks, max_frames;
    uint64_t reach;                 /* a limit in ticks from power-on */
    const char *audio, *screenshot; /* paths, or NULL */
    int *parted_at;                 /* gets the address of the last fetch in step, if the sides part; may be NULL */
    uint64_t aimed_at;              /* where a symptom fits several parts, one of these is named */
    uint64_t uses;                  /* the other parts that a test needs */
} zxc_trial;

typedef enum zxc_ghdl_use {
    ZXC_GHDL_NOT,      /* back to the translation */
    ZXC_GHDL_ON_TRIAL, /* for a replay */
    ZXC_GHDL_FOR_GOOD  /* the translation has been caught out. A bench may refuse, if the simulator is too slow. */
} zxc_ghdl_use;

typedef struct zxc_bench zxc_bench;
struct zxc_bench {
    const zxc_settings *settings;
    const zxc_design *designs[ZXC_SIDES]; /* NULL for the model, and for no device */
    char *options;                        /* for a replay: the settings' own, and what the bench chose */
    zxc_inspector *inspector;             /* set by the runner, for the runs to attach; may be NULL */
    uint64_t longest_ghdl_replay;         /* as a finding's `reach` */
    char *line_folder;                    /* see line_counts.h */
    unsigned line_files;

    /* Fills in what the verdict says of the two sides and the terms. */
    void (*describe)(const zxc_bench *bench, zxc_verdict *verdict);
    /* Runs a program from power-on, past its differences as far as the collector wants, and gives the verdict its
     * ending. False if the job cannot be done. */
    bool (*run)(zxc_bench *bench, const zxc_trial *trial, zxc_collector *collector, GError **error);
    /* For a VHDL device that runs translated: puts GHDL's own simulator in its place. */
    bool (*use_ghdl)(zxc_bench *bench, zxc_ghdl_use use, GError **error);
    /* For a core with fast clocks or enables; else NULL. `clocking` is the one in use. A change that is `for_good` also
     * settles the terms afresh. */
    bool (*reclock)(zxc_bench *bench, zxc_clocking clocking, bool for_good, GError **error);
    zxc_clocking clocking;
    void (*close)(zxc_bench *bench);
};

static inline void zxc_bench_close(zxc_bench *bench) {
    if (bench->line_folder)
        zxc_remove_tree(bench->line_folder);
    g_free(bench->line_folder);
    g_free(bench->options);
    zxc_inspector_free(bench->inspector);
    bench->close(bench);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_bench, zxc_bench_close)

/* The names of the sides in waveforms and diagrams: "model" and "rtl", or "old" and "new". */
void zxc_name_sides(bool against, bool has_device, const char *names[ZXC_SIDES]);

/* The device, the reference, and a fingerprint of both builds. */
void zxc_describe_designs(const zxc_bench *bench, zxc_verdict *verdict);

/* Adds how a device is wired or clocked. */
void zxc_add_to_fingerprint(zxc_verdict *verdict, const char *wiring);

/* Fails if a pin that the settings require is not in the table, or is left out. */
bool zxc_check_required(const zxc_bench *bench, const zxc_signal_table *table, GError **error);

/* Ends a trial's waveform, and tells the verdict of it. The recorder may be NULL. */
bool zxc_finish_wave(zxc_recorder *recorder, const zxc_trial *trial, zxc_verdict *verdict, GError **error);

/* Notes which of two versions the model agrees with, so that a mended fault reads differently from a new one. */
void zxc_note_agreement(zxc_finding *finding, const bool agrees[ZXC_SIDES]);
