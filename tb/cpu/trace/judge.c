#include "tb/cpu/trace/judge.h"

#include "model/cpu/quirks.h"
#include "support/text.h"

enum { MOST_FINDINGS = 20 };

void zxc_add_line(GPtrArray *lines, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    zxc_add_sorted(lines, line);
}

zxc_pins zxc_pins_worth_naming(zxc_quirks quirks) {
    zxc_pins nextreg = quirks & ZXC_QUIRK_Z80N_OPCODES ? ZXC_NEXTREG_WE | ZXC_NEXTREG_NUM : 0;
    zxc_pins enables = quirks & ZXC_QUIRK_NO_FLOAT ? 0 : ZXC_D_OE | ZXC_A_OE | ZXC_STROBE_OE;
    return ZXC_A | ZXC_D_OUT | ZXC_CONTROLS | ZXC_INPUTS_IDLE | nextreg | enables;
}

bool zxc_judge_open(zxc_judge *judge, const zxc_comparison *comparison, const char *folder, const char *wave,
                    zxc_verdict *verdict, GError **error) {
    zxc_recorder *recorder = wave ? zxc_recorder_open(wave, comparison, NULL, 0, error) : NULL;
    if (wave && !recorder)
        return false;
    *judge =
        (zxc_judge){.verdict = verdict, .monitor = zxc_monitor_new(comparison), .recorder = recorder, .folder = folder};
    zxc_set_text(&verdict->level, "%s", zxc_level_name(comparison->level));
    return true;
}

void zxc_judge_begin(zxc_judge *judge, uint64_t sample) {
    zxc_monitor_restart(judge->monitor, sample + sample % 2);
}

static zxc_finding *find_twin(const zxc_verdict *verdict, const zxc_finding *finding) {
    for (unsigned i = 0; i < verdict->findings->len; i++) {
        zxc_finding *other = verdict->findings->pdata[i];
        if (g_strcmp0(other->pin, finding->pin) == 0 && g_strcmp0(other->opcode, finding->opcode) == 0 &&
            (finding->opcode || g_strcmp0(other->subject, finding->subject) == 0))
            return other;
    }
    return NULL;
}

static void add_finding(zxc_judge *judge, zxc_finding *finding) {
    if (judge->hint)
        zxc_add_note(finding->notes, "hint", "%s", judge->hint);
    zxc_verdict_add_finding(judge->verdict, finding);
    g_autoptr(GError) error = NULL;
    if (judge->folder && !zxc_monitor_write_waves(judge->monitor, finding, judge->folder, &error))
        zxc_add_sorted(judge->verdict->troubles, error->message);
}

bool zxc_judge_end(zxc_judge *judge) {
    zxc_monitor_end(judge->monitor);
    if (!zxc_monitor_diverged(judge->monitor))
        return true;
    g_autoptr(zxc_finding) finding = zxc_monitor_finding(judge->monitor);
    zxc_finding *twin = find_twin(judge->verdict, finding);
    if (twin)
        twin->count++;
    else if (judge->verdict->findings->len < MOST_FINDINGS)
        add_finding(judge, g_steal_pointer(&finding));
    else
        judge->unreported++;
    return false;
}

void zxc_judge_close(zxc_judge *judge, uint64_t samples, zxc_pins absent) {
    zxc_verdict *verdict = judge->verdict;
    /* A clock that runs beside idle pins has shown nothing. */
    verdict->tstates = zxc_monitor_cycles(judge->monitor) > 0 ? zxc_monitor_edges(judge->monitor) / 2 : 0;
    g_free(verdict->left_out);
    verdict->left_out = zxc_signal_names(absent);
    uint64_t unjudged = (samples - judge->judged) / 2;
    if (unjudged > 0 && verdict->tstates > 0) {
        zxc_add_line(verdict->notes, "not judged: %s of %s T-states, %s", zxc_grouped(unjudged).text,
                     zxc_grouped(samples / 2).text,
                     verdict->findings->len ? "most from a divergence to the next reset"
                                            : "in reset or before a sure start of an instruction");
    }
    /* This is trouble and not a note, so that waiving the listed findings cannot pass the others. */
    if (judge->unreported)
        zxc_add_line(verdict->troubles, "%s more divergences are not listed", zxc_grouped(judge->unreported).text);
    g_autoptr(GError) error = NULL;
    if (judge->recorder && !zxc_recorder_finish(judge->recorder, &error))
        zxc_add_sorted(verdict->troubles, error->message);
    zxc_monitor_free(judge->monitor);
    g_free(judge->hint);
}
