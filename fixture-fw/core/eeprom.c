#include "fixture-fw/core/eeprom.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/core/timing.h"

/* The serial number has four bytes, with the lowest first. Its CRC has two, with the
 * highest first. */
enum {
    NUMBER_AT = 0,
    CRC_AT = 4
};

uint32_t eeprom_get_serial(void)
{
    uint32_t number = 0;
    uint16_t crc = 0xFFFF;
    for (uint8_t i = 0; i < 4; i++) {
        const uint8_t byte = board_eeprom_read(NUMBER_AT + i);
        number |= (uint32_t)byte << 8 * i;
        crc = frame_crc(crc, byte);
    }
    return crc == board_eeprom_read(CRC_AT) * 256U + board_eeprom_read(CRC_AT + 1) ? number : 0;
}

void eeprom_set_serial(uint32_t number)
{
    uint16_t crc = 0xFFFF;
    for (uint8_t i = 0; i < 4; i++, number >>= 8) {
        board_eeprom_write(NUMBER_AT + i, (uint8_t)number);
        crc = frame_crc(crc, (uint8_t)number);
    }
    board_eeprom_write(CRC_AT, crc >> 8);
    board_eeprom_write(CRC_AT + 1, (uint8_t)crc);
}

static bool is_in_host_area(uint16_t address, uint8_t count)
{
    return address >= MEMORY_START && address <= MEMORY_END - count;
}

/* The request holds an address of two bytes, and then the bytes to write. */
static Outcome write_bytes(const Frame *request)
{
    uint8_t at = 0;
    const uint16_t address = frame_get(request, &at, 2);
    if (request->length <= at)
        return OUTCOME_MALFORMED;
    const uint8_t count = request->length - at;
    if (count > MEMORY_CHUNK || !is_in_host_area(address, count))
        return OUTCOME_MALFORMED;
    for (uint8_t i = 0; i < count; i++) {
        timing_keep_alive();
        board_eeprom_write(address + i, request->payload[at + i]);
    }
    return OUTCOME_OK;
}

/* The request holds an address of two bytes, and a count of one. */
static Outcome read_bytes(const Frame *request, Frame *reply)
{
    uint8_t at = 0;
    const uint16_t address = frame_get(request, &at, 2);
    const uint8_t count = frame_get(request, &at, 1);
    if (request->length != at || count > PROTOCOL_CHUNK || !is_in_host_area(address, count))
        return OUTCOME_MALFORMED;
    for (uint8_t i = 0; i < count; i++) {
        timing_keep_alive();
        frame_put(reply, board_eeprom_read(address + i), 1);
    }
    return OUTCOME_OK;
}

Outcome eeprom_run(const Frame *request, Frame *reply)
{
    return request->type == MSG_EEPROM_WRITE ? write_bytes(request) : read_bytes(request, reply);
}
