#include "tb/next/fields.h"

#include <stdlib.h>
#include <string.h>

#include "model/next/registers.h"

#define SPRITE_2 "7:4 palette offset,3 mirror X,2 mirror Y,1 rotate,0 X bit 8 or relative palette"
#define SPRITE_3 "7 visible,6 fifth byte,5:0 pattern"
#define SPRITE_4 "7:6 kind,5 unified or second half,4:3 X scale,2:1 Y scale,0 Y bit 8 or relative pattern"
#define CHANNELS "3 channel 3,2 channel 2,1 channel 1,0 channel 0"
#define UARTS \
    "6 UART 1 sent,5 UART 1 nearly full,4 UART 1 received,2 UART 0 sent,1 UART 0 nearly full,0 UART 0 received"

static const char *const layouts[ZXC_NR_COUNT] = {
    [0x02] = "7 peripheral reset,4 I/O trap,3 Multiface NMI,2 DivMMC NMI,1 hard reset,0 soft reset",
    [0x03] = "7 change timing,6:4 timing,3 timing lock,2:0 machine",
    [0x05] = "7:6 left stick mode,5:4 right stick mode,3 left mode high,2 60 Hz,1 right mode high,0 scan doubler",
    [0x06] =
        "7 speed key,6 beeper to speaker,5 50/60 key,4 DivMMC button,3 Multiface button,2 PS/2 mouse,1:0 sound chip",
    [0x07] = "5:4 speed in force,1:0 speed",
    [0x08] = "7 unlock paging,6 no contention,5 ACB,4 speaker,3 DACs,2 Timex read-back,1 three AYs,0 issue 2 keys",
    [0x09] = "7:5 mono AYs,4 sprite numbers tied,3 clear MAPRAM,2 HDMI silent,1:0 scanlines",
    [0x0A] = "7:6 Multiface type,4 DivMMC automap,3 buttons swapped,1:0 mouse resolution",
    [0x0B] = "7 on,5:4 mode,0 parameter",
    [0x10] = "7 boot,4:0 core",
    [0x15] = "7 LoRes,6 sprite 0 on top,5 clip over border,4:2 order,1 over border,0 sprites",
    [0x1C] = "3 tilemap,2 ULA,1 sprites,0 Layer 2",
    [0x20] = ("7 line,6 ULA," CHANNELS),
    [0x22] = "7 INT,2 no ULA interrupt,1 line interrupt,0 line bit 8",
    [0x28] = "7 joystick map,0 address bit 8",
    [0x37] = SPRITE_2,
    [0x38] = SPRITE_3,
    [0x39] = SPRITE_4,
    [0x43] = "7 hold index,6:4 palette to edit,3 second for sprites,2 second for Layer 2,1 second for ULA,0 ULANext",
    [0x62] = "7:6 mode,2:0 high address",
    [0x68] = "7 ULA hidden,6:5 blend,4 cancel keys,3 ULA+,2 half pixel,0 stencil",
    [0x69] = "7 Layer 2,6 shadow screen,5:0 Timex mode",
    [0x6A] = "5 Radastan,4 other screen,3:0 palette offset",
    [0x6B] = "7 visible,6 80 columns,5 no attributes,4 second palette,3 text,1 512 tiles,0 on top",
    [0x6C] = "7:4 palette offset,3 mirror X,2 mirror Y,1 rotate,0 below ULA or tile bit 8",
    [0x70] = "5:4 resolution,3:0 palette offset",
    [0x77] = SPRITE_2,
    [0x78] = SPRITE_3,
    [0x79] = SPRITE_4,
    [0x80] = "7 on,6 ROM from SRAM,5 no I/O,4 no memory,3:0 after a reset",
    [0x81] = "7 ROMCS,6 ULA override,5 no debounce,4 clock",
    [0x8A] = "5 $EFF7,4 $FF,3 $1FFD,2 $DFFD,1 $7FFD,0 $FE",
    [0x8C] = "7 on,6 for writes,5 lock ROM 1,4 lock ROM 0,3:0 after a reset",
    [0x8E] = "7:4 bank,3 change bank,2 all RAM,1:0 ROM or configuration",
    [0xA0] = "5 UART,4 UART crossed,3 I2C,0 SPI",
    [0xA2] = "7 left,6 right,4 reversed,3 mute left,2 mute right,0 to EAR",
    [0xC0] = "7:5 vector,3 stackless NMI,2:1 IM,0 hardware IM 2",
    [0xC4] = "7 expansion bus,1 line,0 ULA",
    [0xC5] = CHANNELS,
    [0xC6] = UARTS,
    [0xC8] = "1 line,0 ULA",
    [0xC9] = CHANNELS,
    [0xCA] = UARTS,
    [0xCC] = "7 NMI,1 line,0 ULA",
    [0xCD] = CHANNELS,
    [0xCE] = UARTS,
};

const char zxc_ctc_control_fields[] = "7 interrupt,6 counter,5 divide by 256,4 rising edge,3 wait for trigger";

const char *zxc_nextreg_fields(unsigned number) {
    return layouts[number % ZXC_NR_COUNT];
}

void zxc_append_fields(GString *text, const char *layout, unsigned value, bool names_only) {
    const size_t start = text->len;
    for (char *name; *layout; layout += *layout == ',') {
        const unsigned long high = strtoul(layout, &name, 10), low = *name == ':' ? strtoul(name + 1, &name, 10) : high;
        const unsigned field = value % (2U << high) >> low;
        name++;
        layout = name + strcspn(name, ",");
        if (field)
            g_string_append_printf(text, "%s%.*s", text->len > start ? ", " : "", (int)(layout - name), name);
        if (field && high > low && !names_only)
            g_string_append_printf(text, " %u", field);
    }
    if (text->len == start)
        g_string_append(text, names_only ? "no field" : "all 0");
}

void zxc_append_nextreg(GString *text, unsigned number, unsigned value) {
    const char *name = zxc_next_describe_register((uint8_t)number)->name, *layout = zxc_nextreg_fields(number);
    g_string_append_printf(text, "%s%s", name ? name : "unused", layout ? ": " : "");
    if (layout)
        zxc_append_fields(text, layout, value, false);
}
