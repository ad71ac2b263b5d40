#include "tb/core/signals.h"

#include <string.h>

const zxc_signal *zxc_signal_named(const zxc_signal_table *table, const char *name) {
    for (const zxc_signal *signal = table->signals; signal->name; signal++)
        if (signal->word < table->words && g_ascii_strcasecmp(signal->name, name) == 0)
            return signal;
    return NULL;
}

const zxc_signal *zxc_first_signal(const zxc_signal_table *table, unsigned word, zxc_bits mask) {
    const zxc_signal *signal = table->signals;
    while (signal[1].name && !(signal->word == word && (signal->mask & mask)))
        signal++;
    return signal;
}

char *zxc_name_signals(const zxc_signal_table *table, const zxc_bits *masks) {
    GString *names = g_string_new("");
    for (const zxc_signal *signal = table->signals; signal->name; signal++)
        if (signal->word < table->words && (signal->mask & masks[signal->word]))
            zxc_append_entry(names, ", ", signal->name);
    return g_string_free(names, false);
}

void zxc_append_values(GString *text, const zxc_signal *signal, zxc_bits expected, zxc_bits actual, zxc_bits unknown) {
    const int digits = (int)(zxc_signal_width(signal) + 3) / 4;
    const char *radix = digits > 1 ? "$" : "";
    if (unknown & signal->mask)
        g_string_append_printf(text, "%s is X", signal->name);
    else
        g_string_append_printf(text, "%s is %s%0*X", signal->name, radix, digits, zxc_signal_value(signal, actual));
    g_string_append_printf(text, ", expected %s%0*X", radix, digits, zxc_signal_value(signal, expected));
}

void zxc_append_entry(GString *list, const char *separator, const char *entry) {
    g_string_append_printf(list, "%s%s", list->len ? separator : "", entry);
}
