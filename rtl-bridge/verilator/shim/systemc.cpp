// A design made by verilator --sc, whose ports are signals and whose logic the SystemC scheduler runs.
#include "instance.h"

#include "Vdesign.h"

#include <memory>

namespace {

template <typename Storage, typename Value> void convert(const Storage &from, Value &to) {
    to = from;
}

constexpr int word_bits = 32;

template <std::size_t Words, int Width> void convert(const VlWide<Words> &from, sc_dt::sc_bv<Width> &to) {
    for (int word = 0; word * word_bits < Width; word++)
        to.set_word(word, from.at(word));
}

template <int Width, std::size_t Words> void convert(const sc_dt::sc_bv<Width> &from, VlWide<Words> &to) {
    for (int word = 0; word * word_bits < Width; word++)
        to.at(word) = from.get_word(word);
}

// The storage that rtl-bridge/sim.h promises for a port of this width.
template <int Width>
using storage_for = std::conditional_t<
    Width <= 8, uint8_t,
    std::conditional_t<Width <= 16, uint16_t,
                       std::conditional_t<Width <= 32, uint32_t,
                                          std::conditional_t<Width <= 64, uint64_t, VlWide<VL_WORDS_I(Width)>>>>>;

struct wire {
    virtual ~wire() = default;
    virtual void transfer() = 0;
};

template <typename Value, int Width, bool IsInput> struct typed_wire final : wire {
    void transfer() override {
        if constexpr (IsInput) {
            Value value{};
            convert(storage, value);
            signal.write(value);
        } else {
            convert(signal.read(), storage);
        }
    }

    sc_core::sc_signal<Value> signal;
    storage_for<Width> storage{};
};

// SystemC allows no module to be added once a simulation has begun, so each instance has a kernel of its own.
struct systemc_instance final : zxc_instance {
    explicit systemc_instance(volatile uint32_t *counter) : zxc_instance(counter) {
        sc_core::sc_curr_simcontext = kernel = new sc_core::sc_simcontext;
        model = std::make_unique<Vdesign>("TOP");
#define ZXC_INPUT(name, width) attach<width, true>(model->name, inputs);
#define ZXC_OUTPUT(name, width) attach<width, false>(model->name, outputs);
#define ZXC_ABSENT storage.push_back(nullptr);
#include "ports.inc"
    }

    ~systemc_instance() override {
        sc_core::sc_curr_simcontext = kernel;
        model.reset();
        inputs.clear();
        outputs.clear();
        delete kernel;
        sc_core::sc_curr_simcontext = sc_core::sc_default_global_context;
    }

    template <int Width, bool IsInput, typename Port>
    void attach(Port &port, std::vector<std::unique_ptr<wire>> &list) {
        auto added = std::make_unique<typed_wire<typename Port::data_type, Width, IsInput>>();
        port(added->signal);
        storage.push_back(&added->storage);
        list.push_back(std::move(added));
    }

    void settle() {
        sc_core::sc_curr_simcontext = kernel;
        Verilated::threadContextp(&context);
        for (const auto &input : inputs)
            input->transfer();
        try {
            sc_core::sc_start(1, sc_core::SC_NS);
        } catch (const sc_core::sc_report &report) { // how the kernel passes on what a process threw
            throw zxc_fault(report.get_msg());
        }
        for (const auto &output : outputs)
            output->transfer();
    }

    sc_core::sc_simcontext *kernel = nullptr;
    std::unique_ptr<Vdesign> model;
    std::vector<std::unique_ptr<wire>> inputs, outputs;
};

void *create(volatile uint32_t *activity) {
    return static_cast<zxc_instance *>(new systemc_instance(activity));
}

bool evaluate(void *instance) {
    auto *self = static_cast<systemc_instance *>(static_cast<zxc_instance *>(instance));
    return self->guarded([self] { self->settle(); });
}

} // namespace

// The SystemC library refers to this for a main() of its own, which is never called here.
extern "C" __attribute__((visibility("default"))) int sc_main(int /*argc*/, char ** /*argv*/) {
    return 1;
}

extern "C" __attribute__((visibility("default"))) const zxc_shim zxc_shim_functions =
    zxc_instance::functions(create, evaluate);
