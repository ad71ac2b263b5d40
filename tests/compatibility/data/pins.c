/* Written against the first release's <zxcosim/pins.h>. */
#include <assert.h>
#include <zxcosim/pins.h>

static_assert(ZXC_A == 0xFFFF && ZXC_D_OUT == 0xFF0000 && ZXC_D_OUT_SHIFT == 16, "the buses");
static_assert(ZXC_D_IN >> ZXC_D_IN_SHIFT == 0xFF && ZXC_D_IN_SHIFT == 56, "the data that is read");
static_assert(ZXC_NEXTREG_NUM >> ZXC_NEXTREG_NUM_SHIFT == 0xFF && ZXC_NEXTREG_NUM_SHIFT == 40, "the NextREG");
static_assert(ZXC_STROBES == 0x1E000000 && ZXC_CONTROLS == 0xFF000000 && ZXC_OUTPUTS == 0xFF0FFFFFFFFF, "outputs");
static_assert(ZXC_INPUTS_IDLE == 0x3E000000000000 && ZXC_INPUTS == 0xFF3F000000000000, "inputs");

int main(void) {
    const zxc_pins outputs[] = {ZXC_M1_N,   ZXC_MREQ_N,  ZXC_IORQ_N, ZXC_RD_N, ZXC_WR_N,      ZXC_RFSH_N,
                                ZXC_HALT_N, ZXC_BUSAK_N, ZXC_D_OE,   ZXC_A_OE, ZXC_STROBE_OE, ZXC_NEXTREG_WE};
    const zxc_pins inputs[] = {ZXC_CLK, ZXC_RESET_N, ZXC_WAIT_N, ZXC_INT_N, ZXC_NMI_N, ZXC_BUSRQ_N};
    for (unsigned i = 0; i < sizeof outputs / sizeof *outputs; i++)
        assert(outputs[i] == ZXC_PIN(24 + i));
    for (unsigned i = 0; i < sizeof inputs / sizeof *inputs; i++)
        assert(inputs[i] == ZXC_PIN(48 + i));
    const zxc_pins pins = zxc_with_data_in(0xFF00070000561234, 0x78);
    assert(zxc_address(pins) == 0x1234 && zxc_data_out(pins) == 0x56);
    assert(zxc_data_in(pins) == 0x78 && zxc_nextreg_number(pins) == 7);
    return 0;
}
