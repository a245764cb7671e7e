#include "fixture-fw/sim/instruments/ina228.h"

#include <math.h>

enum {
    LATCH = 0x8000,
    SHUNT_OVER = 0x40,
    READY = 0x02,
    MEMORY_GOOD = 0x01,
};

#define FULL_SCALE_V 0.16384

void ina228_model_draw(Ina228 *chip, Tolerance tolerance)
{
    chip->offset_v = tolerance_draw(tolerance, -1e-6, 1e-6);
    /* The gain holds the shunt's 0.1 % as well as the chip's 0.05 %. */
    chip->gain = tolerance_factor(tolerance, 0.0015);
    chip->bus_offset_v = tolerance_draw(tolerance, -2.5e-3, 2.5e-3);
    chip->bus_gain = tolerance_factor(tolerance, 0.0005);
}

void ina228_model_init(Ina228 *chip, GRand *rng)
{
    *chip = (Ina228){.adc = 0xFB68, .diag = MEMORY_GOOD, .limit = 0x7FFF};
    ina228_model_draw(chip, (Tolerance){.rng = rng});
}

static uint32_t to_register(double counts)
{
    return ((uint32_t)lround(fmax(-524288, fmin(524287, counts))) << 4) & 0xFFFFFF;
}

void ina228_model_step(Ina228 *chip, uint32_t ns, double shunt_v, double bus_v, GRand *rng)
{
    static const uint32_t times_us[] = {50, 84, 150, 280, 540, 1052, 2074, 4120};
    static const uint32_t averages[] = {1, 4, 16, 64, 128, 256, 512, 1024};
    if (!chip->converting)
        return;
    const bool shunt = chip->adc & 0x2000;
    const bool bus = chip->adc & 0x1000;
    const uint32_t shunt_us = times_us[chip->adc >> 6 & 7];
    chip->sample_sum += (shunt_v * chip->gain + chip->offset_v) * ns;
    chip->bus_sum += bus_v * ns;
    chip->sample_ns += ns;
    if (chip->sample_ns < 1000 * (shunt * shunt_us + bus * times_us[chip->adc >> 9 & 7]))
        return;
    const double sample_v = CLAMP(chip->sample_sum / chip->sample_ns, -FULL_SCALE_V, FULL_SCALE_V);
    const double read_bus_v = chip->bus_sum / chip->sample_ns * chip->bus_gain + chip->bus_offset_v;
    chip->sample_sum = chip->bus_sum = chip->sample_ns = 0;
    chip->alert =
        (shunt && sample_v > (int16_t)chip->limit * 5e-6) || (chip->alert && (chip->diag & LATCH));
    chip->average_sum += sample_v;
    if (++chip->samples < averages[chip->adc & 7])
        return;
    /* 60 uV peak to peak at 50 us, taken as six sigma, falls with the root of the time. */
    const double noise_v = 10e-6 * sqrt(50.0 / (shunt_us * chip->samples)) *
                           sqrt(-2 * log(1 - g_rand_double(rng))) *
                           cos(2 * G_PI * g_rand_double(rng));
    if (shunt)
        chip->vshunt = to_register((chip->average_sum / chip->samples + noise_v) / 312.5e-9);
    if (bus)
        chip->vbus = to_register(fmax(0, read_bus_v) / 195.3125e-6);
    chip->average_sum = chip->samples = 0;
    chip->diag |= READY;
    chip->converting = chip->adc & 0x8000;
}

void ina228_model_write(Ina228 *chip, uint32_t index, uint8_t byte)
{
    chip->pointer = index == 1 ? byte : chip->pointer;
    chip->incoming = (uint16_t)(chip->incoming * 256U + byte);
    if (index != 3)
        return;
    if (chip->pointer == 0x01) {
        chip->adc = chip->incoming;
        chip->converting = chip->adc & 0x7000;
        chip->sample_sum = chip->bus_sum = chip->average_sum = chip->sample_ns = chip->samples = 0;
        chip->diag &= ~READY;
    } else if (chip->pointer == 0x0B) {
        chip->diag = (chip->incoming & 0xF000) | MEMORY_GOOD;
    } else if (chip->pointer == 0x0C) {
        chip->limit = chip->incoming;
    }
}

/* The register's bytes, from the top of the word. */
static uint32_t fetch(Ina228 *chip)
{
    const uint32_t diag = chip->diag | (chip->alert ? SHUNT_OVER : 0);
    switch (chip->pointer) {
    case 0x01:
        return (uint32_t)chip->adc << 16;
    case 0x04:
        return chip->vshunt << 8;
    case 0x05:
        return chip->vbus << 8;
    case 0x0B:
        chip->diag &= ~READY;
        chip->alert = chip->alert && !(chip->diag & LATCH);
        return diag << 16;
    case 0x0C:
        return (uint32_t)chip->limit << 16;
    case 0x3F:
        return 0x22810000;
    default:
        return 0;
    }
}

uint8_t ina228_model_read(Ina228 *chip, uint32_t index)
{
    chip->outgoing = index == 1 ? fetch(chip) : chip->outgoing << 8;
    return chip->outgoing >> 24;
}
