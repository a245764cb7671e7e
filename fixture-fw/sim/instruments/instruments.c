#include "fixture-fw/sim/instruments/instruments.h"

#include "fixture-fw/sim/bench.h"
#include "fixture-fw/sim/instruments/sht31.h"
#include "fixture-fw/sim/module/module.h"

static Instruments chips;

static Ina228 *monitor_at(uint8_t address)
{
    if ((address & 0x74) != 0x40 || (address & 3) == 3 ||
        (module_has(FAULT_DEAD_MONITOR) && address == 0x42))
        return NULL;
    return address & 8 ? &chips.fine[address & 3] : &chips.coarse[address & 3];
}

static void dac_write(uint32_t index, uint8_t byte)
{
    uint8_t *bytes = chips.dac_bytes;
    if (index >= 1 && index <= 3)
        bytes[index - 1] = byte;
    const int channel = bytes[0] >> 1 & 3;
    const double full_v = bytes[1] & 0x80 ? (bytes[1] & 0x10 ? 4.096 : 2.048) : 5;
    if (index == 3 && channel < WIRE_RAILS)
        chips.source_v[channel] = full_v * ((bytes[1] & 15) * 256 + byte) / 4096 * (1 << channel);
}

static bool on_write(uint8_t address, uint32_t index, uint8_t byte)
{
    if (address == SHT31_ADDRESS)
        return sht31_write(bench_now_ns(), index, byte);
    if (address == DAC_ADDRESS)
        dac_write(index, byte);
    else if (address == OPT4048_ADDRESS && !module_has(FAULT_NO_LIGHT_SENSOR))
        opt4048_write(&chips.light, index, byte);
    else if (monitor_at(address))
        ina228_write(monitor_at(address), index, byte);
    else
        return false;
    return true;
}

static uint8_t on_read(uint8_t address, uint32_t index)
{
    if (address == SHT31_ADDRESS)
        return sht31_read(index, module_has(FAULT_HOT_ROOM) ? 31 : 23, 0.55);
    if (address == OPT4048_ADDRESS)
        return opt4048_read(&chips.light, index);
    return monitor_at(address) ? ina228_read(monitor_at(address), index) : 0xFF;
}

Instruments *instruments_start(GRand *chance)
{
    chips = (Instruments){.bus = {.write = on_write, .read = on_read}};
    for (int rail = 0; rail < WIRE_RAILS; rail++) {
        ina228_init(&chips.coarse[rail], chance);
        ina228_init(&chips.fine[rail], chance);
    }
    return &chips;
}
