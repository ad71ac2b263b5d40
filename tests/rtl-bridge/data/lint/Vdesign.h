// Stands in for Verilator's output, so that the shim can be linted with no design.
#pragma once

struct Vdesign___024root;

struct Vdesign {
    explicit Vdesign(const char *name);
    Vdesign(VerilatedContext *context, const char *name);
    void eval();

    Vdesign___024root *rootp;
};

VerilatedSerialize &operator<<(VerilatedSerialize &file, Vdesign &model);
VerilatedDeserialize &operator>>(VerilatedDeserialize &file, Vdesign &model);
