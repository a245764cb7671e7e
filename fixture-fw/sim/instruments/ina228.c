#include "fixture-fw/sim/instruments/ina228.h"

#include <math.h>

/* These are written apart from the firmware's, so that the bench can show a mistake in those. */
enum {
    REG_ADC_CONFIG = 0x01,
    REG_VSHUNT = 0x04,
    REG_VBUS = 0x05,
    REG_DIAG_ALRT = 0x0B,
    REG_SOVL = 0x0C,
    REG_DEVICE_ID = 0x3F,
};

/* The bits of ADC_CONFIG. Each of the last three fields has three bits. */
enum {
    MODE_CONTINUOUS = 0x8000,
    MODE_TEMPERATURE = 0x4000,
    MODE_SHUNT = 0x2000,
    MODE_BUS = 0x1000,
    VBUSCT_SHIFT = 9,
    VSHCT_SHIFT = 6,
    AVG_SHIFT = 0,
};

/* The bits of DIAG_ALRT. */
enum {
    ALATCH = 0x8000,
    DIAG_WRITABLE = 0xF000,
    SHNTOL = 0x40,
    CNVRF = 0x02,
    MEMSTAT = 0x01,
};

#define DEVICE_ID 0x2281U
#define FULL_SCALE_V 0.16384
#define VSHUNT_STEP_V 312.5e-9
#define VBUS_STEP_V 195.3125e-6
#define SOVL_STEP_V 5e-6

void ina228_model_draw(Ina228 *chip, Tolerance tolerance)
{
    chip->offset_v = tolerance_draw(tolerance, -1e-6, 1e-6);
    /* The gain includes the shunt's 0.1 % as well as the chip's 0.05 %. */
    chip->gain = tolerance_factor(tolerance, 0.0015);
    chip->bus_offset_v = tolerance_draw(tolerance, -2.5e-3, 2.5e-3);
    chip->bus_gain = tolerance_factor(tolerance, 0.0005);
}

void ina228_model_init(Ina228 *chip, GRand *rng)
{
    *chip = (Ina228){.adc = 0xFB68, .diag = MEMSTAT, .limit = 0x7FFF};
    ina228_model_draw(chip, (Tolerance){.rng = rng});
}

/* A result is a signed number of 20 bits, above four bits that are 0. */
static uint32_t to_register(double counts)
{
    return ((uint32_t)lround(fmax(-524288, fmin(524287, counts))) << 4) & 0xFFFFFF;
}

static uint32_t adc_field(const Ina228 *chip, int shift)
{
    return chip->adc >> shift & 7;
}

/* The datasheet gives 60 uV peak to peak at 50 us. That is taken as six sigma, and falls with the
 * root of the time. */
static double draw_noise_v(uint32_t conversion_us, GRand *rng)
{
    return 10e-6 * sqrt(50.0 / conversion_us) * sqrt(-2 * log(1 - g_rand_double(rng))) *
           cos(2 * G_PI * g_rand_double(rng));
}

void ina228_model_step(Ina228 *chip, uint32_t ns, double shunt_v, double bus_v, GRand *rng)
{
    static const uint32_t times_us[] = {50, 84, 150, 280, 540, 1052, 2074, 4120};
    static const uint32_t averages[] = {1, 4, 16, 64, 128, 256, 512, 1024};
    if (!chip->converting)
        return;
    const bool shunt = chip->adc & MODE_SHUNT;
    const bool bus = chip->adc & MODE_BUS;
    const uint32_t shunt_us = times_us[adc_field(chip, VSHCT_SHIFT)];
    const uint32_t bus_us = times_us[adc_field(chip, VBUSCT_SHIFT)];
    chip->sample_sum += (shunt_v * chip->gain + chip->offset_v) * ns;
    chip->bus_sum += bus_v * ns;
    chip->sample_ns += ns;
    if (chip->sample_ns < 1000 * ((shunt ? shunt_us : 0) + (bus ? bus_us : 0)))
        return;
    const double sample_v = CLAMP(chip->sample_sum / chip->sample_ns, -FULL_SCALE_V, FULL_SCALE_V);
    const double read_bus_v = chip->bus_sum / chip->sample_ns * chip->bus_gain + chip->bus_offset_v;
    chip->sample_sum = chip->bus_sum = chip->sample_ns = 0;
    chip->alert = (shunt && sample_v > (int16_t)chip->limit * SOVL_STEP_V) ||
                  (chip->alert && (chip->diag & ALATCH));
    chip->average_sum += sample_v;
    if (++chip->samples < averages[adc_field(chip, AVG_SHIFT)])
        return;
    const double noise_v = draw_noise_v(shunt_us * chip->samples, rng);
    if (shunt)
        chip->vshunt = to_register((chip->average_sum / chip->samples + noise_v) / VSHUNT_STEP_V);
    if (bus)
        chip->vbus = to_register(fmax(0, read_bus_v) / VBUS_STEP_V);
    chip->average_sum = chip->samples = 0;
    chip->diag |= CNVRF;
    chip->converting = chip->adc & MODE_CONTINUOUS;
}

void ina228_model_write(Ina228 *chip, uint32_t index, uint8_t byte)
{
    if (index == 1)
        chip->pointer = byte;
    chip->incoming = (uint16_t)(chip->incoming * 256U + byte);
    if (index != 3)
        return;
    if (chip->pointer == REG_ADC_CONFIG) {
        chip->adc = chip->incoming;
        chip->converting = chip->adc & (MODE_TEMPERATURE | MODE_SHUNT | MODE_BUS);
        chip->sample_sum = chip->bus_sum = chip->average_sum = chip->sample_ns = chip->samples = 0;
        chip->diag &= ~CNVRF;
    } else if (chip->pointer == REG_DIAG_ALRT) {
        chip->diag = (chip->incoming & DIAG_WRITABLE) | MEMSTAT;
    } else if (chip->pointer == REG_SOVL) {
        chip->limit = chip->incoming;
    }
}

/* Returns the addressed register, with its first byte at the top of the word. Reading DIAG_ALRT
 * clears its flags. */
static uint32_t read_register(Ina228 *chip)
{
    const uint32_t diag = chip->diag | (chip->alert ? SHNTOL : 0);
    switch (chip->pointer) {
    case REG_ADC_CONFIG:
        return (uint32_t)chip->adc << 16;
    case REG_VSHUNT:
        return chip->vshunt << 8;
    case REG_VBUS:
        return chip->vbus << 8;
    case REG_DIAG_ALRT:
        chip->diag &= ~CNVRF;
        chip->alert = chip->alert && !(chip->diag & ALATCH);
        return diag << 16;
    case REG_SOVL:
        return (uint32_t)chip->limit << 16;
    case REG_DEVICE_ID:
        return DEVICE_ID << 16;
    default:
        return 0;
    }
}

uint8_t ina228_model_read(Ina228 *chip, uint32_t index)
{
    chip->outgoing = index == 1 ? read_register(chip) : chip->outgoing << 8;
    return chip->outgoing >> 24;
}
