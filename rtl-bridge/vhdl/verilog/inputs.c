/* Inputs are packed into words, so that a few comparisons show that none has changed. The clocks are packed likewise:
 * those that are inputs in the low bits of _clocks, and the others above them. */
#include "rtl-bridge/vhdl/verilog/inputs.h"

#include "rtl-bridge/vhdl/verilog/expression.h"

/* The first node is the lowest. */
static void write_packed(GString *text, const GPtrArray *nodes, unsigned first, unsigned end) {
    for (unsigned i = end; i-- > first;) {
        zxc_write_value(text, nodes->pdata[i]);
        g_string_append(text, i > first ? ",\n" : "");
    }
}

static void write_word(const zxc_wakes *wakes, const GPtrArray *inputs, const zxc_input_text *text) {
    const unsigned word = ((const zxc_node *)inputs->pdata[0])->id;
    unsigned width = 0;
    g_string_append_printf(text->pass, "if (_inputs%u != _last_inputs%u) begin\n", word, word);
    for (unsigned i = 0; i < inputs->len; i++) {
        const zxc_node *node = inputs->pdata[i];
        g_string_append_printf(text->pass, "if (_inputs%u[%u+:%u] != _last_inputs%u[%u+:%u]) begin\n", word, width,
                               node->width, word, width, node->width);
        zxc_write_wakes(text->pass, wakes, &(zxc_change){.node = node});
        g_string_append(text->pass, "end\n");
        width += node->width;
    }
    g_string_append_printf(text->pass, "_last_inputs%u = _inputs%u;\nend\n", word, word);
    g_string_append_printf(text->sensitivity, ", _inputs%u", word);
    g_string_append_printf(text->module, "bit [%u:0] _last_inputs%u;\nwire [%u:0] _inputs%u = {", width - 1, word,
                           width - 1, word);
    write_packed(text->module, inputs, 0, inputs->len);
    g_string_append(text->module, "};\n");
}

void zxc_write_input_changes(const zxc_partition *partition, const zxc_wakes *wakes, const zxc_input_text *text) {
    g_autoptr(GPtrArray) inputs = g_ptr_array_new();
    unsigned width = 0;
    for (unsigned id = 0; id < partition->graph->nodes->len; id++) {
        zxc_node *node = zxc_graph_node(partition->graph, id);
        if (node->op != ZXC_OP_INPUT || !zxc_is_watched(wakes, node))
            continue;
        if (width && width + node->width > ZXC_WIDEST_NUMBER) {
            write_word(wakes, inputs, text);
            g_ptr_array_set_size(inputs, 0);
            width = 0;
        }
        g_ptr_array_add(inputs, node);
        width += node->width;
    }
    if (width)
        write_word(wakes, inputs, text);
}

/* A signal that is both a clock and a reset has a bit for each use. */
typedef struct {
    GPtrArray *nodes;
    GPtrArray *domains; /* for each node, the first that uses it */
    unsigned inputs;    /* how many of the first are inputs */
} clock_list;

static void clear_clocks(clock_list *clocks) {
    g_ptr_array_unref(clocks->nodes);
    g_ptr_array_unref(clocks->domains);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(clock_list, clear_clocks)

static unsigned place_of(const clock_list *clocks, const zxc_domain *domain) {
    unsigned place = 0;
    while (place < clocks->nodes->len &&
           (clocks->nodes->pdata[place] != domain->clock ||
            ((const zxc_domain *)clocks->domains->pdata[place])->is_reset != domain->is_reset))
        place++;
    return place;
}

static clock_list list_clocks(const zxc_partition *partition) {
    clock_list clocks = {g_ptr_array_new(), g_ptr_array_new(), 0};
    for (unsigned i = 0; i < partition->domains->len; i++) {
        zxc_domain *domain = partition->domains->pdata[i];
        if (!domain->clock || place_of(&clocks, domain) < clocks.nodes->len)
            continue;
        const int place = zxc_variable_of(domain->clock)->op == ZXC_OP_INPUT ? (int)clocks.inputs++ : -1;
        g_ptr_array_insert(clocks.nodes, place, domain->clock);
        g_ptr_array_insert(clocks.domains, place, domain);
    }
    return clocks;
}

/* Above them is a spare bit. */
static void write_clocks(GString *text, const clock_list *clocks) {
    g_string_append(text, clocks->inputs < clocks->nodes->len ? "{1'b1, " : "{1'b1");
    write_packed(text, clocks->nodes, clocks->inputs, clocks->nodes->len);
    g_string_append(text, clocks->inputs ? ", _input_clocks}" : "}");
}

void zxc_write_edge_search(const zxc_partition *partition, const char *unsettled, const zxc_input_text *text) {
    g_auto(clock_list) clocks = list_clocks(partition);
    if (clocks.inputs) {
        g_string_append_printf(text->module, "wire [%u:0] _input_clocks = {", clocks.inputs - 1);
        write_packed(text->module, clocks.nodes, 0, clocks.inputs);
        g_string_append(text->module, "};\n");
        g_string_append(text->sensitivity, ", _input_clocks");
    }
    g_string_append_printf(text->module, "bit [%u:0] _clocks, _last_clocks, _rose, _fell;\n", clocks.nodes->len);
    g_string_append_printf(text->pass, "_clocks = %s ? _last_clocks : ", unsettled);
    write_clocks(text->pass, &clocks);
    /* The spare bit rises once, at power-on. No clock has an edge then, but a reset that is active acts. */
    g_string_append_printf(text->pass,
                           ";\n_rose = _clocks & ~_last_clocks;\n_fell = ~_clocks & _last_clocks;\n"
                           "_last_clocks = _clocks;\nif (_rose[%u]) begin\n_rose = 0;\n",
                           clocks.nodes->len);
    for (unsigned i = 0; i < partition->domains->len; i++) {
        const zxc_domain *domain = partition->domains->pdata[i];
        if (domain->is_reset) {
            zxc_write_has_edge(text->pass, partition, domain);
            g_string_append(text->pass, domain->rising ? " = " : " = !");
            zxc_write_value(text->pass, domain->clock);
            g_string_append(text->pass, ";\n");
        }
    }
    g_string_append(text->pass, "end\n");
}

void zxc_write_has_edge(GString *text, const zxc_partition *partition, const zxc_domain *domain) {
    g_auto(clock_list) clocks = list_clocks(partition);
    g_string_append_printf(text, domain->rising ? "_rose[%u]" : "_fell[%u]", place_of(&clocks, domain));
}

void zxc_write_clock_has_moved(GString *text, const zxc_partition *partition) {
    g_auto(clock_list) clocks = list_clocks(partition);
    write_clocks(text, &clocks);
    g_string_append(text, " != _last_clocks");
}
