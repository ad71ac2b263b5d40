// A design that is evaluated directly. It is compiled together with the design's hot code.
#include "instance.h"

#include "Vdesign.h"

// The model's own eval also services a queue between threads, which costs as much as a small
// design. With the release of Verilator whose inner function is known, that is called instead.
#if VERILATOR_VERSION_INTEGER == 5006000
#define ZXC_INNER_EVAL 1
void Vdesign___024root___eval(Vdesign___024root *vlSelf);
#endif

namespace {

struct plain_instance final : zxc_instance {
    explicit plain_instance(volatile uint32_t *counter) : zxc_instance(counter), model(&context, "TOP") {
#define ZXC_INPUT(name, width) storage.push_back(&model.name);
#define ZXC_OUTPUT(name, width) storage.push_back(&model.name);
#define ZXC_ABSENT storage.push_back(nullptr);
#include "ports.inc"
    }

    void settle() {
        if (VL_UNLIKELY(!started)) {
            started = true;
            Verilated::threadContextp(&context);
            model.eval();
            return;
        }
#ifdef ZXC_INNER_EVAL
        Vdesign___024root___eval(model.rootp);
#else
        model.eval();
#endif
    }

    Vdesign model;
};

plain_instance *plain(void *instance) {
    return static_cast<plain_instance *>(static_cast<zxc_instance *>(instance));
}

void *create(volatile uint32_t *activity) {
    return static_cast<zxc_instance *>(new plain_instance(activity));
}

bool evaluate(void *instance) {
    plain_instance *self = plain(instance);
    return self->guarded([self] { self->settle(); });
}

#ifdef ZXC_SAVABLE
bool save(void *instance, const char *path) {
    VerilatedSave file;
    file.open(path);
    if (!file.isOpen())
        return false;
    file << plain(instance)->model;
    return true;
}

bool restore(void *instance, const char *path) {
    plain_instance *self = plain(instance);
    Verilated::threadContextp(&self->context);
    VerilatedRestore file;
    file.open(path);
    if (!file.isOpen())
        return false;
    file >> self->model;
    self->started = false; // the snapshot may be from before the first eval
    self->fault.clear();
    return true;
}
#else
constexpr zxc_instance::file_function save = nullptr, restore = nullptr;
#endif

} // namespace

extern "C" __attribute__((visibility("default"))) const zxc_shim zxc_shim_functions =
    zxc_instance::functions(create, evaluate, save, restore);
