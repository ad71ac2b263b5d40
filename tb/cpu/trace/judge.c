#include "tb/cpu/trace/judge.h"

#include "model/cpu/quirks.h"
#include "support/text.h"
#include "tb/cpu/causes.h"

enum { MOST_FINDINGS = 20 };

zxc_pins zxc_pins_worth_naming(zxc_quirks quirks) {
    zxc_pins nextreg = quirks & ZXC_QUIRK_Z80N_OPCODES ? ZXC_NEXTREG_WE | ZXC_NEXTREG_NUM : 0;
    zxc_pins enables = quirks & ZXC_QUIRK_NO_FLOAT ? 0 : ZXC_D_OE | ZXC_A_OE | ZXC_STROBE_OE;
    return ZXC_A | ZXC_D_OUT | ZXC_CONTROLS | ZXC_INPUTS_IDLE | nextreg | enables;
}

static void add_finding(zxc_judge *judge, const zxc_difference *difference) {
    zxc_finding *finding = zxc_monitor_finding(judge->monitor);
    finding->shown = *difference;
    if (judge->hint)
        zxc_add_note(finding->notes, "hint", "%s", judge->hint);
    zxc_verdict_add_finding(judge->verdict, finding);
    g_autoptr(GError) error = NULL;
    if (judge->folder && !zxc_finding_write_evidence(finding, judge->folder, &error))
        zxc_add_sorted(judge->verdict->troubles, error->message);
}

/* Adds the symptom's difference to the verdict. Returns whether it is accepted. */
static bool collect(zxc_judge *judge, const zxc_symptom *symptom) {
    zxc_difference d = zxc_difference_of(symptom, false);
    const zxc_difference *known = g_hash_table_lookup(judge->verdict->differences, &d);
    g_autoptr(zxc_finding) words = known ? NULL : zxc_monitor_finding(judge->monitor);
    d.subject = known ? known->subject : zxc_interned(words->subject);
    d.message = known ? known->message : zxc_interned(words->message);
    d.causes = known ? known->causes : zxc_intern("%s %s", d.signal, zxc_is_shape(symptom) ? d.how : d.place);
    d.size = symptom->edge;
    d.hits = 1;
    zxc_differences_add(judge->verdict->differences, &d);
    const bool accepted = judge->rules && judge->rules->accepts(judge->rules, &d);
    if (!known && !accepted && judge->verdict->findings->len < MOST_FINDINGS)
        add_finding(judge, &d);
    return accepted;
}

static bool passes(zxc_listener *listener, G_GNUC_UNUSED const zxc_monitor *monitor, const zxc_symptom *symptom) {
    return collect((zxc_judge *)listener, symptom);
}

bool zxc_judge_open(zxc_judge *judge, const zxc_comparison *comparison, const char *folder, const char *wave,
                    zxc_verdict *verdict, GError **error) {
    const zxc_wave_style style = zxc_cpu_wave_style(comparison);
    zxc_recorder *recorder = wave ? zxc_recorder_open(wave, &style, NULL, error) : NULL;
    if (wave && !recorder)
        return false;
    *judge = (zxc_judge){{passes}, verdict, .monitor = g_new(zxc_monitor, 1), .recorder = recorder, .folder = folder};
    zxc_monitor_init(judge->monitor, comparison, &judge->listener);
    zxc_set_text(&verdict->level, "%s", zxc_level_name(comparison->level));
    return true;
}

void zxc_judge_begin(zxc_judge *judge, uint64_t sample) {
    zxc_monitor_restart(judge->monitor, sample + sample % 2);
}

bool zxc_judge_end(zxc_judge *judge) {
    zxc_monitor_end(judge->monitor);
    if (!zxc_monitor_diverged(judge->monitor))
        return true;
    const zxc_symptom symptom = zxc_monitor_symptom(judge->monitor);
    /* The listener has had any other. */
    const bool accepted = zxc_breaks_step(symptom.kind) && collect(judge, &symptom);
    judge->resumed += accepted;
    return accepted;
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
    if (judge->resumed)
        zxc_add_line(unjudged > samples / 4 ? verdict->troubles : verdict->notes,
                     "waived differences put the model out of step %s times; it took up again at the next sure start "
                     "of an instruction%s",
                     zxc_grouped(judge->resumed).text,
                     unjudged > samples / 4 ? ", but most of the trace was not judged" : "");
    g_autoptr(GError) error = NULL;
    if (judge->recorder && !zxc_recorder_finish(judge->recorder, &error))
        zxc_add_sorted(verdict->troubles, error->message);
    zxc_monitor_clear(judge->monitor);
    g_free(judge->monitor);
    zxc_verdict_group(verdict);
    g_free(judge->hint);
}
