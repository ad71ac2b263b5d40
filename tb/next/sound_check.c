#include "tb/next/sound_check.h"

#include <stdlib.h>

#include "tb/next/parts.h"

enum { RECENT_TICKS = 4096 };

static zxc_next_part part_of(unsigned voice) {
    if (voice < ZXC_VOICE_DACS)
        return ZXC_NEXT_PART_AY;
    if (voice >= ZXC_VOICE_I2S_LEFT)
        return ZXC_NEXT_PART_GPIO;
    return voice < ZXC_VOICE_EAR ? ZXC_NEXT_PART_DAC : ZXC_NEXT_PART_BEEPER;
}

static int level_on(zxc_voice voice, unsigned side) {
    return voice.sides & side ? voice.level : 0;
}

void zxc_sound_check_note_voices(zxc_sound_check *check, const zxc_next *m) {
    for (unsigned i = 0; i < ZXC_VOICES; i++) {
        zxc_voice now = m->sound.mixed[i];
        if (level_on(now, ZXC_SOUND_LEFT) != level_on(check->voices[i], ZXC_SOUND_LEFT) ||
            level_on(now, ZXC_SOUND_RIGHT) != level_on(check->voices[i], ZXC_SOUND_RIGHT)) {
            check->voices_before[i] = check->voices[i];
            check->changed[i] = m->tick;
        }
        check->voices[i] = now;
    }
}

bool zxc_sound_check_excuse(zxc_sound_check *check, const zxc_next *m) {
    if (!(check->parts & (ZXC_PART(AY) | ZXC_PART(DAC) | ZXC_PART(BEEPER))))
        return true;
    bool excused = false;
    for (unsigned i = 0; i < ZXC_VOICES; i++) {
        excused |=
            !(check->parts & ZXC_NEXT_PART_BIT(part_of(i))) && m->sound.mixed[i].level != zxc_next_voice_silence(i);
    }
    check->excused_ticks += excused;
    return excused;
}

/* How well a fault in one voice explains the difference on each side. */
typedef enum { UNLIKELY, SOUNDING, CHANGED_LATELY, AS_LARGE_AS_ITS_WAVE, CHANGED_NOW, MISSED_ITS_CHANGE } fit;

static fit fit_of(const zxc_sound_check *check, const zxc_next *m, unsigned voice, const int excess[2]) {
    zxc_voice now = check->voices[voice];
    zxc_voice before = check->voices_before[voice];
    unsigned wrong_sides = (excess[0] ? ZXC_SOUND_LEFT : 0) | (excess[1] ? ZXC_SOUND_RIGHT : 0);
    if (check->changed[voice] == m->tick) {
        bool missed = excess[0] == level_on(before, ZXC_SOUND_LEFT) - level_on(now, ZXC_SOUND_LEFT) &&
                      excess[1] == level_on(before, ZXC_SOUND_RIGHT) - level_on(now, ZXC_SOUND_RIGHT);
        return missed ? MISSED_ITS_CHANGE : CHANGED_NOW;
    }
    unsigned peak = zxc_next_voice_peak(m, voice);
    bool used = check->changed[voice] > ZXC_NEXT_POWER_ON_TICKS + ZXC_NEXT_RESET_TICKS;
    if (now.sides != wrong_sides || (!used && (part_of(voice) != ZXC_NEXT_PART_AY || peak == 0)))
        return UNLIKELY;
    if (part_of(voice) != ZXC_NEXT_PART_DAC && (unsigned)abs(excess[0] ? excess[0] : excess[1]) == peak)
        return AS_LARGE_AS_ITS_WAVE;
    if (used && m->tick - check->changed[voice] < RECENT_TICKS)
        return CHANGED_LATELY;
    return peak != zxc_next_voice_silence(voice) ? SOUNDING : UNLIKELY;
}

static void name_voice(unsigned voice, char *name, size_t size) {
    if (voice < ZXC_VOICE_DACS)
        g_snprintf(name, size, "AY %u channel %c", voice / ZXC_AY_CHANNELS, "ABC"[voice % ZXC_AY_CHANNELS]);
    else if (voice < ZXC_VOICE_EAR)
        g_snprintf(name, size, "DAC %c", "ABCD"[voice - ZXC_VOICE_DACS]);
    else if (voice >= ZXC_VOICE_I2S_LEFT)
        g_strlcpy(name, voice == ZXC_VOICE_I2S_LEFT ? "I2S left" : "I2S right", size);
    else
        g_strlcpy(name, voice == ZXC_VOICE_EAR ? "EAR" : "MIC", size);
}

/* With no voice to blame, the likeliest part is the one that the program wrote to last. */
static zxc_next_part last_written(const zxc_next *m) {
    if (zxc_next_selects(m, ZXC_PORT_AY_SELECT) || zxc_next_selects(m, ZXC_PORT_AY_DATA))
        return ZXC_NEXT_PART_AY;
    return zxc_next_selects(m, ZXC_PORT_ULA) ? ZXC_NEXT_PART_BEEPER : ZXC_NEXT_PART_DAC;
}

zxc_next_blame zxc_sound_check_blame(const zxc_sound_check *check, const zxc_next *m, const zxc_next_outputs *device) {
    const int excess[2] = {device->audio_left - m->out.audio_left, device->audio_right - m->out.audio_right};
    const zxc_next_parts pi = m->reg[ZXC_NR_I2S] & ZXC_I2S_ON ? ZXC_PART(GPIO) : 0;
    const zxc_next_parts all = check->parts & (ZXC_PART(AY) | ZXC_PART(DAC) | ZXC_PART(BEEPER) | pi);
    unsigned best = 0;
    fit fits[ZXC_VOICES];
    for (unsigned i = 0; i < ZXC_VOICES; i++) {
        fits[i] = all & ZXC_NEXT_PART_BIT(part_of(i)) ? fit_of(check, m, i, excess) : UNLIKELY;
        best = fits[i] > fits[best] || (fits[i] == fits[best] && check->changed[i] > check->changed[best]) ? i : best;
    }
    zxc_next_blame blame = {.part = part_of(best), .others = fits[best] < AS_LARGE_AS_ITS_WAVE ? all : 0};
    if (fits[best] == UNLIKELY) {
        blame.part = all & ZXC_NEXT_PART_BIT(last_written(m)) ? last_written(m) : (zxc_next_part)__builtin_ctzll(all);
        g_strlcpy(blame.reason, "no voice of the model changes here", sizeof blame.reason);
        return blame;
    }
    for (unsigned i = 0; i < ZXC_VOICES; i++)
        blame.others |= fits[i] == fits[best] ? ZXC_NEXT_PART_BIT(part_of(i)) : 0;
    name_voice(best, blame.register_name, sizeof blame.register_name);
    unsigned side = excess[0] ? ZXC_SOUND_LEFT : ZXC_SOUND_RIGHT;
    int level = level_on(check->voices[best], side);
    if (fits[best] >= CHANGED_NOW && level == level_on(check->voices_before[best], side)) {
        g_snprintf(blame.reason, sizeof blame.reason, "in the model, %s changes only on the other side",
                   blame.register_name);
    } else if (fits[best] >= CHANGED_NOW) {
        g_snprintf(blame.reason, sizeof blame.reason, "%s goes from %d to %d in the model, and the device %s",
                   blame.register_name, level_on(check->voices_before[best], side), level,
                   fits[best] == MISSED_ITS_CHANGE ? "has not followed" : "has another level");
    } else {
        g_snprintf(blame.reason, sizeof blame.reason, "%s stays at %d in the model, and the device has moved by %+d",
                   blame.register_name, level, excess[0] ? excess[0] : excess[1]);
    }
    return blame;
}
