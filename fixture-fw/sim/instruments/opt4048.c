#include "fixture-fw/sim/instruments/opt4048.h"

#include <glib.h>

enum {
    CONFIG = 0x0A,
    FLAGS = 0x0C,
    READY = 0x04,
    OVERLOAD = 0x08,
};

/* The filters follow the CIE curves only nearly: each leaks 1 % of its neighbour. */
void opt4048_model_response(const double xyz[3], double counts[3])
{
    static const double gains[] = {0.85, 1, 0.3};
    for (int c = 0; c < 3; c++)
        counts[c] = gains[c] * (xyz[c] + 0.01 * xyz[c == 1 ? 0 : 1]) / 2.15e-3;
}

static uint32_t bit(uint32_t value, int place)
{
    return value >> place & 1;
}

static uint16_t crc(uint32_t exponent, uint32_t mantissa, uint32_t counter)
{
    const uint32_t ends = exponent ^ counter;
    const uint32_t third = bit(mantissa, 3) ^ bit(mantissa, 11) ^ bit(mantissa, 19);
    return __builtin_parity(ends ^ mantissa) | __builtin_parity((ends ^ mantissa) & 0xAAAAA) << 1 |
           (bit(ends, 3) ^ third ^ bit(mantissa, 7) ^ bit(mantissa, 15)) << 2 | third << 3;
}

static void store(Opt4048 *chip, double counts, int time_code)
{
    uint32_t exponent = 0;
    for (; exponent < 6 && counts >= 0x100000; exponent++)
        counts /= 2;
    chip->registers[FLAGS] |= counts >= 0x100000 ? OVERLOAD : 0;
    /* Each halving of the time costs a bit. */
    const uint32_t step = 1U << (11 - time_code);
    const uint32_t mantissa = (uint32_t)MIN(counts + step / 2.0, 0xFFFFF) & ~(step - 1);
    chip->registers[2 * chip->channel] = exponent << 12 | mantissa >> 8;
    chip->registers[2 * chip->channel + 1] =
        (mantissa & 0xFF) << 8 | chip->counter << 4 | crc(exponent, mantissa, chip->counter);
}

void opt4048_model_step(Opt4048 *chip, uint32_t ns, const double xyz[3])
{
    static const uint64_t times_us[] = {600,   1000,  1800,   3400,   6500,   12700,
                                        25000, 50000, 100000, 200000, 400000, 800000};
    const int time_code = MIN(chip->registers[CONFIG] >> 6 & 15, 11);
    double counts[3];
    opt4048_model_response(xyz, counts);
    chip->sum += counts[chip->channel % 3] * ns;
    chip->elapsed_ns += ns;
    if (chip->elapsed_ns < 1000 * times_us[time_code])
        return;
    store(chip, chip->sum / (double)chip->elapsed_ns, time_code);
    chip->sum = 0;
    chip->elapsed_ns = 0;
    chip->converting = ++chip->channel < 4;
    chip->registers[FLAGS] |= chip->converting ? 0 : READY;
}

void opt4048_model_write(Opt4048 *chip, uint32_t index, uint8_t byte)
{
    chip->pointer = index == 1 ? byte : chip->pointer;
    chip->incoming = (uint16_t)(chip->incoming * 256U + byte);
    if (index != 3 || chip->pointer != CONFIG)
        return;
    *chip = (Opt4048){.pointer = CONFIG,
                      .registers[CONFIG] = chip->incoming,
                      .counter = (chip->counter + 1) & 15,
                      .converting = chip->incoming & 0x30};
}

uint8_t opt4048_model_read(Opt4048 *chip, uint32_t index)
{
    const uint32_t at = chip->pointer + (index - 1) / 2;
    const uint16_t word = at == 0x11 ? 0x0821 : at < 0x11 ? chip->registers[at] : 0;
    if (at == FLAGS && index % 2 == 0)
        chip->registers[FLAGS] = 0;
    return index % 2 ? word >> 8 : word & 0xFF;
}
