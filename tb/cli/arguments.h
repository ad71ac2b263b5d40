/* The command line. Parsing, help, the manual page and completion all read the same two tables. */
#pragma once

#include <stdint.h>

#include "support/number.h"
#include "tb/core/verdict.h"

typedef struct zxc_arguments zxc_arguments;

/* A command that sets the error exits with ZXC_EXIT_TROUBLE, whatever it returns. */
typedef zxc_exit zxc_command_main(const zxc_arguments *arguments, GError **error);

enum { ZXC_ANY_NUMBER = G_MAXINT };

typedef struct zxc_command {
    const char *name;
    const char *operands; /* as help shows them */
    unsigned min_operands, max_operands;
    zxc_command_main *main;
    const char *summary;
    const char *example;
} zxc_command;

typedef enum zxc_value_kind {
    ZXC_VALUE_NONE,
    ZXC_VALUE_TEXT,
    ZXC_VALUE_PATH,
    ZXC_VALUE_NUMBER,   /* 1000, 1,000, 20M, $8000, 0x8000 */
    ZXC_VALUE_COUNT,    /* the same, from 1 */
    ZXC_VALUE_ADDRESS,  /* the same, to $FFFF */
    ZXC_VALUE_DURATION, /* 90, 90s, 10m, 8h, 2d; read as a number of seconds */
    ZXC_VALUE_CHOICE,   /* one of the words of `value`, as in "edge|tstate|bus" */
    ZXC_VALUE_PROFILE,
    ZXC_VALUE_QUIRK
} zxc_value_kind;

typedef struct zxc_option {
    const char *name;
    char letter; /* 0: none */
    zxc_value_kind kind;
    const char *value;    /* as help shows it; if it ends in "...", the option may be repeated */
    const char *commands; /* those that take it, with spaces between */
    const char *help;
} zxc_option;

/* Each ends with a row whose name is NULL. Two options may share a name if they share no command. */
extern const zxc_command zxc_commands[];
extern const zxc_option zxc_options[];

bool zxc_option_applies(const zxc_option *option, const zxc_command *command);
/* The words that an option takes, ending with NULL; NULL if it takes any. Free them with g_strfreev. */
char **zxc_option_choices(const zxc_option *option);

/* The error suggests what a mistyped name meant. */
const zxc_command *zxc_command_named(const char *name, GError **error);

/* Parses the words after the command's name, which must outlast the result. Checks each value against its kind. */
zxc_arguments *zxc_arguments_parse(const zxc_command *command, const char *const *words, GError **error);
void zxc_arguments_free(zxc_arguments *arguments);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_arguments, zxc_arguments_free)

const zxc_command *zxc_arguments_command(const zxc_arguments *arguments);
/* Ends with NULL. */
const char *const *zxc_operands(const zxc_arguments *arguments);

/* Options are asked for by name, without dashes. One that the command does not take counts as not given. */
bool zxc_given(const zxc_arguments *arguments, const char *name);
const char *zxc_text_of(const zxc_arguments *arguments, const char *name, const char *otherwise);
uint64_t zxc_number_of(const zxc_arguments *arguments, const char *name, uint64_t otherwise);
/* Every value given, ending with NULL. */
const char *const *zxc_list_of(const zxc_arguments *arguments, const char *name);

/* Appends those of the named options that were given, each after a space and quoted for a shell. */
void zxc_arguments_repeat(const zxc_arguments *arguments, const char *const *names, GString *command);
