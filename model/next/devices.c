#include "model/next/devices.h"
#include "model/next/machine.h"

enum { NR03_SECOND_PALETTE_BYTE = 0x80 };

static const struct {
    zxc_next_port port;
    zxc_video_port video;
} video_ports[] = {
    {ZXC_PORT_SPRITE_SELECT, ZXC_VIDEO_PORT_SPRITE_SELECT},
    {ZXC_PORT_SPRITE_ATTRIBUTE, ZXC_VIDEO_PORT_SPRITE_ATTRIBUTE},
    {ZXC_PORT_SPRITE_PATTERN, ZXC_VIDEO_PORT_SPRITE_PATTERN},
    {ZXC_PORT_ULAPLUS_SELECT, ZXC_VIDEO_PORT_ULAPLUS_SELECT},
    {ZXC_PORT_ULAPLUS_DATA, ZXC_VIDEO_PORT_ULAPLUS_DATA},
};

void zxc_next_devices_power_on(zxc_next *m) {
    zxc_video_power_on(&m->video);
    zxc_next_sound_power_on(m);
    zxc_next_uarts_power_on(m);
}

void zxc_next_devices_reset(zxc_next *m) {
    zxc_next_sound_reset(m);
    zxc_next_uarts_reset(m);
    zxc_next_spi_reset(m);
    zxc_next_i2c_reset(m);
    zxc_next_input_reset(m);
    zxc_next_gpio_settle(m);
}

static void tick_video(zxc_next *m) {
    const zxc_video_inputs in = {
        .hc = m->raster.hc,
        .vc = m->raster.vc,
        .ula_column = m->raster.ula_column,
        .ula_line = m->raster.ula_line,
        .phase = (uint8_t)(m->tick % 4),
        .timing = m->raster.timing,
        .hz60 = m->raster.hz60,
        .border = m->port_fe & ZXC_FE_BORDER,
        .timex = m->port_ff & ZXC_FF_MODE,
        .shadow_screen = m->paging.port_7ffd & ZXC_7FFD_SHADOW_SCREEN,
        .layer2_visible = m->paging.port_123b & ZXC_123B_VISIBLE,
        .sprites_give_up = m->quirks & ZXC_NEXT_QUIRK_SPRITES_GIVE_UP,
        .sram = m->sram,
        .bank5 = m->bank5,
        .bank7 = m->bank7,
    };
    zxc_video_tick(&m->video, &in);
    m->out.rgb = m->video.out.rgb;
    zxc_next_drive(m, ZXC_NEXT_OUT_HSYNC_N, m->video.out.hsync_n);
    zxc_next_drive(m, ZXC_NEXT_OUT_VSYNC_N, m->video.out.vsync_n);
    zxc_next_drive(m, ZXC_NEXT_OUT_CSYNC_N, m->video.out.csync_n);
    zxc_next_drive(m, ZXC_NEXT_OUT_BLANK_N, m->video.out.blank_n);
}

void zxc_next_devices_tick(zxc_next *m) {
    tick_video(m);
    zxc_next_sound_clock(m);
    zxc_next_uarts_clock(m);
    if (m->reg[ZXC_NR_PI_PERIPHERALS]) {
        zxc_next_gpio_settle(m);
    }
}

void zxc_next_devices_cpu_edge(zxc_next *m, bool rising) {
    if (rising) {
        zxc_next_spi_clock(m);
    }
}

void zxc_next_devices_start_write(zxc_next *m) {
    zxc_next_sound_write_port(m);
    zxc_next_uarts_write_port(m);
    zxc_next_spi_write_port(m);
    zxc_next_i2c_write_port(m);
    zxc_next_gpio_settle(m);
    for (size_t i = 0; i < sizeof video_ports / sizeof *video_ports; i++) {
        if (zxc_next_selects(m, video_ports[i].port)) {
            zxc_video_write_port(&m->video, video_ports[i].video, m->io.written);
        }
    }
    if (zxc_next_selects(m, ZXC_PORT_ULAPLUS_DATA) && zxc_video_ulaplus_shows_palette(&m->video)) {
        uint8_t number = 0;
        uint8_t value = 0;
        zxc_video_ulaplus_as_register(m->io.written, &number, &value);
        zxc_next_queue_write(m, number, value);
    }
}

void zxc_next_devices_start_read(zxc_next *m) {
    if (zxc_next_selects(m, ZXC_PORT_SPRITE_SELECT)) {
        m->video_read = zxc_video_read_port(&m->video, ZXC_VIDEO_PORT_SPRITE_SELECT);
    } else if (zxc_next_selects(m, ZXC_PORT_ULAPLUS_DATA)) {
        m->video_read = zxc_video_read_port(&m->video, ZXC_VIDEO_PORT_ULAPLUS_DATA);
    }
}

void zxc_next_devices_end_read(zxc_next *m) {
    zxc_next_uarts_end_read(m);
}

bool zxc_next_devices_read_port(const zxc_next *m, zxc_next_port port, uint8_t *value) {
    switch (port) {
    case ZXC_PORT_SPRITE_SELECT:
    case ZXC_PORT_ULAPLUS_DATA: *value = m->video_read; return true;
    case ZXC_PORT_AY_SELECT:
    case ZXC_PORT_AY_DATA:
    case ZXC_PORT_AY_INFO: return zxc_next_sound_read_port(m, port, value);
    case ZXC_PORT_UART_TX:
    case ZXC_PORT_UART_RX:
    case ZXC_PORT_UART_SELECT:
    case ZXC_PORT_UART_FRAME: *value = zxc_next_uarts_read_port(m, port); return true;
    case ZXC_PORT_SPI_SELECT: *value = m->spi.selects; return !(m->quirks & ZXC_NEXT_QUIRK_SPI_SELECT_UNREADABLE);
    case ZXC_PORT_SPI_DATA: *value = m->spi.received; return true;
    case ZXC_PORT_I2C_SCL:
    case ZXC_PORT_I2C_SDA: *value = zxc_next_i2c_read_port(m, port); return true;
    default: return zxc_next_input_read_port(m, port, value);
    }
}

void zxc_next_devices_write_register(zxc_next *m, uint8_t number, uint8_t value) {
    zxc_video_write_register(&m->video, number, value);
    zxc_next_sound_write_register(m, number, value);
    zxc_next_input_write_register(m, number, value);
    zxc_next_uarts_reroute(m);
    zxc_next_gpio_settle(m);
}

uint8_t zxc_next_devices_read_register(const zxc_next *m, uint8_t number, uint8_t value) {
    if (number == ZXC_NR_MACHINE && m->video.palettes.second_byte) {
        value |= NR03_SECOND_PALETTE_BYTE;
    }
    zxc_video_read_register(&m->video, number, &value);
    return zxc_next_gpio_read_register(m, number, zxc_next_input_read_register(m, number, value));
}
