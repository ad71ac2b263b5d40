/* Each statement's signals are declared in a block of its own, so that a `generate` gives each copy its own. Under a
 * clock edge a signal is a flip-flop that stays set. Elsewhere it is plain logic, so that it adds no latch. */
#include "rtl-bridge/vhdl/source/branches.h"

typedef struct {
    zxc_unit *unit;
    const zxc_vhdl_file *file;
    int unit_number;
    GArray *branches;
} marker;

/* An `if` or a `case` that has not yet ended. */
typedef struct {
    unsigned keyword;
    bool is_clocked; /* the arm that is open lies under a clock edge */
    bool needs_else;
} choice;

static unsigned add_branch(marker *m, unsigned token, zxc_branch_kind kind) {
    const zxc_token *place = zxc_token_at(m->file, token);
    g_array_append_val(m->branches, ((zxc_branch){m->unit_number, (int)place->line, (int)place->column, kind}));
    return m->branches->len - 1;
}

static bool has_word(const marker *m, unsigned first, unsigned end, const char *words) {
    while (first < end && !zxc_tokens_match(m->file, first, words))
        first++;
    return first < end;
}

static bool has_edge(const marker *m, unsigned first, unsigned end) {
    return has_word(m, first, end, "rising_edge|falling_edge|event|stable");
}

/* Opens a block that declares the signals of the branches from `first` on. GHDL drops what is neither read nor kept. */
static GString *open_block(const marker *m, unsigned first, const char *declarations) {
    GString *text = g_string_new(NULL);
    g_string_printf(text, "zxc_branches_%u : block attribute keep : boolean; %s", first, declarations);
    for (unsigned i = first; i < m->branches->len; i++)
        g_string_append_printf(text,
                               "signal " ZXC_BRANCH_SIGNAL
                               "%1$u : boolean := false; attribute keep of " ZXC_BRANCH_SIGNAL
                               "%1$u : signal is true; ",
                               i);
    return g_string_append(text, "begin ");
}

/* The statement that marks an arm. `defaults` gets the one that goes at the start of the process. */
static char *take_arm(marker *m, unsigned token, zxc_branch_kind kind, bool is_clocked, GString *defaults) {
    const unsigned number = add_branch(m, token, kind);
    if (!is_clocked)
        g_string_append_printf(defaults, ZXC_BRANCH_SIGNAL "%u <= false; ", number);
    return g_strdup_printf(ZXC_BRANCH_SIGNAL "%u <= true;", number);
}

static void mark_arm(marker *m, unsigned keyword, unsigned after, zxc_branch_kind kind, bool is_clocked,
                     GString *defaults) {
    g_autofree char *statement = take_arm(m, keyword, kind, is_clocked, defaults);
    zxc_unit_append(m->unit, after, statement);
}

static void end_choice(marker *m, const choice *ended, unsigned end, GString *defaults) {
    if (!ended->needs_else)
        return;
    g_autofree char *statement = take_arm(m, ended->keyword, ZXC_BRANCH_ELSE, ended->is_clocked, defaults);
    g_autofree char *arm = g_strconcat("else ", statement, NULL);
    zxc_unit_prepend(m->unit, end, arm);
}

/* The first choice stands for the process, which is clocked throughout if it waits. */
static void mark_statements(marker *m, unsigned begin, unsigned end, GString *defaults) {
    g_autoptr(GArray) open = g_array_new(false, false, sizeof(choice));
    g_array_append_val(open, ((choice){begin, has_word(m, begin, end, "wait"), false}));
    for (unsigned i = begin + 1; i < end; i = MAX(i, zxc_token_at(m->file, i)->partner) + 1) {
        if (zxc_tokens_match(m->file, i, "if|case") && !zxc_tokens_match(m->file, i - 1, "end")) {
            const choice inner = {i, g_array_index(open, choice, open->len - 1).is_clocked,
                                  zxc_tokens_match(m->file, i, "if")};
            g_array_append_val(open, inner);
        }
        choice *now = &g_array_index(open, choice, open->len - 1);
        if (open->len == 1 || zxc_tokens_match(m->file, i - 1, "end"))
            continue;
        if (zxc_tokens_match(m->file, i, "if|elsif")) {
            const unsigned then = zxc_tokens_find(m->file, i, end, "then");
            now->needs_else &= !has_edge(m, i, then);
            now->is_clocked |= has_edge(m, i, then);
            mark_arm(m, i, then, i == now->keyword ? ZXC_BRANCH_IF : ZXC_BRANCH_ELSIF, now->is_clocked, defaults);
        } else if (zxc_tokens_match(m->file, i - 1, ";|then else")) {
            now->needs_else = false;
            mark_arm(m, i, i, ZXC_BRANCH_ELSE, now->is_clocked, defaults);
        } else if (zxc_tokens_match(m->file, i - 1, ";|is|=> when")) {
            mark_arm(m, i, zxc_tokens_find(m->file, i, end, "=>"), ZXC_BRANCH_WHEN, now->is_clocked, defaults);
        } else if (zxc_tokens_match(m->file, i, "end if|case")) {
            end_choice(m, now, i, defaults);
            g_array_set_size(open, open->len - 1);
        }
    }
}

/* Returns the process's last token. Its own "begin" is the last, since any other is a subprogram's. */
static unsigned mark_process(marker *m, unsigned keyword) {
    unsigned end = keyword + 1, begin = keyword;
    for (; end < m->unit->end && !zxc_tokens_match(m->file, end, "end process|postponed"); end++)
        begin = zxc_tokens_match(m->file, end, "begin") ? end : begin;
    const unsigned last = zxc_tokens_find(m->file, end, m->unit->end, ";"), first_branch = m->branches->len;
    if (begin == keyword || last == m->unit->end)
        return last;
    g_autoptr(GString) defaults = g_string_new(NULL);
    mark_statements(m, begin, end, defaults);
    if (m->branches->len > first_branch) {
        unsigned start = keyword - zxc_tokens_match(m->file, keyword - 1, "postponed");
        start -= zxc_tokens_match(m->file, start - 1, ":") ? 2 : 0;
        g_autoptr(GString) block = open_block(m, first_branch, "");
        zxc_unit_prepend(m->unit, start, block->str);
        zxc_unit_append(m->unit, begin, defaults->str);
        zxc_unit_append(m->unit, last, "end block;");
    }
    return last;
}

/* The tokens on one line, with the repairs that have been made to them. */
static char *copy_tokens(const marker *m, unsigned first, unsigned end) {
    GString *text = g_string_new(NULL);
    for (unsigned plain = first, i = first; i <= end; i++) {
        const char *edited = i < end ? g_hash_table_lookup(m->unit->edits, GUINT_TO_POINTER(i)) : "";
        if (edited) {
            g_autofree char *before = zxc_tokens_text(m->file, plain, i);
            g_string_append_printf(text, "%s %s ", before, edited);
            plain = i + 1;
        }
    }
    return g_string_free(text, false);
}

/* Adds beside the assignment another, with the same conditions, whose value is the number of the arm. */
static void mark_assignment(marker *m, unsigned start, unsigned last) {
    const unsigned selector_end =
        zxc_tokens_match(m->file, start, "with") ? zxc_tokens_find(m->file, start, last, "select") : start;
    const bool is_selected = selector_end > start;
    const unsigned arrow = zxc_tokens_find(m->file, selector_end, last, "<="), first_branch = m->branches->len;
    if (zxc_tokens_find(m->file, arrow, last, "when") == last || has_edge(m, start, last))
        return;
    g_autofree char *heading = copy_tokens(m, start, selector_end + 1);
    g_autoptr(GString) copy = g_string_new(is_selected ? heading : "");
    g_string_append(copy, " zxc_arm <=");
    unsigned after = arrow;
    for (unsigned when; (when = zxc_tokens_find(m->file, after, last, "when")) < last;) {
        after = zxc_tokens_find(m->file, when, last, is_selected ? "," : "else");
        g_autofree char *condition = copy_tokens(m, when, after);
        g_string_append_printf(copy, " %u %s %s", add_branch(m, when, ZXC_BRANCH_WHEN) - first_branch, condition,
                               !is_selected   ? "else"
                               : after < last ? ","
                                              : "");
    }
    if (!is_selected)
        g_string_append_printf(copy, " %u", add_branch(m, after, ZXC_BRANCH_ELSE) - first_branch);
    g_autofree char *arm = g_strdup_printf("signal zxc_arm : natural range 0 to %u; ", m->branches->len - first_branch);
    g_autoptr(GString) block = open_block(m, first_branch, arm);
    g_string_append_printf(block, "%s; ", copy->str);
    for (unsigned i = first_branch; i < m->branches->len; i++)
        g_string_append_printf(block, ZXC_BRANCH_SIGNAL "%u <= zxc_arm = %u; ", i, i - first_branch);
    zxc_unit_append(m->unit, last, g_string_append(block, "end block;")->str);
}

/* The last token of the subprogram, or of its declaration alone. */
static unsigned skip_subprogram(const marker *m, unsigned keyword) {
    unsigned i = zxc_tokens_find(m->file, keyword, m->unit->end, ";|is");
    if (!zxc_tokens_match(m->file, i, "is") || zxc_tokens_match(m->file, i, "is new"))
        return i;
    for (i++; i < m->unit->end; i++)
        if (zxc_tokens_match(m->file, i - 1, ";|is|pure|impure function|procedure"))
            i = skip_subprogram(m, i);
        else if (zxc_tokens_match(m->file, i, "end") && !zxc_tokens_match(m->file, i + 1, "if|case|loop|record|units"))
            break;
    return zxc_tokens_find(m->file, i, m->unit->end, ";");
}

static void mark_architecture(marker *m) {
    const unsigned end = m->unit->end;
    for (unsigned start = m->unit->is + 1, next; start < end; start = next + 1) {
        start += zxc_tokens_match(m->file, start, "? :") ? 2 : 0;
        start += zxc_tokens_match(m->file, start, "postponed|pure|impure");
        next = zxc_tokens_find(m->file, start, end, ";|begin|generate");
        if (zxc_tokens_match(m->file, start, "process"))
            next = mark_process(m, start);
        else if (zxc_tokens_match(m->file, start, "function|procedure"))
            next = skip_subprogram(m, start);
        else if (zxc_tokens_match(m->file, next, ";") &&
                 !zxc_tokens_match(m->file, start, "when|assert|constant|signal"))
            mark_assignment(m, start, next);
    }
}

GArray *zxc_mark_branches(zxc_vhdl_design *design) {
    GArray *branches = g_array_new(false, false, sizeof(zxc_branch));
    for (unsigned i = 0; i < design->units->len; i++) {
        zxc_unit *unit = design->units->pdata[i];
        if (unit->kind == ZXC_UNIT_ARCHITECTURE && !unit->file->is_stand_in &&
            g_file_test(unit->file->path, G_FILE_TEST_EXISTS))
            mark_architecture(&(marker){unit, unit->file, (int)i, branches});
    }
    return branches;
}
