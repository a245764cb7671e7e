#include "station/devices/memory.h"

#include <string.h>

/* A copy is its length and its number, 2 bytes each, the text, and their CRC. */
enum {
    HEAD = 4,
    TAIL = 2,
    COPY_BYTES = (MEMORY_END - MEMORY_START) / 2,
    BLANK = 0xFFFF
};

typedef struct {
    bool sound, blank;
    uint16_t length, number;
    uint8_t bytes[COPY_BYTES];
} Copy;

static uint16_t crc_of(const uint8_t *bytes, size_t count)
{
    uint16_t crc = 0xFFFF;
    for (size_t i = 0; i < count; i++)
        crc = frame_crc(crc, bytes[i]);
    return crc;
}

static bool recall(Fixture *fixture, int place, size_t from, size_t end, Copy *copy, GError **error)
{
    for (size_t at = from; at < end; at += PROTOCOL_CHUNK) {
        const uint8_t count = MIN(end - at, PROTOCOL_CHUNK);
        Frame request = {.type = MSG_RECALL};
        frame_put(&request, MEMORY_START + place * COPY_BYTES + at, 2);
        frame_put(&request, count, 1);
        if (!fixture_call(fixture, &request, error))
            return false;
        memcpy(copy->bytes + at, fixture->reply.payload + PROTOCOL_REPLY_HEAD, count);
    }
    return true;
}

/* *newest is a place, or -1. */
static bool read_copies(Fixture *fixture, Copy copies[2], int *newest, GError **error)
{
    *newest = -1;
    for (int place = 0; place < 2; place++) {
        Copy *c = &copies[place];
        *c = (Copy){0};
        if (!recall(fixture, place, 0, HEAD, c, error))
            return false;
        c->length = c->bytes[0] | c->bytes[1] << 8;
        c->number = c->bytes[2] | c->bytes[3] << 8;
        c->blank = c->length == BLANK;
        if (c->length > COPY_BYTES - HEAD - TAIL)
            continue;
        if (!recall(fixture, place, HEAD, HEAD + c->length + TAIL, c, error))
            return false;
        c->sound = crc_of(c->bytes, HEAD + c->length + TAIL) == 0;
        if (c->sound && (*newest < 0 || (int16_t)(c->number - copies[*newest].number) > 0))
            *newest = place;
    }
    return true;
}

bool memory_read(Fixture *fixture, char **text, bool *damaged, GError **error)
{
    g_autoptr(GError) refusal = NULL;
    Copy copies[2];
    int newest = -1;
    *text = NULL;
    *damaged = false;
    if (!read_copies(fixture, copies, &newest, &refusal))
        return fixture->outcome == OUTCOME_UNKNOWN_MESSAGE ||
               device_fail(error, "%s", refusal->message);
    for (int place = 0; place < 2; place++)
        *damaged |= !copies[place].sound && !copies[place].blank;
    if (newest >= 0)
        *text = g_strndup((const char *)copies[newest].bytes + HEAD, copies[newest].length);
    return true;
}

bool memory_write(Fixture *fixture, const char *text, GError **error)
{
    const size_t length = strlen(text), size = HEAD + length + TAIL;
    Copy copies[2];
    int newest = -1;
    if (size > COPY_BYTES)
        return device_fail(error,
                           "the fixture's memory is full; keep this calibration in station.ini");
    if (!read_copies(fixture, copies, &newest, error))
        return false;
    const int place = newest == 0;
    const uint16_t number = newest < 0 ? 0 : copies[newest].number + 1;
    uint8_t bytes[COPY_BYTES] = {(uint8_t)length, length >> 8, (uint8_t)number, number >> 8};
    memcpy(bytes + HEAD, text, length + 1);
    const uint16_t crc = crc_of(bytes, HEAD + length);
    bytes[size - 2] = crc >> 8;
    bytes[size - 1] = (uint8_t)crc;
    for (size_t at = 0; at < size; at += MEMORY_CHUNK) {
        Frame request = {.type = MSG_REMEMBER};
        frame_put(&request, MEMORY_START + place * COPY_BYTES + at, 2);
        for (size_t i = at; i < MIN(size, at + MEMORY_CHUNK); i++)
            frame_put(&request, bytes[i], 1);
        if (!fixture_call(fixture, &request, error))
            return false;
    }
    return read_copies(fixture, copies, &newest, error) &&
           ((newest == place && memcmp(copies[place].bytes, bytes, size) == 0) ||
            device_fail(error,
                        "the fixture's EEPROM did not keep what was written; replace the Mega"));
}
