#include "fixture-fw/sim/instruments/instruments.h"

#include "fixture-fw/sim/bench.h"
#include "fixture-fw/sim/instruments/sht31.h"
#include "fixture-fw/sim/module/module.h"

/* Each rail's monitor has the first address plus the number of its rail. */
#define COARSE_MONITORS 0x40
#define FINE_MONITORS 0x48
#define ROOM_CELSIUS 23
#define HOT_ROOM_CELSIUS 31
#define ROOM_HUMIDITY 0.55

static Instruments chips;

static Ina228 *monitor_at(uint8_t address)
{
    if (module_has(FAULT_DEAD_MONITOR) && address == COARSE_MONITORS + WIRE_VCC)
        return NULL;
    if (address >= COARSE_MONITORS && address < COARSE_MONITORS + WIRE_RAILS)
        return &chips.coarse[address - COARSE_MONITORS];
    if (address >= FINE_MONITORS && address < FINE_MONITORS + WIRE_RAILS)
        return &chips.fine[address - FINE_MONITORS];
    return NULL;
}

void instruments_set_sources(Instruments *instruments)
{
    const Specimen *specimen = module_specimen();
    for (int rail = 0; rail < WIRE_RAILS; rail++) {
        Mcp4728Channel channel = instruments->dac.channels[rail];
        if (specimen->has[FAULT_DAC_GAIN])
            channel.gain = specimen->dac_gain;
        if (specimen->has[FAULT_DAC_OFFSET])
            channel.offset_v = specimen->dac_offset_v;
        instruments->source_v[rail] =
            mcp4728_model_output_v(&channel) * instruments->amplifier_gains[rail];
    }
}

double instruments_noise_v(Instruments *instruments, WireRail rail, double step_s)
{
    return mcp4728_model_noise_v(&instruments->dac, rail, step_s) *
           instruments->amplifier_gains[rail];
}

static void dac_write(uint32_t index, uint8_t byte)
{
    mcp4728_model_write(&chips.dac, index, byte);
    instruments_set_sources(&chips);
}

static bool on_write(uint8_t address, uint32_t index, uint8_t byte)
{
    if (address == SHT31_ADDRESS)
        return sht31_model_write(bench_now_ns(), index, byte);
    if (address == DAC_ADDRESS)
        dac_write(index, byte);
    else if (address == OPT4048_ADDRESS && !module_has(FAULT_NO_LIGHT_SENSOR))
        opt4048_model_write(&chips.light, index, byte);
    else if (monitor_at(address))
        ina228_model_write(monitor_at(address), index, byte);
    else
        return false;
    return true;
}

static uint8_t on_read(uint8_t address, uint32_t index)
{
    if (address == SHT31_ADDRESS)
        return sht31_model_read(index, module_has(FAULT_HOT_ROOM) ? HOT_ROOM_CELSIUS : ROOM_CELSIUS,
                                ROOM_HUMIDITY);
    if (address == OPT4048_ADDRESS)
        return opt4048_model_read(&chips.light, index);
    return monitor_at(address) ? ina228_model_read(monitor_at(address), index) : 0xFF;
}

void instruments_draw(Instruments *instruments, Tolerance tolerance)
{
    mcp4728_model_draw(&instruments->dac, tolerance);
    for (int rail = 0; rail < WIRE_RAILS; rail++) {
        /* The gains are 1, 2 and 4. Two resistors of 0.1 % set the part of each that is above 1. */
        instruments->amplifier_gains[rail] =
            1 + ((1 << rail) - 1) * tolerance_factor(tolerance, 0.002);
        ina228_model_draw(&instruments->coarse[rail], tolerance);
        ina228_model_draw(&instruments->fine[rail], tolerance);
    }
    instruments_set_sources(instruments);
}

Instruments *instruments_start(GRand *rng)
{
    chips = (Instruments){.bus = {.write = on_write, .read = on_read}};
    for (int rail = 0; rail < WIRE_RAILS; rail++) {
        ina228_model_init(&chips.coarse[rail], rng);
        ina228_model_init(&chips.fine[rail], rng);
    }
    instruments_draw(&chips, (Tolerance){.rng = rng});
    return &chips;
}
