#include "fixture-fw/sim/mega/intel_hex.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum {
    RECORD_DATA = 0,
    RECORD_END = 1,
    RECORD_SEGMENT = 2,
    RECORD_LINEAR = 4,
    RECORD_OVERHEAD =
        5, /* These are the length, two bytes of address, the type and the checksum. */
    MAX_RECORD = RECORD_OVERHEAD + 255,
    MAX_LINES = 1 << 18, /* This allows one line for each byte of the largest AVR's flash. */
};

/* Decodes one line. Returns false unless its length and checksum are right. */
static bool decode(const char *line, uint8_t record[MAX_RECORD])
{
    size_t count = 0;
    uint8_t sum = 0;
    if (*line++ != ':')
        return false;
    for (; count < MAX_RECORD && g_ascii_isxdigit(line[0]) && g_ascii_isxdigit(line[1]);
         line += 2) {
        record[count] = 16 * g_ascii_xdigit_value(line[0]) + g_ascii_xdigit_value(line[1]);
        sum += record[count++];
    }
    return count == (size_t)record[0] + RECORD_OVERHEAD && sum == 0;
}

/* Returns what is wrong with the file, or NULL. */
static const char *read_records(FILE *file, uint8_t *memory, uint32_t size)
{
    char line[2 * MAX_RECORD + 4];
    uint64_t base = 0;
    for (int lines = 0; lines < MAX_LINES && fgets(line, sizeof line, file); lines++) {
        uint8_t record[MAX_RECORD] = {0};
        if (!decode(line, record))
            return "it is not a sound Intel HEX file";
        const uint8_t length = record[0], type = record[3], *data = record + 4;
        const uint64_t address = base + (record[1] << 8 | record[2]);
        if (type == RECORD_END)
            return NULL;
        if (type == RECORD_SEGMENT || type == RECORD_LINEAR)
            base = (uint64_t)(data[0] << 8 | data[1]) << (type == RECORD_SEGMENT ? 4 : 16);
        if (type == RECORD_DATA && address + length > size)
            return "it does not fit in the flash";
        if (type == RECORD_DATA)
            memcpy(memory + address, data, length);
    }
    return "it has no end record";
}

bool intel_hex_load(const char *path, uint8_t *memory, uint32_t size, GError **error)
{
    FILE *file = fopen(path, "r");
    const char *cause = file ? read_records(file, memory, size) : g_strerror(errno);
    if (file)
        fclose(file);
    if (cause)
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_FAILED, "cannot read %s: %s", path, cause);
    return !cause;
}
