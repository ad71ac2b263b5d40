#include "model/board/sd_card.h"

#include <string.h>

enum {
    GO_IDLE_STATE = 0,
    SEND_OP_COND = 1,
    SEND_IF_COND = 8,
    SEND_CSD = 9,
    SEND_CID = 10,
    STOP_TRANSMISSION = 12,
    SEND_STATUS = 13,
    SET_BLOCKLEN = 16,
    READ_SINGLE_BLOCK = 17,
    READ_MULTIPLE_BLOCK = 18,
    WRITE_BLOCK = 24,
    WRITE_MULTIPLE_BLOCK = 25,
    APP_CMD = 55,
    READ_OCR = 58,
    CRC_ON_OFF = 59,
    APPLICATION = 64, /* added to the number of a command that follows APP_CMD */
    SET_WR_BLK_ERASE_COUNT = APPLICATION + 23,
    SD_SEND_OP_COND = APPLICATION + 41,
};
enum { START_MASK = 0xC0, START_BITS = 0x40, COMMAND_NUMBER = 0x3F };
enum { R1_IDLE = 0x01, R1_ILLEGAL_COMMAND = 0x04, R1_CRC_ERROR = 0x08, R1_PARAMETER_ERROR = 0x40 };
enum { NOTHING = 0xFF, BUSY = 0x00, START_BLOCK = 0xFE, START_ONE_OF_MANY = 0xFC, STOP_WRITING = 0xFD };
enum { READ_FAILED = 0x01, READ_OUT_OF_RANGE = 0x08, WRITE_ACCEPTED = 0xE5, WRITE_BAD_CRC = 0xEB, WRITE_FAILED = 0xED };
enum { OCR_POWERED_UP_HIGH_CAPACITY = 0xC0, REGISTER_SIZE = 16, CRC_SIZE = 2, SECTORS_IN_SIZE_UNIT = 1024 };

/* The CRC of `width` bits, in the top bits of the result. */
static uint16_t crc(const uint8_t *bytes, unsigned size, unsigned width, unsigned polynomial) {
    unsigned sum = 0;
    for (unsigned i = 0; i < size; i++) {
        sum ^= (unsigned)bytes[i] << 8;
        for (unsigned bit = 0; bit < 8; bit++)
            sum = sum << 1 ^ (sum & 0x8000 ? polynomial << (16 - width) : 0);
    }
    return (uint16_t)sum;
}

/* With the end bit. */
static uint8_t crc7(const uint8_t *bytes, unsigned size) {
    return (uint8_t)(crc(bytes, size, 7, 0x09) >> 8 | 1);
}

static uint16_t crc16(const uint8_t *bytes, unsigned size) {
    return crc(bytes, size, 16, 0x1021);
}

static void put_bytes(zxc_sd_card *card, const uint8_t *bytes, unsigned size) {
    memcpy(card->buffer + card->length, bytes, size);
    card->length = (uint16_t)(card->length + size);
}

#define PUT(card, ...) put_bytes(card, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

static void put_block(zxc_sd_card *card, const uint8_t *bytes, unsigned size) {
    uint16_t sum = crc16(bytes, size);
    PUT(card, NOTHING, START_BLOCK);
    put_bytes(card, bytes, size);
    PUT(card, (uint8_t)(sum >> 8), (uint8_t)sum);
}

static void put_status(zxc_sd_card *card, unsigned errors) {
    PUT(card, NOTHING, (uint8_t)(errors | (card->ready ? 0 : R1_IDLE)));
}

static void put_register(zxc_sd_card *card, uint8_t bytes[REGISTER_SIZE]) {
    bytes[REGISTER_SIZE - 1] = crc7(bytes, REGISTER_SIZE - 1);
    put_block(card, bytes, REGISTER_SIZE);
}

/* Version 2 of the register: all is fixed but the size, which is rounded up to 512 KB. */
static void put_csd(zxc_sd_card *card, uint32_t sectors) {
    uint32_t size = (sectors - 1) / SECTORS_IN_SIZE_UNIT;
    put_register(card, (uint8_t[REGISTER_SIZE]){0x40, 0x0E, 0x00, 0x32, 0x5B, 0x59, 0x00, (uint8_t)(size >> 16),
                                                (uint8_t)(size >> 8), (uint8_t)size, 0x7F, 0x80, 0x0A, 0x40, 0x00});
}

/* The maker, the product, revision 1.0, serial number 1, and January 2024. */
static void put_cid(zxc_sd_card *card) {
    put_register(card, (uint8_t[REGISTER_SIZE]){0, 'Z', 'X', 'C', 'O', 'S', 'I', 'M', 0x10, 0, 0, 0, 1, 0x01, 0x81});
}

static void begin_transfer(zxc_sd_card *card, zxc_sd_transfer transfer, uint32_t sector, const zxc_sd_medium *medium) {
    put_status(card, sector < medium->sectors ? 0 : R1_PARAMETER_ERROR);
    card->transfer = sector < medium->sectors ? transfer : ZXC_SD_NO_TRANSFER;
    card->sector = sector;
}

/* The commands that an idle card takes too. False for any other. */
static bool obey_setup_command(zxc_sd_card *card, unsigned number, uint32_t argument) {
    switch (number) {
    case GO_IDLE_STATE: card->ready = card->checks_crc = false; break;
    case SEND_OP_COND:
    case SD_SEND_OP_COND: card->ready = true; break;
    case APP_CMD: card->application_command = true; break;
    case CRC_ON_OFF: card->checks_crc = argument & 1; break;
    case SEND_IF_COND:
    case READ_OCR: break;
    default: return false;
    }
    put_status(card, 0);
    if (number == SEND_IF_COND)
        PUT(card, 0, 0, argument >> 8 & 0x0F, (uint8_t)argument); /* it echoes the voltage and the pattern */
    else if (number == READ_OCR)
        PUT(card, card->ready ? OCR_POWERED_UP_HIGH_CAPACITY : 0, 0xFF, 0x80, 0); /* 2.7 to 3.6 V */
    return true;
}

static bool obey_data_command(zxc_sd_card *card, unsigned number, uint32_t argument, const zxc_sd_medium *medium) {
    switch (number) {
    case READ_SINGLE_BLOCK: begin_transfer(card, ZXC_SD_READ_ONE, argument, medium); return true;
    case READ_MULTIPLE_BLOCK: begin_transfer(card, ZXC_SD_READ_MANY, argument, medium); return true;
    case WRITE_BLOCK: begin_transfer(card, ZXC_SD_WRITE_ONE, argument, medium); return true;
    case WRITE_MULTIPLE_BLOCK: begin_transfer(card, ZXC_SD_WRITE_MANY, argument, medium); return true;
    case SET_BLOCKLEN: put_status(card, argument <= ZXC_SD_SECTOR_SIZE ? 0 : R1_PARAMETER_ERROR); return true;
    case STOP_TRANSMISSION:
    case SET_WR_BLK_ERASE_COUNT:
    case SEND_STATUS:
    case SEND_CSD:
    case SEND_CID: put_status(card, 0); break;
    default: return false;
    }
    if (number == SEND_STATUS)
        PUT(card, 0);
    else if (number == SEND_CSD)
        put_csd(card, medium->sectors);
    else if (number == SEND_CID)
        put_cid(card);
    return true;
}

/* Any command ends the transfer that is under way. */
static void obey_command(zxc_sd_card *card, const zxc_sd_medium *medium) {
    const uint8_t *command = card->command;
    unsigned number = command[0] & COMMAND_NUMBER;
    uint32_t argument =
        (uint32_t)command[1] << 24 | (uint32_t)command[2] << 16 | (uint32_t)command[3] << 8 | command[4];
    if (card->application_command &&
        (number + APPLICATION == SD_SEND_OP_COND || number + APPLICATION == SET_WR_BLK_ERASE_COUNT))
        number += APPLICATION;
    card->application_command = false;
    card->transfer = ZXC_SD_NO_TRANSFER;
    card->length = card->sent = 0;
    if ((card->checks_crc || number == SEND_IF_COND) && command[5] != crc7(command, ZXC_SD_COMMAND_SIZE - 1))
        put_status(card, R1_CRC_ERROR);
    else if (!obey_setup_command(card, number, argument) &&
             !(card->ready && obey_data_command(card, number, argument, medium)))
        put_status(card, R1_ILLEGAL_COMMAND);
}

static void store_block(zxc_sd_card *card, const zxc_sd_medium *medium) {
    uint8_t answer = WRITE_ACCEPTED;
    /* A block followed by its own CRC sums to 0. */
    if (card->checks_crc && crc16(card->buffer, card->length) != 0)
        answer = WRITE_BAD_CRC;
    else if (card->sector >= medium->sectors || !medium->write(medium->context, card->sector++, card->buffer))
        answer = WRITE_FAILED;
    if (card->transfer == ZXC_SD_WRITE_ONE)
        card->transfer = ZXC_SD_NO_TRANSFER;
    card->receiving = false;
    card->length = 0;
    PUT(card, answer, BUSY);
}

static void take_byte(zxc_sd_card *card, uint8_t byte, const zxc_sd_medium *medium) {
    if (card->receiving) {
        PUT(card, byte);
        if (card->length == ZXC_SD_SECTOR_SIZE + CRC_SIZE)
            store_block(card, medium);
    } else if (card->command_length || (byte & START_MASK) == START_BITS) {
        card->command[card->command_length++] = byte;
        card->command_length %= ZXC_SD_COMMAND_SIZE;
        if (card->command_length == 0)
            obey_command(card, medium);
    } else if ((card->transfer == ZXC_SD_WRITE_ONE && byte == START_BLOCK) ||
               (card->transfer == ZXC_SD_WRITE_MANY && byte == START_ONE_OF_MANY)) {
        card->receiving = true;
        card->length = card->sent = 0;
    } else if (card->transfer == ZXC_SD_WRITE_MANY && byte == STOP_WRITING) {
        card->transfer = ZXC_SD_NO_TRANSFER;
        card->length = card->sent = 0;
        PUT(card, NOTHING, BUSY);
    }
}

static void fetch_block(zxc_sd_card *card, const zxc_sd_medium *medium) {
    uint8_t bytes[ZXC_SD_SECTOR_SIZE];
    bool in_range = card->sector < medium->sectors;
    bool read = in_range && medium->read(medium->context, card->sector++, bytes);
    card->length = card->sent = 0;
    if (read)
        put_block(card, bytes, sizeof bytes);
    else
        PUT(card, NOTHING, in_range ? READ_FAILED : READ_OUT_OF_RANGE);
    if (!read || card->transfer == ZXC_SD_READ_ONE)
        card->transfer = ZXC_SD_NO_TRANSFER;
}

static uint8_t next_byte(zxc_sd_card *card, const zxc_sd_medium *medium) {
    if (card->sent == card->length && (card->transfer == ZXC_SD_READ_ONE || card->transfer == ZXC_SD_READ_MANY))
        fetch_block(card, medium);
    return !card->receiving && card->sent < card->length ? card->buffer[card->sent++] : NOTHING;
}

bool zxc_sd_card_tick(zxc_sd_card *card, const zxc_sd_card_inputs *in, const zxc_sd_medium *medium) {
    bool edge = in->clock != card->clock;
    card->clock = in->clock;
    if (!in->select) {
        card->bits = card->command_length = 0;
        return true;
    }
    if (edge && in->clock) {
        card->taken = (uint8_t)(card->taken << 1 | in->data);
        card->bits = (card->bits + 1U) % 8;
        if (card->bits == 0) {
            take_byte(card, card->taken, medium);
            card->sending_inverted = (uint8_t)~next_byte(card, medium);
        }
    }
    if (!in->clock)
        card->pulling_low = card->sending_inverted << card->bits & 0x80;
    return !card->pulling_low;
}
