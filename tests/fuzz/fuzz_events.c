/* Events that can be read can be played, and are written as text that reads back the same. */
#include <stdlib.h>

#include "support/text.h"
#include "tb/program/event_text.h"
#include "tb/program/player.h"

enum { EDGES = 200 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autofree char *text = zxc_decode_text("fuzz.events", data, size, NULL);
    g_autoptr(zxc_program) program = zxc_program_new("first");
    g_autoptr(GError) error = NULL;
    if (!text || !zxc_events_read("fuzz.events", text, program, &error))
        return 0;
    g_autoptr(GString) written = g_string_new(NULL);
    g_autoptr(GString) rewritten = g_string_new(NULL);
    g_autoptr(zxc_program) copy = zxc_program_new("second");
    zxc_program_write_events(program, written);
    if (!zxc_events_read("written.events", written->str, copy, &error))
        abort();
    zxc_program_write_events(copy, rewritten);
    if (!g_string_equal(written, rewritten))
        abort();
    g_autoptr(zxc_player) player = zxc_player_new(program);
    zxc_random random = {size};
    for (int edge = 0; edge < EDGES; edge++) {
        uint8_t byte = 0;
        zxc_player_step(player, zxc_random_next(&random) & ZXC_CONTROLS);
        zxc_player_read_port(player, zxc_player_vector(player));
        zxc_player_uart_byte(player, (unsigned)edge % 2, &byte);
    }
    return 0;
}
