/* --screenshot */
#pragma once

#include <zxcosim/next.h>

#include "tb/next/board/attachments.h"

/* Writes the next whole frame that the model draws, as PNG. It runs a copy of the machine on, with the inputs as they
 * last stood, so that a program that has just halted shows all that it drew. */
bool zxc_screenshot(const zxc_next *next, const zxc_attachments *attachments, const char *path, GError **error);
