#include "rtl-bridge/vhdl/verilog/facts.h"

enum { WORDS = ZXC_KEY_VALUES / 64, DEEPEST_CONDITION = 5 };

static unsigned index_of(const zxc_facts *known, const zxc_node *key) {
    unsigned i = 0;
    while (i < known->count && known->facts[i].key != key)
        i++;
    return i;
}

static void add(zxc_facts *known, const zxc_fact *fact) {
    unsigned i = index_of(known, fact->key);
    if (i < known->count)
        for (unsigned word = 0; word < WORDS; word++)
            known->facts[i].values[word] &= fact->values[word];
    else if (i < ZXC_MOST_FACTS)
        known->facts[known->count++] = *fact;
}

static void learn_condition(zxc_facts *known, const zxc_node *condition, bool holds, unsigned depth) {
    zxc_node *const *operands = condition->operands;
    if (depth == DEEPEST_CONDITION)
        return;
    if (condition->op == ZXC_OP_NOT) {
        learn_condition(known, operands[0], !holds, depth + 1);
    } else if (condition->op == (holds ? ZXC_OP_AND : ZXC_OP_OR)) {
        learn_condition(known, operands[0], holds, depth + 1);
        learn_condition(known, operands[1], holds, depth + 1);
    } else if (condition->op == ZXC_OP_AND || condition->op == ZXC_OP_OR) {
        zxc_facts other = *known;
        learn_condition(known, operands[0], holds, depth + 1);
        learn_condition(&other, operands[1], holds, depth + 1);
        zxc_facts_weaken(known, &other);
    } else if (condition->op == ZXC_OP_EQUAL && zxc_is_number(operands[1]) && operands[0]->width <= ZXC_WIDEST_KEY) {
        zxc_fact fact = {.key = operands[0]};
        for (unsigned value = 0; value < 1U << fact.key->width; value++)
            if ((value == zxc_constant_value(operands[1])) == holds)
                zxc_fact_allow(&fact, value);
        add(known, &fact);
    }
}

void zxc_facts_learn(zxc_facts *known, const zxc_fact *fact) {
    if (fact->key->width > 1)
        add(known, fact);
    else if (zxc_fact_allows(fact, 0) != zxc_fact_allows(fact, 1))
        learn_condition(known, fact->key, zxc_fact_allows(fact, 1), 0);
}

void zxc_facts_weaken(zxc_facts *known, const zxc_facts *other) {
    unsigned kept = 0;
    for (unsigned i = 0; i < known->count; i++) {
        zxc_fact fact = known->facts[i];
        unsigned there = index_of(other, fact.key);
        if (there < other->count) {
            for (unsigned word = 0; word < WORDS; word++)
                fact.values[word] |= other->facts[there].values[word];
            known->facts[kept++] = fact;
        }
    }
    known->count = kept;
}

double zxc_fact_likelihood(const zxc_fact *fact, const zxc_facts *known) {
    unsigned i = index_of(known, fact->key), possible = 0, allowed = 0;
    for (unsigned value = 0; value < 1U << fact->key->width; value++) {
        if (i == known->count || zxc_fact_allows(&known->facts[i], value)) {
            possible++;
            allowed += zxc_fact_allows(fact, value);
        }
    }
    return possible && allowed ? (double)allowed / possible : 1;
}
