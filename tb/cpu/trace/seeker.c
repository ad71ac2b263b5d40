#include "tb/cpu/trace/seeker.h"

enum {
    FULL_RESET_CLOCKS = 3,
    LONGEST_RESET_REPLAYED = 1024,
    LONGEST_RESET_LATENCY = 1024, /* clocks; after that the model starts, and the core's silence is a finding */
    LONGEST_M1_LEAD = 3,          /* edges from the fall of M1 to that of RD */
    /* An NMI is answered at the latest after the next instruction, and the response looks like one more. */
    FETCHES_TO_OUTLAST_NMI = 2,
    HALT = 0x76,
    NOP = 0x00,
};

static bool is_prefix(uint8_t opcode) {
    return opcode == 0xCB || opcode == 0xDD || opcode == 0xED || opcode == 0xFD;
}

static zxc_pins pins_at(zxc_sample_ring *ring, uint64_t entry) {
    return zxc_ring_at(ring, entry)->sample.pins;
}

bool zxc_find_fetch_start(zxc_sample_ring *ring, uint64_t *entry) {
    uint64_t newest = ring->end - 1;
    if (newest == 0)
        return false;
    *entry = newest - 1;
    for (uint64_t at = MAX(newest, LONGEST_M1_LEAD + 1) - LONGEST_M1_LEAD; at <= newest; at++)
        if (pins_at(ring, at - 1) & ~pins_at(ring, at) & ZXC_M1_N)
            *entry = at;
    bool falling = !(pins_at(ring, *entry) & ZXC_CLK);
    bool in_ring = *entry > 0 || !falling;
    *entry -= falling;
    return in_ring;
}

static void watch_reset(zxc_seeker *seeker, zxc_sample_ring *ring) {
    uint64_t newest = ring->end - 1;
    bool rising = pins_at(ring, newest) & ZXC_CLK;
    if (!seeker->was_reset || seeker->silent_clocks > 0)
        *seeker = (zxc_seeker){.was_reset = true, .reset_from = newest + !rising};
    if (rising && seeker->reset_clocks == LONGEST_RESET_REPLAYED)
        seeker->reset_from += 2;
    else
        seeker->reset_clocks += rising;
}

static bool seek_after_reset(zxc_seeker *seeker, zxc_sample_ring *ring, zxc_start *start) {
    const zxc_ring_entry *entry = zxc_ring_at(ring, ring->end - 1);
    zxc_pins pins = entry->sample.pins;
    bool full = seeker->reset_clocks >= FULL_RESET_CLOCKS;
    *start = (zxc_start){.entry = ring->end - 1, .from_reset = full, .reset_from = seeker->reset_from};
    if (entry->begins == ZXC_BUS_NONE) {
        seeker->silent_clocks += (pins & ZXC_CLK) && (pins & ZXC_BUSRQ_N);
        return seeker->silent_clocks > LONGEST_RESET_LATENCY;
    }
    /* A CPU may ignore a short reset, or obey only a part of it. */
    seeker->was_reset = false;
    return (full || ((ring->present & ZXC_A) && zxc_address(pins) == 0)) && zxc_find_fetch_start(ring, &start->entry);
}

/* A halted CPU fetches again and again from one address, and ignores what it gets. */
static bool may_be_halted(const zxc_seeker *seeker, const zxc_sample_ring *ring, zxc_pins pins) {
    if (seeker->opcode == HALT || !(pins & ZXC_HALT_N))
        return true;
    if ((ring->present & ZXC_HALT_N) || seeker->other_transfer)
        return false;
    /* With no address to go by, the same byte comes again and again. If that is NOP, it makes no difference. */
    if (!(ring->present & ZXC_PIN(0)))
        return seeker->opcode != NOP && (seeker->opcode_before == HALT || seeker->opcode_before == seeker->opcode);
    return zxc_address(pins) == seeker->address;
}

static bool seek_in_program(zxc_seeker *seeker, zxc_sample_ring *ring, zxc_start *start) {
    const zxc_ring_entry *entry = zxc_ring_at(ring, ring->end - 1);
    zxc_pins pins = entry->sample.pins;
    if (seeker->fetching && ring->transfer != ZXC_BUS_FETCH) {
        seeker->fetching = false;
        seeker->opcode_before = seeker->opcode;
        seeker->opcode = zxc_data_in(ring->held_data);
        seeker->clean_fetches += !is_prefix(seeker->opcode);
    }
    if (!(pins & ZXC_NMI_N) || entry->begins == ZXC_BUS_ACKNOWLEDGE || ring->data_unknown)
        seeker->clean_fetches = 0;
    if (entry->begins != ZXC_BUS_FETCH) {
        seeker->other_transfer |= entry->begins != ZXC_BUS_NONE;
        return false;
    }
    bool certain = seeker->clean_fetches >= FETCHES_TO_OUTLAST_NMI && !is_prefix(seeker->opcode) &&
                   !may_be_halted(seeker, ring, pins) && !(entry->sample.unknown & ZXC_A);
    seeker->fetching = true;
    seeker->other_transfer = false;
    seeker->address = zxc_address(pins);
    *start = (zxc_start){.address = seeker->address};
    return certain && zxc_find_fetch_start(ring, &start->entry);
}

bool zxc_seek(zxc_seeker *seeker, zxc_sample_ring *ring, zxc_start *start) {
    if (!(pins_at(ring, ring->end - 1) & ZXC_RESET_N)) {
        watch_reset(seeker, ring);
        return false;
    }
    if (seeker->was_reset)
        return seek_after_reset(seeker, ring, start);
    return !seeker->reset_only && seek_in_program(seeker, ring, start);
}
