#include "fixture-fw/core/serial.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/protocol/frame.h"

enum {
    NUMBER_AT = 0,
    CRC_AT = 4
};

uint32_t serial_get(void)
{
    uint32_t number = 0;
    uint16_t crc = 0xFFFF;
    for (uint8_t i = 0; i < 4; i++) {
        const uint8_t byte = board_recall(NUMBER_AT + i);
        number |= (uint32_t)byte << 8 * i;
        crc = frame_crc(crc, byte);
    }
    return crc == board_recall(CRC_AT) * 256U + board_recall(CRC_AT + 1) ? number : 0;
}

void serial_set(uint32_t number)
{
    uint16_t crc = 0xFFFF;
    for (uint8_t i = 0; i < 4; i++, number >>= 8) {
        board_remember(NUMBER_AT + i, (uint8_t)number);
        crc = frame_crc(crc, (uint8_t)number);
    }
    board_remember(CRC_AT, crc >> 8);
    board_remember(CRC_AT + 1, (uint8_t)crc);
}
