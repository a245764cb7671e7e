#include "fixture-fw/core/chips/ina228.h"

#include "fixture-fw/core/i2c.h"
#include "fixture-fw/core/timing.h"

/* The registers and their bits have the names of the datasheet. */
enum {
    REG_CONFIG = 0x00,
    REG_ADC_CONFIG = 0x01,
    REG_VSHUNT = 0x04,
    REG_VBUS = 0x05,
    REG_DIAG_ALRT = 0x0B,
    REG_SOVL = 0x0C,
    REG_DEVICE_ID = 0x3F,
};

#define DIAG_ALRT_MEMSTAT 0x0001U /* The trim memory's checksum is right. */
#define DIAG_ALRT_CNVRF 0x0002U   /* A conversion has finished. */
#define DIAG_ALRT_SHNTOL 0x0040U  /* The shunt's voltage has been above SOVL. */
#define DIAG_ALRT_ALATCH 0x8000U  /* The flags stay set until they are read. */
#define DEVICE_ID_DIEID 0x228U
#define DEVICE_ID_DIEID_SHIFT 4

/* VSHUNT and VBUS hold a signed number of 20 bits, above four bits that are always 0. */
#define RESULT_SHIFT 4
#define RESULT_RESERVED 0x0FU
#define RESULT_SIGN 0x80000L

/* This value of SOVL is 99 % of the full scale. */
#define CLIPPING_LIMIT 0x7F00U

static bool write_register(uint8_t address, uint8_t reg, uint16_t value)
{
    const uint8_t bytes[] = {value >> 8, (uint8_t)value};
    return i2c_send(PORT_METERS, address, reg, bytes, sizeof bytes) == OUTCOME_OK;
}

/* `size` is 2 or 3 bytes. */
static bool read_register(uint8_t address, uint8_t reg, uint8_t size, uint32_t *value)
{
    uint8_t bytes[3] = {0};
    const bool ok = i2c_read_register(PORT_METERS, address, reg, bytes, size);
    *value = 0;
    for (uint8_t i = 0; i < size; i++)
        *value = *value << 8 | bytes[i];
    return ok;
}

static bool read_result(uint8_t address, uint8_t reg, int32_t *counts)
{
    uint32_t raw = 0;
    if (!read_register(address, reg, 3, &raw) || (raw & RESULT_RESERVED))
        return false;
    *counts = ((int32_t)(raw >> RESULT_SHIFT) ^ RESULT_SIGN) - RESULT_SIGN;
    return true;
}

/* Reading the flags would clear a latched alert. So a chip that guards a rail leaves its alert
 * unlatched, and the tick latches it instead. */
static bool read_finished_result(uint8_t address, uint8_t reg, int32_t *counts, uint32_t *flags)
{
    const uint16_t wanted = DIAG_ALRT_MEMSTAT | DIAG_ALRT_CNVRF;
    if (!read_register(address, REG_DIAG_ALRT, 2, flags) || (*flags & wanted) != wanted)
        return false;
    return read_result(address, reg, counts);
}

static bool is_ina228(uint8_t address)
{
    uint32_t id = 0;
    return read_register(address, REG_DEVICE_ID, 2, &id) &&
           id >> DEVICE_ID_DIEID_SHIFT == DEVICE_ID_DIEID;
}

/* The limit protects the module, so it is read back. */
static bool set_limit(uint8_t address, uint16_t limit)
{
    uint32_t kept = 0;
    if (!write_register(address, REG_SOVL, limit))
        return false;
    return read_register(address, REG_SOVL, 2, &kept) && kept == limit;
}

bool ina228_configure(uint8_t address, uint16_t limit)
{
    if (!is_ina228(address))
        return false;
    if (!write_register(address, REG_CONFIG, 0) || !write_register(address, REG_DIAG_ALRT, 0))
        return false;
    return set_limit(address, limit) && ina228_start_conversion(address, INA228_SHUNT_X128);
}

bool ina228_start_conversion(uint8_t address, uint16_t adc_config)
{
    return write_register(address, REG_ADC_CONFIG, adc_config);
}

bool ina228_read_shunt(uint8_t address, int32_t *counts)
{
    uint32_t flags = 0;
    return read_finished_result(address, REG_VSHUNT, counts, &flags);
}

bool ina228_latch_clipping(uint8_t address)
{
    uint32_t flags = 0;
    if (!write_register(address, REG_SOVL, CLIPPING_LIMIT) ||
        !write_register(address, REG_DIAG_ALRT, DIAG_ALRT_ALATCH))
        return false;
    /* Reading the flags clears whatever they had latched. */
    return read_register(address, REG_DIAG_ALRT, 2, &flags);
}

bool ina228_read_shunt_clipped(uint8_t address, int32_t *counts, bool *clipped)
{
    uint32_t flags = 0;
    const bool ok = read_finished_result(address, REG_VSHUNT, counts, &flags);
    *clipped = (flags & DIAG_ALRT_SHNTOL) != 0;
    return ok;
}

bool ina228_read_bus_counts(uint8_t address, int32_t *counts)
{
    return read_result(address, REG_VBUS, counts);
}

bool ina228_read_bus_mv(uint8_t address, int32_t *mv)
{
    int32_t counts = 0;
    uint32_t flags = 0;
    const bool ok = read_finished_result(address, REG_VBUS, &counts, &flags);
    *mv = (counts * 25 + 64) / 128; /* One count is 25/128 mV. */
    return ok;
}

bool ina228_measure_bus_mv(uint8_t address, int32_t *mv)
{
    if (!ina228_start_conversion(address, INA228_BUS_ONCE))
        return false;
    timing_wait_ms(INA228_BUS_US / 1000 + 1);
    return ina228_read_bus_mv(address, mv) && ina228_start_conversion(address, INA228_SHUNT_X128);
}
