/* What the board must know of NextZXOS and the Next's firmware, which the user supplies on the card. */
#pragma once

#include <zxcosim/next.h>

#include "support/fat_image.h"
#include "tb/program/program.h"

/* Sets `*firmware` to the program that the boot ROM would load from the card, or to NULL if the card has none. A card
 * with firmware and no settings is given some, without which the firmware waits at its test card. */
bool zxc_nextzxos_find_firmware(zxc_fat_image *card, zxc_program **firmware, GError **error);

/* Whether NextZXOS has a loader for a file of this name. */
bool zxc_nextzxos_loads(const char *path);

/* Makes the system start the program once it has booted. `card_path` is the card's folder or image. Returns the file
 * that the system will read, which is a .nex made for the purpose if it has no loader for the program's own. */
GBytes *zxc_nextzxos_install(zxc_fat_image *card, const char *card_path, const zxc_program *program, GError **error);

/* For the start of the fetch from $0008: the name of the esxDOS call that is being made, if nothing is there to serve
 * it; else NULL. */
const char *zxc_unserved_esxdos_call(const zxc_next *model, uint16_t *caller);
