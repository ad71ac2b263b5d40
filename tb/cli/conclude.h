/* How every command that compares ends. */
#pragma once

#include "tb/cli/arguments.h"
#include "tb/report/json.h"
#include "tb/report/judgement.h"

/* Call before the command. Reads the waivers and the baseline, checks that the reports can be written, so that a long
 * run is not wasted, and removes the reports of an earlier run, which would pass for this one's if it were killed. */
bool zxc_prepare_reports(const zxc_arguments *arguments, GError **error);

/* What those came to. */
const zxc_judgement *zxc_chosen_judgement(void);

/* Prints a verdict that has been judged, writes the reports that were asked for, and returns the exit status. */
zxc_exit zxc_conclude(const zxc_arguments *arguments, zxc_verdict *verdict, GError **error);

/* The same, printing to `terminal`, and with more members for the JSON report. */
zxc_exit zxc_conclude_with(const zxc_arguments *arguments, zxc_verdict *verdict, FILE *terminal, json_t *members,
                           GError **error);

/* For a command that ended in an error: writes reports that say so. */
void zxc_report_failure(const zxc_arguments *arguments, const GError *failure);

/* For --model-only. With no device there is no verdict, so this never says PASS. */
zxc_exit zxc_conclude_alone(const zxc_verdict *verdict);
