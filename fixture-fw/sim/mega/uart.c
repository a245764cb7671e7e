#include "fixture-fw/sim/mega/uart.h"

#include <stdbool.h>

/* Returns the level of the line during that bit of the burst. The line is high when it is idle. */
static bool level(const uint8_t *bytes, size_t count, uint64_t bit)
{
    if (bit / UART_FRAME_BITS >= count)
        return true;
    const uint32_t frame = 0x200U | (uint32_t)bytes[bit / UART_FRAME_BITS] << 1;
    return frame >> bit % UART_FRAME_BITS & 1;
}

GByteArray *uart_sample(const uint8_t *bytes, size_t count, uint32_t sent_bit,
                        uint32_t expected_bit)
{
    GByteArray *received = g_byte_array_new();
    for (uint64_t bit = 0; bit < count * UART_FRAME_BITS; bit++) {
        const bool falls = !level(bytes, count, bit) && (bit == 0 || level(bytes, count, bit - 1));
        uint64_t tick = bit * sent_bit + expected_bit / 2;
        if (!falls)
            continue;
        if (!level(bytes, count, tick / sent_bit)) {
            uint8_t byte = 0;
            for (int i = 0; i < 8; i++) {
                tick += expected_bit;
                byte |= level(bytes, count, tick / sent_bit) << i;
            }
            tick += expected_bit;
            g_byte_array_append(received, &byte, 1);
        }
        bit = tick / sent_bit;
    }
    return received;
}
