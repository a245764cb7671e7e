#include "fixture-fw/sim/instruments/opt4048.h"

#include <glib.h>

enum {
    REG_CONFIGURATION = 0x0A,
    REG_FLAGS = 0x0C,
    REG_DEVICE_ID = 0x11,
    DEVICE_ID = 0x0821,
    OPERATING_MODE = 0x30,
    CONVERSION_READY_FLAG = 0x04,
    OVERLOAD_FLAG = 0x08,
    MANTISSA_END = 0x100000,
    MAX_EXPONENT = 6,
    MAX_TIME_CODE = 11,
    CHANNELS = 4,
};

#define LUX_PER_COUNT 2.15e-3

/* The filters follow the CIE curves only nearly: each leaks 1 % of its neighbour. */
void opt4048_model_response(const double xyz[3], double counts[3])
{
    static const double gains[] = {0.85, 1, 0.3};
    for (int c = 0; c < 3; c++)
        counts[c] = gains[c] * (xyz[c] + 0.01 * xyz[c == 1 ? 0 : 1]) / LUX_PER_COUNT;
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

static void store_result(Opt4048 *chip, double counts, int time_code)
{
    uint32_t exponent = 0;
    for (; exponent < MAX_EXPONENT && counts >= MANTISSA_END; exponent++)
        counts /= 2;
    if (counts >= MANTISSA_END)
        chip->registers[REG_FLAGS] |= OVERLOAD_FLAG;
    /* Each halving of the conversion time costs one bit of resolution. */
    const uint32_t step = 1U << (MAX_TIME_CODE - time_code);
    const uint32_t mantissa = (uint32_t)MIN(counts + step / 2.0, MANTISSA_END - 1) & ~(step - 1);
    chip->registers[2 * chip->channel] = exponent << 12 | mantissa >> 8;
    chip->registers[2 * chip->channel + 1] =
        (mantissa & 0xFF) << 8 | chip->counter << 4 | crc(exponent, mantissa, chip->counter);
}

void opt4048_model_step(Opt4048 *chip, uint32_t ns, const double xyz[3])
{
    static const uint64_t times_us[] = {600,   1000,  1800,   3400,   6500,   12700,
                                        25000, 50000, 100000, 200000, 400000, 800000};
    const int time_code = MIN(chip->registers[REG_CONFIGURATION] >> 6 & 15, MAX_TIME_CODE);
    double counts[3];
    opt4048_model_response(xyz, counts);
    chip->sum += counts[chip->channel % 3] * ns;
    chip->elapsed_ns += ns;
    if (chip->elapsed_ns < 1000 * times_us[time_code])
        return;
    store_result(chip, chip->sum / (double)chip->elapsed_ns, time_code);
    chip->sum = 0;
    chip->elapsed_ns = 0;
    chip->converting = ++chip->channel < CHANNELS;
    if (!chip->converting)
        chip->registers[REG_FLAGS] |= CONVERSION_READY_FLAG;
}

void opt4048_model_write(Opt4048 *chip, uint32_t index, uint8_t byte)
{
    if (index == 1)
        chip->pointer = byte;
    chip->incoming = (uint16_t)(chip->incoming * 256U + byte);
    if (index != 3 || chip->pointer != REG_CONFIGURATION)
        return;
    *chip = (Opt4048){.pointer = REG_CONFIGURATION,
                      .registers[REG_CONFIGURATION] = chip->incoming,
                      .counter = (chip->counter + 1) & 15,
                      .converting = chip->incoming & OPERATING_MODE};
}

static uint16_t register_at(const Opt4048 *chip, uint32_t address)
{
    if (address == REG_DEVICE_ID)
        return DEVICE_ID;
    return address < REG_DEVICE_ID ? chip->registers[address] : 0;
}

uint8_t opt4048_model_read(Opt4048 *chip, uint32_t index)
{
    const uint32_t at = chip->pointer + (index - 1) / 2;
    const uint16_t word = register_at(chip, at);
    if (at == REG_FLAGS && index % 2 == 0)
        chip->registers[REG_FLAGS] = 0;
    return index % 2 ? word >> 8 : word & 0xFF;
}
