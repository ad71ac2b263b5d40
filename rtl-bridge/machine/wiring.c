#include "rtl-bridge/machine/wiring.h"

#include <string.h>

/* An inner terminal may watch an input. */
static void *storage_of(const zxc_port *port, bool is_input) {
    return is_input || !port->out ? port->in : port->out;
}

static bool is_direct(const zxc_machine_adapter *adapter) {
    const zxc_tap *tap = adapter->taps;
    return adapter->taps_end == tap + 1 && tap->port->width == adapter->width && !tap->invert &&
           (unsigned)__builtin_popcountll(tap->mask) == adapter->width &&
           !(adapter->is_active_low && tap->port->unknown);
}

static void *place_for(zxc_machine_wiring *wiring, const zxc_machine_terminal *terminal, const zxc_tap *taps,
                       const zxc_tap *taps_end) {
    const bool is_input = terminal->direction == ZXC_PORT_INPUT;
    const zxc_machine_adapter adapter = {.width = terminal->width,
                                         .is_active_low = g_str_has_suffix(terminal->name, "_n"),
                                         .taps = taps,
                                         .taps_end = taps_end};
    if (taps == taps_end && is_input)
        return &wiring->spare_input;
    if (taps == taps_end)
        return adapter.is_active_low ? (void *)&wiring->spare_high : &wiring->spare_output;
    if (is_direct(&adapter))
        return storage_of(taps->port, is_input);
    wiring->input_adapters += is_input;
    wiring->adapters[wiring->all_adapters] = adapter;
    return &wiring->adapters[wiring->all_adapters++].value;
}

bool zxc_machine_wire(zxc_machine_wiring *wiring, const zxc_attachment *attachment, const zxc_sim *sim,
                      GError **error) {
    *wiring = (zxc_machine_wiring){.taps = g_new(zxc_tap, attachment->links->len), .spare_high = 1};
    for (size_t bit = 0; bit < ZXC_MACHINE_LINES; bit++)
        wiring->lines[bit] = (uint8_t *)&wiring->spare_output;
    zxc_tap *next = wiring->taps;
    for (unsigned terminal = 0; terminal < zxc_machine_terminals.count; terminal++) {
        const zxc_tap *first = next;
        for (guint i = 0; i < attachment->links->len; i++) {
            const zxc_link *link = &g_array_index(attachment->links, zxc_link, i);
            if (link->terminal == terminal && !zxc_tap_bind(next++, link, 0, sim, error))
                return false;
        }
        void *storage = place_for(wiring, &zxc_machine_terminal_table[terminal], first, next);
        memcpy((char *)wiring + zxc_machine_terminal_table[terminal].place, &storage, sizeof storage);
    }
    return zxc_set_ties(attachment, sim, error);
}

void zxc_machine_unwire(zxc_machine_wiring *wiring) {
    g_clear_pointer(&wiring->taps, g_free);
}

void zxc_machine_drive_adapters(const zxc_machine_wiring *wiring) {
    for (const zxc_machine_adapter *each = wiring->adapters; each < wiring->adapters + wiring->input_adapters; each++)
        for (const zxc_tap *tap = each->taps; tap < each->taps_end; tap++)
            zxc_tap_drive(tap, zxc_storage_get(&each->value, each->width));
}

void zxc_machine_read_adapters(zxc_machine_wiring *wiring) {
    for (unsigned i = wiring->input_adapters; i < wiring->all_adapters; i++) {
        zxc_machine_adapter *each = &wiring->adapters[i];
        uint64_t value = 0;
        for (const zxc_tap *tap = each->taps; tap < each->taps_end; tap++) {
            value |= zxc_tap_read(tap, storage_of(tap->port, false)) ^ tap->invert << tap->bit;
            value |= each->is_active_low ? zxc_tap_read(tap, tap->port->unknown) : 0;
        }
        zxc_storage_set(&each->value, each->width, value);
    }
}
