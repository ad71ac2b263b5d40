#include "tb/cli/arguments.h"

#include <string.h>
#include <zxcosim/quirks.h>

#include "support/suggest.h"
#include "support/text.h"

struct zxc_arguments {
    const zxc_command *command;
    GPtrArray *operands;
    GHashTable *values; /* an option's name -> a GPtrArray of its values */
};

static bool parse_quantity(const zxc_option *option, const char *text, uint64_t *number) {
    return option->kind == ZXC_VALUE_DURATION ? zxc_parse_duration(text, number) : zxc_parse_number(text, number);
}

bool zxc_option_applies(const zxc_option *option, const zxc_command *command) {
    g_auto(GStrv) names = g_strsplit(option->commands, " ", 0);
    return g_strv_contains((const char *const *)names, command->name);
}

char **zxc_option_choices(const zxc_option *option) {
    if (option->kind == ZXC_VALUE_CHOICE) {
        g_autofree char *words = g_strndup(option->value, strcspn(option->value, "."));
        return g_strsplit(words, "|", 0);
    }
    if (option->kind != ZXC_VALUE_PROFILE && option->kind != ZXC_VALUE_QUIRK)
        return NULL;
    const zxc_quirk_set *(*set_at)(size_t) = option->kind == ZXC_VALUE_PROFILE ? zxc_profile_at : zxc_quirk_at;
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (size_t i = 0; set_at(i); i++)
        g_strv_builder_add(names, set_at(i)->name);
    return g_strv_builder_end(names);
}

const zxc_command *zxc_command_named(const char *name, GError **error) {
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, true);
    for (const zxc_command *command = zxc_commands; command->name; command++) {
        if (strcmp(command->name, name) == 0)
            return command;
        g_ptr_array_add(names, (char *)command->name);
    }
    const char *meant = zxc_suggest(name, (const char *const *)names->pdata);
    if (meant)
        zxc_fail(error, "there is no command '%s'; did you mean '%s'?", name, meant);
    else
        zxc_fail(error, "there is no command '%s'; 'zxcosim --help' lists them", name);
    return NULL;
}

static bool check_choice(const zxc_option *option, const char *value, GError **error) {
    g_auto(GStrv) choices = zxc_option_choices(option);
    if (option->kind == ZXC_VALUE_QUIRK && (*value == '+' || *value == '-'))
        value++;
    if (g_strv_contains((const char *const *)choices, value))
        return true;
    const char *meant = zxc_suggest(value, (const char *const *)choices);
    if (meant)
        return zxc_fail(error, "--%s does not take '%s'; did you mean '%s'?", option->name, value, meant);
    g_autofree char *all = g_strjoinv(", ", choices);
    return zxc_fail(error, "--%s does not take '%s'; it takes %s", option->name, value, all);
}

static bool check_value(const zxc_option *option, const char *value, GError **error) {
    uint64_t number = 0;
    const char *wanted = NULL;
    switch (option->kind) {
    case ZXC_VALUE_NONE: return true;
    case ZXC_VALUE_CHOICE:
    case ZXC_VALUE_PROFILE:
    case ZXC_VALUE_QUIRK: return check_choice(option, value, error);
    case ZXC_VALUE_TEXT:
    case ZXC_VALUE_PATH: return *value || zxc_fail(error, "--%s was given an empty value", option->name);
    case ZXC_VALUE_NUMBER:
        if (!parse_quantity(option, value, &number))
            wanted = "a number, such as 42, 20M or 0x8000";
        break;
    case ZXC_VALUE_COUNT:
        if (!parse_quantity(option, value, &number) || number == 0)
            wanted = "a number from 1 up, such as 4 or 20M";
        break;
    case ZXC_VALUE_ADDRESS:
        if (!parse_quantity(option, value, &number) || number > UINT16_MAX)
            wanted = "an address from 0 to 0xFFFF";
        break;
    case ZXC_VALUE_DURATION:
        if (!parse_quantity(option, value, &number) || number == 0 || number > UINT32_MAX)
            wanted = "a duration, such as 90s, 10m or 8h";
        break;
    }
    return !wanted || zxc_fail(error, "--%s takes %s, not '%s'", option->name, wanted, value);
}

static bool refuse_option(const zxc_command *command, const char *name, GError **error) {
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, true);
    for (const zxc_option *option = zxc_options; option->name; option++)
        if (zxc_option_applies(option, command))
            g_ptr_array_add(names, (char *)option->name);
        else if (strcmp(option->name, name) == 0)
            return zxc_fail(error, "'%s' does not take --%s, which is for: %s", command->name, name, option->commands);
    const char *meant = zxc_suggest(name, (const char *const *)names->pdata);
    if (meant)
        return zxc_fail(error, "there is no option --%s; did you mean --%s?", name, meant);
    return zxc_fail(error, "there is no option '%s'; 'zxcosim %s --help' lists them", name, command->name);
}

/* Finds the option that a word names, and the value if the word holds that too: --top=cpu, -DFAST. */
static const zxc_option *find_option(const zxc_command *command, const char *word, const char **value, GError **error) {
    const bool is_long = word[1] == '-';
    const char *start = word + (is_long ? 2 : 1);
    const size_t length = strcspn(start, "=");
    g_autofree char *name = g_strndup(start, length);
    for (const zxc_option *option = zxc_options; option->name; option++) {
        if (!(is_long ? strcmp(option->name, name) == 0 : option->letter == *start) ||
            !zxc_option_applies(option, command))
            continue;
        const char *rest = is_long ? start + length : start + 1;
        *value = !*rest ? NULL : is_long ? rest + 1 : rest;
        return option;
    }
    refuse_option(command, name, error);
    return NULL;
}

static bool record(zxc_arguments *arguments, const zxc_option *option, const char *value, GError **error) {
    GPtrArray *values = g_hash_table_lookup(arguments->values, option->name);
    if (!values) {
        values = g_ptr_array_new_null_terminated(1, NULL, true);
        g_hash_table_insert(arguments->values, (char *)option->name, values);
    } else if (option->kind != ZXC_VALUE_NONE && !g_str_has_suffix(option->value, "...")) {
        /* The last one wins, so that a script's defaults can be overridden. */
        g_ptr_array_set_size(values, 0);
    }
    g_ptr_array_add(values, (char *)value);
    return check_value(option, value, error);
}

/* Takes the option at *word, and moves on to its value if that is a word of its own. */
static bool parse_option(zxc_arguments *arguments, const char *const **word, GError **error) {
    const char *value = NULL;
    const zxc_option *option = find_option(arguments->command, **word, &value, error);
    if (!option)
        return false;
    if (option->kind == ZXC_VALUE_NONE)
        return value ? zxc_fail(error, "--%s takes no value", option->name) : record(arguments, option, "", error);
    if (!value) {
        value = *++*word;
        if (!value || g_str_has_prefix(value, "--"))
            return zxc_fail(error, "--%s needs a value: %s", option->name, option->value);
    }
    return record(arguments, option, value, error);
}

static bool check_operands(const zxc_arguments *arguments, GError **error) {
    const zxc_command *command = arguments->command;
    if (arguments->operands->len < command->min_operands)
        return zxc_fail(error, "'%s' needs %s, as in: %s", command->name, command->operands, command->example);
    if (arguments->operands->len > command->max_operands)
        return zxc_fail(error, "'%s' does not expect '%s'; usage: zxcosim %s [OPTION]... %s", command->name,
                        zxc_operands(arguments)[command->max_operands], command->name, command->operands);
    return true;
}

zxc_arguments *zxc_arguments_parse(const zxc_command *command, const char *const *words, GError **error) {
    g_autoptr(zxc_arguments) arguments = g_new0(zxc_arguments, 1);
    arguments->command = command;
    arguments->operands = g_ptr_array_new_null_terminated(1, NULL, true);
    arguments->values = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_ptr_array_unref);
    bool options_ended = false;
    for (const char *const *word = words; *word; word++)
        if (options_ended || **word != '-' || strcmp(*word, "-") == 0)
            g_ptr_array_add(arguments->operands, (char *)*word);
        else if (strcmp(*word, "--") == 0)
            options_ended = true;
        else if (!parse_option(arguments, &word, error))
            return NULL;
    return check_operands(arguments, error) ? g_steal_pointer(&arguments) : NULL;
}

void zxc_arguments_free(zxc_arguments *arguments) {
    g_ptr_array_unref(arguments->operands);
    g_hash_table_unref(arguments->values);
    g_free(arguments);
}

const zxc_command *zxc_arguments_command(const zxc_arguments *arguments) {
    return arguments->command;
}

const char *const *zxc_operands(const zxc_arguments *arguments) {
    return (const char *const *)arguments->operands->pdata;
}

/* The command's own option of that name, or else another command's. A name in no row is a mistake in the program. */
static const zxc_option *option_named(const zxc_arguments *arguments, const char *name) {
    const zxc_option *found = NULL;
    for (const zxc_option *option = zxc_options; option->name; option++)
        if (strcmp(option->name, name) == 0 && (!found || zxc_option_applies(option, arguments->command)))
            found = option;
    if (!found)
        g_error("the option table has no --%s", name);
    return found;
}

const char *const *zxc_list_of(const zxc_arguments *arguments, const char *name) {
    static const char *const none[] = {NULL};
    const GPtrArray *values = g_hash_table_lookup(arguments->values, option_named(arguments, name)->name);
    return values ? (const char *const *)values->pdata : none;
}

bool zxc_given(const zxc_arguments *arguments, const char *name) {
    return *zxc_list_of(arguments, name) != NULL;
}

const char *zxc_text_of(const zxc_arguments *arguments, const char *name, const char *otherwise) {
    const char *value = *zxc_list_of(arguments, name);
    return value ? value : otherwise;
}

uint64_t zxc_number_of(const zxc_arguments *arguments, const char *name, uint64_t otherwise) {
    const char *text = zxc_text_of(arguments, name, NULL);
    uint64_t number = 0;
    return text && parse_quantity(option_named(arguments, name), text, &number) ? number : otherwise;
}

void zxc_arguments_repeat(const zxc_arguments *arguments, const char *const *names, GString *command) {
    for (; *names; names++) {
        for (const char *const *value = zxc_list_of(arguments, *names); *value; value++) {
            g_string_append_printf(command, " --%s", *names);
            g_autofree char *word = zxc_shell_word(*value);
            if (option_named(arguments, *names)->kind != ZXC_VALUE_NONE)
                g_string_append_printf(command, " %s", word);
        }
    }
}
