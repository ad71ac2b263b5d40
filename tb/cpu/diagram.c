#include <string.h>

#include "tb/cpu/excerpt.h"
#include "tb/cpu/wording.h"

enum { COLUMNS_BEFORE = 12, COLUMNS_AFTER = 10, MOST_PAIRS = 3 };

static void draw_row(zxc_diagram *diagram, const zxc_step *steps, zxc_side side, const char *label,
                     const zxc_signal *signal, zxc_pins compared) {
    zxc_diagram_row *row = &diagram->rows[diagram->row_count++];
    g_strlcpy(row->side, label, sizeof row->side);
    const char *cut = NULL;
    if (!g_utf8_validate(row->side, -1, &cut))
        row->side[cut - row->side] = '\0';
    g_strlcpy(row->pin, signal->mask == ZXC_CLK ? "" : signal->name, sizeof row->pin);
    row->width = zxc_signal_width(signal);
    for (unsigned column = 0; column < diagram->columns; column++) {
        const zxc_step *step = &steps[column];
        row->values[column] = (int32_t)zxc_signal_value(signal, step->pins[side]);
        if (signal->mask & zxc_floating_outputs(step->pins[side], compared))
            row->values[column] = ZXC_DIAGRAM_FLOATING;
        if (side == ZXC_ACTUAL && (signal->mask & step->unknown))
            row->values[column] = ZXC_DIAGRAM_UNKNOWN;
    }
}

static void draw_rulers(zxc_diagram *diagram, const zxc_step *steps) {
    zxc_words last = {""};
    for (unsigned column = 0; column < diagram->columns; column++) {
        const zxc_step *step = &steps[column];
        if (!(step->pins[ZXC_EXPECTED] & ZXC_CLK) || step->paused[ZXC_EXPECTED])
            continue;
        const zxc_words mcycle = zxc_mcycle_words(&step->position);
        if (strcmp(mcycle.text, last.text) != 0 || zxc_begins_instruction(step))
            g_strlcpy(diagram->mcycles[column], mcycle.text, ZXC_DIAGRAM_LABEL_SIZE);
        g_strlcpy(diagram->tstates[column], zxc_tstate_words(&step->position).text, ZXC_DIAGRAM_LABEL_SIZE);
        last = mcycle;
    }
}

void zxc_draw_diagram(const zxc_excerpt *excerpt, zxc_pins pins, zxc_diagram *diagram) {
    static const zxc_signal clock = {"clk", ZXC_CLK};
    const zxc_comparison *comparison = excerpt->comparison;
    unsigned from = excerpt->mark - MIN(excerpt->mark, COLUMNS_BEFORE);
    if (from > 0 && !(excerpt->steps[from].pins[ZXC_EXPECTED] & ZXC_CLK))
        from--;
    const zxc_step *steps = &excerpt->steps[from];
    *diagram = (zxc_diagram){.mark = excerpt->mark - from};
    diagram->columns = MIN(excerpt->count - from, (diagram->mark & ~1U) + COLUMNS_AFTER);
    draw_rulers(diagram, steps);
    draw_row(diagram, steps, ZXC_EXPECTED, "clk", &clock, 0);

    zxc_pins active = 0;
    for (unsigned column = 0; column < diagram->columns; column++)
        active |= ~steps[column].pins[ZXC_ACTUAL] & ZXC_INPUTS_IDLE;
    for (const zxc_signal *signal = zxc_signals; signal->name; signal++)
        if (signal->mask & active)
            draw_row(diagram, steps, ZXC_ACTUAL, "input", signal, 0);
    /* MREQ adds nothing to RD or WR. */
    if (pins & (ZXC_RD_N | ZXC_WR_N))
        pins &= ~ZXC_MREQ_N;
    unsigned pairs = 0;
    for (const zxc_signal *signal = zxc_signals; signal->name; signal++) {
        if (!(signal->mask & pins) || pairs++ >= MOST_PAIRS)
            continue;
        for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++)
            draw_row(diagram, steps, side, comparison->names[side], signal, comparison->compared);
    }
}
