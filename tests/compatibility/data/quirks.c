/* Written against the first release's <zxcosim/quirks.h>. */
#include <assert.h>
#include <string.h>
#include <zxcosim/quirks.h>

static const char *const quirks[] = {"z80n-opcodes",
                                     "out-c-ff",
                                     "ld-a-ir-keeps-parity",
                                     "ex-sp-order",
                                     "scf-ccf-flags",
                                     "bit-memory-flags",
                                     "in-flags",
                                     "ld-a-ir-flags",
                                     "block-io-flags",
                                     "block-compare-flags",
                                     "block-repeat-flags",
                                     "otir-idle-address",
                                     "ldpirx-address",
                                     "indexed-cb-early",
                                     "wait-rising-edge",
                                     "wait-idle",
                                     "busak-late",
                                     "no-float",
                                     "reset-early",
                                     "halt-late",
                                     "nmi-rising-edge",
                                     "ei-survives-nmi",
                                     "retn-no-delay",
                                     "int-ack-iorq",
                                     "im0-no-io",
                                     "im0-first-byte",
                                     "reset-af-sp",
                                     "interrupt-in-grant",
                                     "im0-nop-calls",
                                     NULL};
static const char *const profiles[] = {"zilog", "z80n", "next", "cmos", NULL};

static bool lists(const zxc_quirk_set *(*at)(size_t), const zxc_quirk_set *set) {
    for (size_t i = 0; at(i); i++)
        if (!strcmp(at(i)->name, set->name))
            return at(i)->quirks == set->quirks && *set->description;
    return false;
}

int main(void) {
    for (const char *const *name = quirks; *name; name++)
        assert(zxc_quirk_named(*name) && lists(zxc_quirk_at, zxc_quirk_named(*name)));
    for (const char *const *name = profiles; *name; name++)
        assert(zxc_profile_named(*name) && lists(zxc_profile_at, zxc_profile_named(*name)));
    const zxc_quirks next = zxc_profile_named("next")->quirks;
    assert(next & zxc_quirk_named("ex-sp-order")->quirks);
    assert(zxc_profile_named("zilog")->quirks == 0 && !zxc_quirk_named("next"));
    return 0;
}
