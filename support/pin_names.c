/* A name is cut into words at punctuation and at changes of case. Some run of the words must spell a pin; the others
 * give its polarity, direction or bit, or are overlooked at the price of doubt. */
#include "support/pin_names.h"

#include <glib.h>
#include <string.h>

enum { MAX_WORDS = 12, WORD_SIZE = 32, MAX_RUN = 4, MAX_BIT = 15, DECIMAL = 10 };

typedef struct {
    const char *name;
    const char *spellings; /* each between spaces */
} role_names;

static const role_names roles[ZXC_ROLE_COUNT] = {
    [ZXC_ROLE_CLK] = {"clk", " clk clock phi ck mclk clksys sysclk "},
    [ZXC_ROLE_RESET] = {"reset_n", " reset rst res arst "},
    [ZXC_ROLE_WAIT] = {"wait_n", " wait "},
    [ZXC_ROLE_INT] = {"int_n", " int irq intr "},
    [ZXC_ROLE_NMI] = {"nmi_n", " nmi "},
    [ZXC_ROLE_BUSRQ] = {"busrq_n", " busrq busreq busrequest brq breq "},
    [ZXC_ROLE_M1] = {"m1_n", " m1 "},
    [ZXC_ROLE_MREQ] = {"mreq_n", " mreq mrq memrq memreq "},
    [ZXC_ROLE_IORQ] = {"iorq_n", " iorq ioreq "},
    [ZXC_ROLE_RD] = {"rd_n", " rd read "},
    [ZXC_ROLE_WR] = {"wr_n", " wr write "},
    [ZXC_ROLE_RFSH] = {"rfsh_n", " rfsh refresh rfrsh refsh "},
    [ZXC_ROLE_HALT] = {"halt_n", " halt hlt "},
    [ZXC_ROLE_BUSAK] = {"busak_n", " busak busack bak "},
    [ZXC_ROLE_ADDRESS] = {"a", " a ab adr addr address abus addrbus addressbus "},
    [ZXC_ROLE_DATA] = {"d", " d db dat data dbus databus dq "},
    [ZXC_ROLE_DATA_IN] = {"d_in", " di din dbi datain datai rdata rddata readdata "},
    [ZXC_ROLE_DATA_OUT] = {"d_out", " do dout dbo dataout datao wdata wrdata writedata "},
    [ZXC_ROLE_DATA_ENABLE] = {"d_oe", " doe den dataoe dataen doutoe douten dooe doen dboe "
                                      "dataouten dataoutoe "},
    [ZXC_ROLE_ADDRESS_ENABLE] = {"a_oe", " aoe aen adroe addroe addren addressoe addressen aboe "},
    [ZXC_ROLE_CONTROL_ENABLE] = {"ctrl_oe", " ctrloe ctrlen ctloe controloe controlen busoe "},
    [ZXC_ROLE_CLOCK_ENABLE] = {"cen", " cen ce clken clkena clkenable clocken clockenable "},
    [ZXC_ROLE_NEXTREG_WRITE] = {"nextreg_we", " nextreg nextregwe nextregwr nextregwrite nextregen "
                                              "nextregstb nextregstrobe z80ndout "},
    [ZXC_ROLE_NEXTREG_NUMBER] = {"nextreg_addr", " nextregaddr nextregaddress nextrega nextregreg "
                                                 "nextregnum nextregnumber nextregindex "},
    [ZXC_ROLE_NEXTREG_VALUE] = {"nextreg_data", " nextregdata nextregd nextregval nextregvalue "
                                                "z80ndata "},
    [ZXC_ROLE_NEXTREG_COMMAND] = {"nextreg_command", " nextregcommand z80ncommand "},
};

static const char low_words[] = " n b l bar not neg ni no fall falling ";
static const char high_words[] = " p h pos rise rising ";
static const char input_words[] = " i in ni ";
static const char output_words[] = " o out no ";
static const char neutral_words[] = " io inout pin pad port ";

typedef struct {
    char text[MAX_WORDS][WORD_SIZE];
    size_t count;
    zxc_pin_mark mark;
    int bit;
} words;

static bool listed(const char *list, const char *word) {
    size_t length = strlen(word);
    if (length == 0)
        return false;
    for (const char *at = strstr(list, word); at; at = strstr(at + 1, word))
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

static bool read_bit(const char *digits, int *bit) {
    guint64 number = 0;
    if (!g_ascii_string_to_unsigned(digits, DECIMAL, 0, MAX_BIT, &number, NULL))
        return false;
    *bit = (int)number;
    return true;
}

static bool is_bus(zxc_pin_role role) {
    return role >= ZXC_ROLE_ADDRESS && role <= ZXC_ROLE_DATA_OUT;
}

/* Takes "[7]", "(7)" or "<7>" as a bit and skips a range. False for an index that no pin has. */
static bool read_index(const char *at, words *name) {
    size_t length = strcspn(at + 1, "])>");
    g_autofree char *index = g_strndup(at + 1, length);
    return strchr(index, ':') || strstr(index, "to") || read_bit(index, &name->bit);
}

static bool split(const char *text, words *name) {
    *name = (words){.bit = ZXC_WHOLE_BUS};
    size_t length = 0;
    for (const char *at = text; *at; at++) {
        if (strchr("[(<", *at))
            return read_index(at, name);
        if (strchr("/!~#*'", *at))
            name->mark = ZXC_MARK_LOW;
        if (!g_ascii_isalnum(*at)) {
            length = 0;
            continue;
        }
        if (length == 0 || (g_ascii_isupper(*at) && g_ascii_islower(at[-1]))) {
            length = 0;
            name->count++;
        }
        if (name->count > MAX_WORDS || length == WORD_SIZE - 1)
            return false;
        name->text[name->count - 1][length++] = g_ascii_tolower(*at);
    }
    return true;
}

static bool find_role(const char *stem, size_t length, zxc_pin_role *role) {
    char word[WORD_SIZE * MAX_RUN];
    g_strlcpy(word, stem, length + 1);
    for (int i = 0; i < ZXC_ROLE_COUNT; i++) {
        if (listed(roles[i].spellings, word)) {
            *role = (zxc_pin_role)i;
            return true;
        }
    }
    return false;
}

/* A spelling, alone or with one thing joined on: nm1, m1n, cenp, a15. */
static bool match_stem(const char *stem, zxc_pin_guess *guess) {
    size_t length = strlen(stem);
    if (find_role(stem, length, &guess->role))
        return true;
    char last = stem[length - 1];
    if ((stem[0] == 'n' && find_role(stem + 1, length - 1, &guess->role)) ||
        (last == 'n' && find_role(stem, length - 1, &guess->role))) {
        guess->mark = ZXC_MARK_LOW;
        return !is_bus(guess->role);
    }
    if (last == 'p' && find_role(stem, length - 1, &guess->role)) {
        guess->mark = ZXC_MARK_HIGH;
        return guess->role == ZXC_ROLE_CLOCK_ENABLE;
    }
    size_t letters = strcspn(stem, "0123456789");
    return find_role(stem, letters, &guess->role) && is_bus(guess->role) && read_bit(stem + letters, &guess->bit);
}

static void overlook(const char *word, zxc_pin_guess *guess) {
    if (guess->doubt++ > 0)
        g_strlcat(guess->context, "_", sizeof guess->context);
    g_strlcat(guess->context, word, sizeof guess->context);
}

static void apply_word(const char *word, zxc_pin_guess *guess) {
    bool input = listed(input_words, word);
    bool output = listed(output_words, word);
    if (guess->role == ZXC_ROLE_DATA && (input || output))
        guess->role = input ? ZXC_ROLE_DATA_IN : ZXC_ROLE_DATA_OUT;
    if (is_bus(guess->role) && guess->bit == ZXC_WHOLE_BUS && read_bit(word, &guess->bit))
        return;
    if (!is_bus(guess->role) && listed(low_words, word))
        guess->mark = ZXC_MARK_LOW;
    else if (!is_bus(guess->role) && listed(high_words, word))
        guess->mark = ZXC_MARK_HIGH;
    else if (!input && !output && !listed(neutral_words, word))
        overlook(word, guess);
}

static bool match_run(const words *name, size_t first, size_t count, zxc_pin_guess *guess) {
    char stem[WORD_SIZE * MAX_RUN] = "";
    for (size_t i = first; i < first + count; i++)
        g_strlcat(stem, name->text[i], sizeof stem);
    *guess = (zxc_pin_guess){.mark = name->mark, .bit = name->bit};
    if (!match_stem(stem, guess))
        return false;
    for (size_t i = 0; i < name->count; i++)
        if (i < first || i >= first + count)
            apply_word(name->text[i], guess);
    return true;
}

/* The last part of a flattened path, such as u_cpu/m1_n or T80:cpu|M1_n. A slash that follows no name marks active low.
 */
static const char *leaf_of(const char *name) {
    const char *leaf = name;
    for (const char *at = name + (*name != '\0'); *at; at++)
        if (strchr("/|", *at) && (g_ascii_isalnum(at[-1]) || strchr("_])", at[-1])) &&
            (g_ascii_isalpha(at[1]) || at[1] == '/' || at[1] == '_'))
            leaf = at + 1;
    return leaf;
}

static void add_path(const char *name, size_t length, zxc_pin_guess *guess) {
    g_autofree char *path = g_strdelimit(g_ascii_strdown(name, (gssize)length), "/|", '.');
    g_autofree char *context = g_strconcat(path, *guess->context ? "." : "", guess->context, NULL);
    g_strlcpy(guess->context, context + strlen(context) - MIN(strlen(context), sizeof guess->context - 1),
              sizeof guess->context);
    guess->doubt++;
}

bool zxc_guess_pin(const char *name, zxc_pin_guess *guess) {
    const char *leaf = leaf_of(name);
    words parts;
    if (!split(leaf, &parts))
        return false;
    /* Among equal doubts, the shortest run wins, so that ce_n is ce marked low and not cen; then the last, since a name
     * tends to end in what it is. */
    bool found = false;
    for (size_t count = 1; count <= MAX_RUN && count <= parts.count; count++) {
        for (size_t first = parts.count - count + 1; first-- > 0;) {
            zxc_pin_guess candidate;
            if (match_run(&parts, first, count, &candidate) && (!found || candidate.doubt < guess->doubt)) {
                *guess = candidate;
                found = true;
            }
        }
    }
    if (found && leaf != name)
        add_path(name, (size_t)(leaf - 1 - name), guess);
    return found;
}

const char *zxc_pin_role_name(zxc_pin_role role) {
    return roles[role].name;
}
