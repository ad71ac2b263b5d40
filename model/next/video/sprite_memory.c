/* Loading the sprites' patterns and attributes.
 *
 * The ports and the NextREGs each have their own sprite number, so that the copper can move one
 * sprite while the CPU loads another. NextREG $09 bit 4 ties the two together.
 */
#include "model/next/video/units.h"

enum { HALF_PATTERN = 0x80, PORT_WRITE_TICKS = 2 };

static bool numbers_are_tied(const zxc_video *video) {
    return video->regs[REG_PERIPHERAL_4] & PERIPHERAL_4_TIE_SPRITE_NUMBERS;
}

static void point_ports_at(zxc_sprite_memory *memory, uint8_t number) {
    memory->port_sprite = number % ZXC_SPRITES;
    memory->port_attribute = 0;
    memory->pattern_address = (uint16_t)((number & SPRITE_PATTERN) << 8 | (number & HALF_PATTERN));
}

static void follow_ports(zxc_video *video) {
    zxc_sprite_memory *memory = &video->sprite_memory;
    if (numbers_are_tied(video))
        memory->register_sprite = (uint8_t)(memory->port_sprite | (memory->pattern_address & HALF_PATTERN));
}

void zxc_sprite_select_by_port(zxc_video *video, uint8_t value) {
    point_ports_at(&video->sprite_memory, value);
    follow_ports(video);
}

void zxc_sprite_select_by_register(zxc_video *video, uint8_t value) {
    video->sprite_memory.register_sprite = value;
    if (numbers_are_tied(video))
        point_ports_at(&video->sprite_memory, value);
}

static void store_port_write(zxc_sprite_memory *memory) {
    memory->attribute[memory->port_write.sprite][memory->port_write.attribute] = memory->port_write.value;
}

void zxc_sprite_write_by_port(zxc_video *video, uint8_t value) {
    zxc_sprite_memory *memory = &video->sprite_memory;
    unsigned attribute = memory->port_attribute++;
    if (memory->port_write.ticks)
        store_port_write(memory);
    memory->port_write.ticks = PORT_WRITE_TICKS;
    memory->port_write.sprite = memory->port_sprite;
    memory->port_write.attribute = (uint8_t)attribute;
    memory->port_write.value = value;
    if (attribute == 4 || (attribute == 3 && !(value & SPRITE_HAS_FIFTH_BYTE))) {
        memory->port_attribute = 0;
        memory->port_sprite = (memory->port_sprite + 1U) % ZXC_SPRITES;
        follow_ports(video);
    }
}

void zxc_sprite_write_by_register(zxc_video *video, unsigned attribute, uint8_t value, bool step) {
    zxc_sprite_memory *memory = &video->sprite_memory;
    unsigned sprite = memory->register_sprite % ZXC_SPRITES;
    memory->attribute[sprite][attribute] = value;
    if (memory->port_write.ticks)
        memory->port_write.ticks = PORT_WRITE_TICKS; /* the port gives way */
    if (step) {
        unsigned next = (sprite + 1) % ZXC_SPRITES | (memory->pattern_address & HALF_PATTERN);
        zxc_sprite_select_by_register(video, (uint8_t)next);
    }
}

void zxc_sprite_write_pattern(zxc_video *video, uint8_t value) {
    zxc_sprite_memory *memory = &video->sprite_memory;
    memory->late_write.waiting = true;
    memory->late_write.address = memory->pattern_address;
    memory->late_write.value = value;
    memory->pattern_address = (memory->pattern_address + 1U) % ZXC_SPRITE_PATTERN_BYTES;
}

void zxc_sprite_memory_begin_tick(zxc_sprite_memory *memory) {
    memory->status |= memory->new_status;
    memory->new_status = 0;
    if (memory->port_write.ticks && --memory->port_write.ticks == 0)
        store_port_write(memory);
}

void zxc_sprite_memory_end_tick(zxc_sprite_memory *memory) {
    if (memory->late_write.waiting) {
        memory->pattern[memory->late_write.address] = memory->late_write.value;
        memory->late_write.waiting = false;
    }
}
