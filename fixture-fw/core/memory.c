#include "fixture-fw/core/memory.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/core/rails.h"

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

Outcome memory_run(const Frame *request, Frame *reply)
{
    const bool writing = request->type == MSG_REMEMBER;
    uint8_t at = 0;
    const uint16_t address = frame_get(request, &at, 2);
    const uint8_t count = writing ? request->length - 2 : request->payload[2];
    if (request->length < 3 ||
        (writing ? count > MEMORY_CHUNK : request->length > 3 || count > PROTOCOL_CHUNK) ||
        address < MEMORY_START || address > MEMORY_END - count)
        return OUTCOME_MALFORMED;
    for (uint8_t i = 0; i < count; i++) {
        rails_alive();
        if (writing)
            board_remember(address + i, request->payload[at + i]);
        else
            frame_put(reply, board_recall(address + i), 1);
    }
    return OUTCOME_OK;
}
