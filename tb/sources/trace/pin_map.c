/* The signals whose names suggest a pin are grouped by scope and by the other words in their names. The group with
 * the most pins is the CPU's. */
#include "tb/sources/trace/pin_map.h"

#include "support/error.h"

#include <limits.h>
#include <string.h>

enum { BYTE = 8, DECIMAL = 10, MOST_LISTED = 6, NOT_ELIGIBLE = INT_MAX };

typedef struct candidate {
    const zxc_wave_signal *signal;
    zxc_pin_guess guess;
} candidate;

typedef struct group {
    const char *scope;
    const char *context;
    uint32_t roles;
    uint64_t net; /* of its MREQ, which tells two views of one CPU from two CPUs */
    bool marks_low;
} group;

typedef struct search {
    const zxc_wave_signal *signals;
    size_t count;
    GArray *candidates;
    group home;
    bool settled[ZXC_MAPPED_ROLES];
} search;

static const char *role_name(unsigned role) {
    return role == ZXC_ROLE_FALL_ENABLE ? "cen_n" : zxc_pin_role_name((zxc_pin_role)role);
}

static bool is_data(unsigned role) {
    return role >= ZXC_ROLE_DATA && role <= ZXC_ROLE_DATA_OUT;
}

static bool is_bus(unsigned role) {
    return role == ZXC_ROLE_ADDRESS || is_data(role);
}

static bool is_active_low(unsigned role) {
    return role >= ZXC_ROLE_RESET && role <= ZXC_ROLE_BUSAK;
}

static unsigned role_width(unsigned role) {
    return role == ZXC_ROLE_ADDRESS ? ZXC_WIDEST_PIN : is_data(role) || role == ZXC_ROLE_NEXTREG_NUMBER ? BYTE : 1;
}

static bool fits(unsigned role, int bit, unsigned width) {
    if (bit != ZXC_WHOLE_BUS)
        return width > 0 && is_bus(role) && (unsigned)bit + width <= role_width(role);
    if (role == ZXC_ROLE_NEXTREG_VALUE)
        return width == BYTE || width == 2 * BYTE;
    return role == ZXC_ROLE_NEXTREG_COMMAND ? width > 1 && width <= BYTE : width == role_width(role);
}

static unsigned role_of(const zxc_pin_guess *guess) {
    return guess->role == ZXC_ROLE_CLOCK_ENABLE && guess->mark == ZXC_MARK_LOW ? ZXC_ROLE_FALL_ENABLE : guess->role;
}

bool zxc_pin_map_has(const zxc_pin_map *map, unsigned role) {
    bool has = map->pins[role].whole != NULL;
    for (unsigned bit = 0; bit < ZXC_WIDEST_PIN; bit++)
        has |= map->pins[role].bits[bit] != NULL;
    return has;
}

static char *join(const char *scope, const char *name) {
    return g_strconcat(scope, *scope && *name ? "." : "", name, NULL);
}

/* Whether `tail` is the whole path or some of its last parts. */
static bool path_ends_with(const char *path, const char *tail) {
    size_t length = strlen(path), wanted = strlen(tail);
    return length >= wanted && g_ascii_strcasecmp(path + length - wanted, tail) == 0 &&
           (length == wanted || strchr("./|", path[length - wanted - 1]));
}

static bool encloses(const char *outer, const char *inner) {
    size_t length = strlen(outer);
    return strncmp(outer, inner, length) == 0 && (length == 0 ? *inner != '\0' : inner[length] == '.');
}

/* The CPU's group */

static GPtrArray *make_groups(const search *s) {
    GPtrArray *groups = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (unsigned i = 0; i < s->candidates->len; i++) {
        const candidate *c = &g_array_index(s->candidates, candidate, i);
        char *key = g_strdup_printf("%p %s", (const void *)c->signal->scope, c->guess.context);
        group *g = g_hash_table_lookup(by_name, key);
        if (!g) {
            g = g_memdup2(&(group){.scope = c->signal->scope, .context = c->guess.context}, sizeof *g);
            g_ptr_array_add(groups, g);
        }
        g_hash_table_insert(by_name, key, g);
        g->roles |= 1U << (is_data(c->guess.role) ? ZXC_ROLE_DATA : c->guess.role);
        g->marks_low |=
            is_active_low(c->guess.role) && c->guess.role != ZXC_ROLE_RESET && c->guess.mark == ZXC_MARK_LOW;
        g->net = c->guess.role == ZXC_ROLE_MREQ ? c->signal->code : g->net;
    }
    return groups;
}

static int score(const group *g, const char *wanted_scope) {
    g_autofree char *path = join(g->scope, g->context);
    g_autofree char *dotted = g_strdelimit(g_strdup(wanted_scope ? wanted_scope : ""), "/|", '.');
    if (wanted_scope && !path_ends_with(g->scope, wanted_scope) && !path_ends_with(path, wanted_scope) &&
        !path_ends_with(path, dotted))
        return 0;
    /* A clock or a reset is seen all over a design, and says little. */
    uint32_t telling = g->roles & ((2U << ZXC_ROLE_DATA) - (1U << ZXC_ROLE_WAIT));
    return 1 + __builtin_popcount(telling);
}

static bool same_cpu(const group *a, const group *b) {
    return a == b || a->net == b->net || encloses(a->scope, b->scope) || encloses(b->scope, a->scope);
}

static bool choose_home(search *s, const char *wanted_scope, GError **error) {
    g_autoptr(GPtrArray) groups = make_groups(s);
    const group *best = NULL;
    int best_score = 0;
    for (unsigned i = 0; i < groups->len; i++) {
        const group *g = groups->pdata[i];
        int points = score(g, wanted_scope);
        /* Of a testbench's wires and the ports behind them, take the ports. */
        if (points > best_score || (best && points == best_score && encloses(best->scope, g->scope))) {
            best = g;
            best_score = points;
        }
    }
    if (!best) {
        s->home = (group){.scope = "", .context = ""};
        return !wanted_scope || zxc_fail(error, "no scope '%s' holds a signal named like a Z80 pin", wanted_scope);
    }
    g_autoptr(GString) rivals = g_string_new(NULL);
    unsigned count = 0;
    for (unsigned i = 0; i < groups->len && count < MOST_LISTED; i++) {
        const group *g = groups->pdata[i];
        if (g == best || (g->net != 0 && score(g, wanted_scope) == best_score && !same_cpu(g, best))) {
            g_autofree char *path = join(g->scope, g->context);
            g_string_append_printf(rivals, "%s--scope %s", count++ ? " or " : "", path);
        }
    }
    s->home = *best;
    return count <= 1 || zxc_fail(error, "there is more than one CPU; choose with %s", rivals->str);
}

/* Each pin's signal */

/* Lower is better. */
static int rank(const search *s, const candidate *c) {
    enum { LENGTH = 1, UNMARKED = 1 << 13, NO_CONTEXT = UNMARKED * 2, OTHER_CONTEXT = NO_CONTEXT * 2 };
    enum { OUTER_SCOPE = OTHER_CONTEXT * 16 };
    zxc_pin_role role = c->guess.role;
    bool global = role == ZXC_ROLE_CLK || role == ZXC_ROLE_RESET;
    bool inside = c->signal->scope == s->home.scope;
    bool own = strcmp(c->guess.context, s->home.context) == 0;
    if (!inside && !(global && encloses(c->signal->scope, s->home.scope)))
        return NOT_ELIGIBLE;
    if (!own && c->guess.doubt > 0 && !global &&
        (!is_bus(role) || (c->guess.bit != ZXC_WHOLE_BUS && c->signal->width > 1)))
        return NOT_ELIGIBLE;
    size_t distance = MIN(strlen(s->home.scope) - strlen(c->signal->scope), UINT8_MAX);
    int context = own ? 0 : c->guess.doubt == 0 ? NO_CONTEXT : OTHER_CONTEXT * (int)c->guess.doubt;
    bool unmarked = c->guess.mark == ZXC_MARK_NONE && role != ZXC_ROLE_CLK;
    return OUTER_SCOPE * (int)distance + context + (unmarked ? UNMARKED : 0) + LENGTH * (int)strlen(c->signal->name);
}

/* A logic analyser's plain "MREQ" is the pin. Beside "m1_n", a plain "reset" is active high. */
static bool seems_inverted(const search *s, const zxc_pin_guess *guess) {
    if (is_active_low(guess->role))
        return guess->mark == ZXC_MARK_HIGH || (guess->mark == ZXC_MARK_NONE && s->home.marks_low);
    return guess->mark == ZXC_MARK_LOW && guess->role >= ZXC_ROLE_DATA_ENABLE && guess->role != ZXC_ROLE_CLOCK_ENABLE;
}

/* Gives the rank of what it chose. */
static bool choose_signal(const search *s, unsigned role, int bit, zxc_mapped_pin *pin, int *chosen, GError **error) {
    const candidate *best = NULL, *rival = NULL;
    *chosen = NOT_ELIGIBLE;
    for (unsigned i = 0; i < s->candidates->len; i++) {
        const candidate *c = &g_array_index(s->candidates, candidate, i);
        int place = role_of(&c->guess) == role && c->guess.bit == bit ? rank(s, c) : NOT_ELIGIBLE;
        if (place < *chosen) {
            *chosen = place;
            best = c;
            rival = NULL;
        } else if (best && place == *chosen && strcmp(c->signal->name, best->signal->name) != 0 &&
                   c->signal->code != best->signal->code) {
            rival = c;
        }
    }
    if (rival) {
        return zxc_fail(error, "%s could be %s or %s; choose with --pin %s=NAME", role_name(role), best->signal->name,
                        rival->signal->name, role_name(role));
    }
    if (best) {
        *(bit == ZXC_WHOLE_BUS ? &pin->whole : &pin->bits[bit]) = best->signal;
        pin->inverted = seems_inverted(s, &best->guess);
    }
    return true;
}

static bool choose_pin(const search *s, unsigned role, zxc_mapped_pin *pin, int *chosen, GError **error) {
    zxc_mapped_pin wires = {0};
    int worst_wire = -1;
    for (int bit = 0; bit < (int)role_width(role) && fits(role, bit, 1); bit++) {
        if (!choose_signal(s, role, bit, &wires, chosen, error))
            return false;
        worst_wire = wires.bits[bit] ? MAX(worst_wire, *chosen) : worst_wire;
    }
    if (!choose_signal(s, role, ZXC_WHOLE_BUS, pin, chosen, error))
        return false;
    if (worst_wire >= 0 && !pin->whole) {
        *pin = wires;
        *chosen = worst_wire;
    }
    return true;
}

/* One data bus or two, and a clock enable for the falling edge only beside one for the rising. */
static void drop_surplus(zxc_pin_map *map, const search *s, const int ranks[ZXC_MAPPED_ROLES]) {
    enum { NAME_LENGTHS = 1 << 13 };
    int split = MAX(ranks[ZXC_ROLE_DATA_IN], ranks[ZXC_ROLE_DATA_OUT]);
    bool asked_split = s->settled[ZXC_ROLE_DATA_IN] || s->settled[ZXC_ROLE_DATA_OUT];
    bool shared = zxc_pin_map_has(map, ZXC_ROLE_DATA) && !asked_split &&
                  ranks[ZXC_ROLE_DATA] / NAME_LENGTHS < split / NAME_LENGTHS;
    if (shared) {
        map->pins[ZXC_ROLE_DATA_IN] = map->pins[ZXC_ROLE_DATA_OUT] = (zxc_mapped_pin){0};
    } else {
        if (!zxc_pin_map_has(map, ZXC_ROLE_DATA_IN))
            map->pins[ZXC_ROLE_DATA_IN] = map->pins[ZXC_ROLE_DATA];
        map->pins[ZXC_ROLE_DATA] = (zxc_mapped_pin){0};
    }
    if (!map->pins[ZXC_ROLE_CLOCK_ENABLE].whole)
        map->pins[ZXC_ROLE_FALL_ENABLE].whole = NULL;
}

/* The user's choices */

static const zxc_wave_signal *find_signal(const search *s, const char *name, GError **error) {
    g_autofree char *bare = g_strdup(name);
    char *range = strrchr(bare, '[');
    char *colon = range ? strpbrk(range, ":.") : NULL;
    guint64 lowest = colon ? MIN(g_ascii_strtoull(range + 1, NULL, DECIMAL),
                                 g_ascii_strtoull(colon + strspn(colon, ":."), NULL, DECIMAL))
                           : 0;
    if (colon)
        *range = '\0';
    const zxc_wave_signal *found = NULL, *rival = NULL;
    for (const zxc_wave_signal *signal = s->signals; signal < s->signals + s->count; signal++) {
        if (colon && signal->ranged && signal->lowest != lowest)
            continue;
        g_autofree char *path = join(signal->scope, signal->name);
        if (strcmp(path, bare) == 0 || (signal->scope == s->home.scope && strcmp(signal->name, bare) == 0))
            return signal;
        if (path_ends_with(path, bare)) {
            rival = found && found->code != signal->code ? found : rival;
            found = signal;
        }
    }
    if (rival)
        zxc_fail(error, "'%s' could be %s.%s or %s.%s", name, rival->scope, rival->name, found->scope, found->name);
    else if (!found)
        zxc_fail(error, "there is no signal '%s'", name);
    return rival ? NULL : found;
}

static bool read_choice(const char *choice, zxc_pin_guess *guess, GError **error) {
    g_autofree char *name = g_strndup(choice, strcspn(choice, "="));
    if (!strchr(choice, '=') || !zxc_guess_pin(name, guess) || guess->doubt > 0)
        return zxc_fail(error, "expected PIN=SIGNAL, with a pin such as clk, m1_n, a, a3, d, d_in or d_out");
    return true;
}

static bool apply_choice(search *s, zxc_pin_map *map, const char *choice, GError **error) {
    zxc_pin_guess guess;
    if (!read_choice(choice, &guess, error))
        return false;
    unsigned role = role_of(&guess);
    zxc_mapped_pin *pin = &map->pins[role];
    s->settled[role] = true;
    const char *name = strchr(choice, '=') + 1;
    if (strcmp(name, "none") == 0) {
        *pin = (zxc_mapped_pin){0};
        return true;
    }
    pin->inverted = *name == '!';
    const zxc_wave_signal *signal = find_signal(s, name + pin->inverted, error);
    if (!signal)
        return false;
    if (!fits(role, guess.bit, signal->width) || (pin->inverted && role_width(role) > 1))
        return zxc_fail(error, "%s, of %u bits, cannot serve as that pin", name, signal->width);
    pin->whole = guess.bit == ZXC_WHOLE_BUS ? signal : NULL;
    if (guess.bit != ZXC_WHOLE_BUS)
        pin->bits[guess.bit] = signal;
    return true;
}

static bool is_chosen_whole(const zxc_pin_choices *choices, unsigned role) {
    for (const char *const *choice = choices->pins; choice && *choice; choice++) {
        zxc_pin_guess guess;
        if (read_choice(*choice, &guess, NULL) && role_of(&guess) == role && guess.bit == ZXC_WHOLE_BUS)
            return true;
    }
    return false;
}

static bool has_essentials(const zxc_pin_map *map, GError **error) {
    g_autoptr(GString) missing = g_string_new(NULL);
    static const unsigned essential[] = {ZXC_ROLE_MREQ, ZXC_ROLE_RD};
    for (size_t i = 0; i < G_N_ELEMENTS(essential); i++)
        if (!zxc_pin_map_has(map, essential[i]))
            g_string_append_printf(missing, " %s", role_name(essential[i]));
    const zxc_mapped_pin *data = &map->pins[zxc_pin_map_has(map, ZXC_ROLE_DATA) ? ZXC_ROLE_DATA : ZXC_ROLE_DATA_IN];
    uint64_t wires = data->whole ? UINT8_MAX : 0;
    for (unsigned bit = 0; bit < BYTE; bit++)
        wires |= data->bits[bit] ? zxc_wave_mask(data->bits[bit]->width) << bit : 0;
    g_string_append(missing, wires == UINT8_MAX ? "" : " d");
    if (missing->len == 0)
        return true;
    g_autofree char *found = zxc_pin_map_text(map);
    return zxc_fail(error,
                    "no signal was found for:%s. Name each with --pin PIN=SIGNAL, or the CPU with --scope. "
                    "Found%s%s: %s",
                    missing->str, *map->scope ? " in " : "", map->scope, *found ? found : "nothing");
}

bool zxc_pin_map_find(zxc_pin_map *map, const zxc_wave_signal *signals, size_t count, const zxc_pin_choices *choices,
                      GError **error) {
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(candidate));
    for (size_t i = 0; i < count; i++) {
        candidate c = {.signal = &signals[i]};
        if (signals[i].width > ZXC_WIDEST_PIN || !zxc_guess_pin(signals[i].name, &c.guess))
            continue;
        if (is_bus(c.guess.role) && signals[i].width > 1) {
            bool part = signals[i].ranged && signals[i].width < role_width(c.guess.role);
            c.guess.bit = part                                                ? (int)signals[i].lowest
                          : signals[i].ranged || c.guess.bit == ZXC_WHOLE_BUS ? ZXC_WHOLE_BUS
                                                                              : ZXC_WIDEST_PIN;
        }
        if (fits(c.guess.role, c.guess.bit, signals[i].width))
            g_array_append_val(candidates, c);
    }
    search s = {.signals = signals, .count = count, .candidates = candidates};
    if (!choose_home(&s, choices->scope, error))
        return false;
    *map = (zxc_pin_map){.scope = s.home.scope};
    int ranks[ZXC_MAPPED_ROLES] = {0};
    for (unsigned role = 0; role < ZXC_MAPPED_ROLES; role++)
        if (!is_chosen_whole(choices, role) && !choose_pin(&s, role, &map->pins[role], &ranks[role], error))
            return false;
    for (const char *const *choice = choices->pins; choice && *choice; choice++) {
        if (!apply_choice(&s, map, *choice, error)) {
            g_prefix_error(error, "--pin %s: ", *choice);
            return false;
        }
    }
    drop_surplus(map, &s, ranks);
    return has_essentials(map, error);
}

static void append_signal(GString *text, const zxc_pin_map *map, const zxc_wave_signal *signal, bool part) {
    g_autofree char *path = join(signal->scope == map->scope ? "" : signal->scope, signal->name);
    g_autofree char *valid = g_utf8_make_valid(path, -1);
    g_string_append(text, valid);
    if (part && signal->ranged && signal->width > 1)
        g_string_append_printf(text, "[%u:%u]", signal->lowest + signal->width - 1, signal->lowest);
}

char *zxc_pin_map_text(const zxc_pin_map *map) {
    GString *text = g_string_new(NULL);
    for (unsigned role = 0; role < ZXC_MAPPED_ROLES; role++) {
        if (!zxc_pin_map_has(map, role))
            continue;
        const zxc_mapped_pin *pin = &map->pins[role];
        g_string_append_printf(text, "%s%s=%s", text->len ? " " : "", role_name(role), pin->inverted ? "!" : "");
        const zxc_wave_signal *highest = pin->whole, *lowest = pin->whole;
        for (unsigned bit = 0; bit < ZXC_WIDEST_PIN && !pin->whole; bit++) {
            highest = pin->bits[bit] ? pin->bits[bit] : highest;
            lowest = lowest ? lowest : highest;
        }
        append_signal(text, map, highest, !pin->whole);
        if (lowest != highest) {
            g_string_append(text, "..");
            append_signal(text, map, lowest, true);
        }
    }
    return g_string_free(text, FALSE);
}
