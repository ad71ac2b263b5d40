// Compiled once, with Verilator's runtime, and linked into every design.
#include "instance.h"

#include <cstring>
#include <verilated_cov.h>
#include <verilated_syms.h>

namespace {

// A register file is worth seeing in a waveform; a RAM is not.
constexpr int most_words_shown = 64;

[[noreturn]] void fail(const std::string &what, const char *file, int line) {
    const bool has_place = file != nullptr && file[0] != '\0';
    throw zxc_fault(has_place ? what + " at " + file + ":" + std::to_string(line) : what);
}

// The words of a memory of one dimension.
const VerilatedRange &words_of(const VerilatedVar &variable) {
#if VERILATOR_VERSION_INTEGER >= 5034000
    return variable.unpackedRanges()[0];
#else
    return variable.unpacked();
#endif
}

unsigned width_of(const VerilatedVar &variable) {
#if VERILATOR_VERSION_INTEGER >= 5034000
    return variable.entBits();
#else
    return static_cast<unsigned>(variable.packed().elements());
#endif
}

void visit_variable(const char *scope, const VerilatedVar &variable, zxc_shim_visitor visit, void *context) {
    const VerilatedVarType type = variable.vltype();
    if (variable.isParam() || type < VLVT_UINT8 || type > VLVT_WDATA)
        return;
    const unsigned width = width_of(variable);
    if (variable.udims() == 0) {
        visit(context, scope, variable.name(), width, variable.datap());
    } else if (variable.udims() == 1 && words_of(variable).elements() <= most_words_shown) {
        for (int index = words_of(variable).low(); index <= words_of(variable).high(); index++) {
            const std::string name = variable.name() + ("(" + std::to_string(index) + ")");
            visit(context, scope, name.c_str(), width, variable.datapAdjustIndex(variable.datap(), 1, index));
        }
    }
}

} // namespace

void vl_finish(const char *filename, int linenum, const char * /*hier*/) {
    fail("the design called $finish", filename, linenum);
}

void vl_stop(const char *filename, int linenum, const char * /*hier*/) {
    fail("the design stopped itself ($stop, $error, $fatal or an assertion)", filename, linenum);
}

void vl_fatal(const char *filename, int linenum, const char * /*hier*/, const char *msg) {
    if (std::strstr(msg, "converge") != nullptr)
        throw zxc_fault("the design's logic never settles: it has a combinational loop");
    fail(std::string("the design failed: ") + msg, filename, linenum);
}

// Verilator only warns of a missing $readmem file, and would run with the memory empty.
void vl_warn(const char *filename, int linenum, const char * /*hier*/, const char *msg) {
    if (std::strstr(msg, "not found") != nullptr)
        throw zxc_fault(std::string("the design failed: ") + msg + ": " + filename);
    (void)VL_PRINTF("%s:%d: %s\n", filename, linenum, msg);
}

zxc_instance::zxc_instance(volatile uint32_t *counter) : activity(counter) {
    context.threads(1); // a thread pool would not survive fork
    context.randReset(0);
    context.randSeed(1);
    Verilated::threadContextp(&context);
}

// Other instances go on using the thread's context, for $time and $random.
zxc_instance::~zxc_instance() {
    Verilated::threadContextp(Verilated::defaultContextp());
}

void zxc_instance::destroy(void *instance) {
    auto *self = static_cast<zxc_instance *>(instance);
    Verilated::threadContextp(&self->context);
    delete self;
}

const char *zxc_instance::fault_of(void *instance) {
    return static_cast<zxc_instance *>(instance)->fault.c_str();
}

void *const *zxc_instance::storage_of(void *instance) {
    return static_cast<zxc_instance *>(instance)->storage.data();
}

void zxc_instance::visit_signals(void *instance, zxc_shim_visitor visit, void *visitor_context) {
    for (const auto &scope : *static_cast<zxc_instance *>(instance)->context.scopeNameMap()) {
        if (scope.second->varsp() == nullptr)
            continue;
        for (const auto &variable : *scope.second->varsp())
            visit_variable(scope.first, variable.second, visit, visitor_context);
    }
}

bool zxc_instance::write_coverage(void *instance, const char *path) {
    auto *self = static_cast<zxc_instance *>(instance);
    return self->guarded([self, path] { self->context.coveragep()->write(path); });
}
