// The part of a running design that does not depend on which design it is. This header is
// precompiled, and comes before Verilator's own in every file.
#ifndef ZXC_SHIM_INSTANCE_H
#define ZXC_SHIM_INSTANCE_H

// Verilator's handlers would end the process, some of them with status 0.
#define VL_USER_FINISH
#define VL_USER_STOP
#define VL_USER_FATAL
#define VL_USER_WARN
// Standard output is for results, so $display goes to standard error.
#define VL_PRINTF(...) std::fprintf(stderr, __VA_ARGS__)
#define VL_VPRINTF(format, arguments) std::vfprintf(stderr, format, arguments)

#include "abi.h"

#include <cstdio>
#include <stdexcept>
#include <string>
#include <vector>
#include <verilated.h>
#include <verilated_save.h>
#if VM_SC
#include <verilated_sc.h>
#endif

#if VERILATOR_VERSION_INTEGER == 5006000
// This release keeps its triggers as an array of bools, and looping over them in every eval costs
// as much as a small design does. The generated code is given a set of bits instead.
template <std::size_t size> class zxc_triggers {
  public:
    struct trigger {
        uint64_t &word;
        unsigned bit;
        operator bool() const {
            return word >> bit & 1;
        }
        trigger &operator=(bool fired) {
            word = (word & ~(uint64_t{1} << bit)) | static_cast<uint64_t>(fired) << bit;
            return *this;
        }
    };

    __attribute__((always_inline)) trigger at(std::size_t index) {
        return {words[index / 64], static_cast<unsigned>(index % 64)};
    }
    void clear() {
        words.fill(0);
    }
    bool any() const {
        uint64_t fired = 0;
        for (uint64_t word : words)
            fired |= word;
        return fired;
    }
    void set(const zxc_triggers &other) {
        for (std::size_t i = 0; i < words.size(); i++)
            words[i] |= other.words[i];
    }
    void andNot(const zxc_triggers &these, const zxc_triggers &not_these) {
        for (std::size_t i = 0; i < words.size(); i++)
            words[i] = these.words[i] & ~not_these.words[i];
    }

  private:
    std::array<uint64_t, (size + 63) / 64> words{};
};
#define VlTriggerVec zxc_triggers
#endif

// Thrown out of the design's code by $finish, $stop and Verilator's own errors.
struct zxc_fault : std::runtime_error {
    using std::runtime_error::runtime_error;
};

class zxc_instance {
  public:
    explicit zxc_instance(volatile uint32_t *counter);
    zxc_instance(const zxc_instance &) = delete;
    zxc_instance &operator=(const zxc_instance &) = delete;
    virtual ~zxc_instance();

    // Runs `settle`, turning whatever it throws into the fault.
    template <typename Settle> bool guarded(Settle settle) {
        const uint32_t before = *activity;
        *activity = before + 1;
        try {
            settle();
        } catch (const std::exception &thrown) {
            fault = thrown.what();
            *activity = before + 2;
            return false;
        }
        *activity = before + 2;
        return true;
    }

    static void destroy(void *instance);
    static const char *fault_of(void *instance);
    static void *const *storage_of(void *instance);
    static void visit_signals(void *instance, zxc_shim_visitor visit, void *visitor_context);
    static bool write_coverage(void *instance, const char *path);

    using file_function = bool (*)(void *, const char *);
    static constexpr zxc_shim functions(void *(*create)(volatile uint32_t *), bool (*eval)(void *),
                                        file_function save = nullptr, file_function restore = nullptr) {
        return {create, destroy, eval, fault_of, storage_of, visit_signals, write_coverage, save, restore};
    }

    volatile uint32_t *activity;
    bool started = false;
    VerilatedContext context;
    std::vector<void *> storage;
    std::string fault;
};

#endif
