#include "station/devices/chamber/modbus_link.h"

#include <errno.h>
#include <gio/gio.h>
#include <math.h>
#include <string.h>
#include <sys/file.h>

#define TCP_PORT 502
#define RESPONSE_TIMEOUT_S 1

static modbus_t *new_tcp(const char *address)
{
    g_autoptr(GSocketConnectable) host = g_network_address_parse(address, TCP_PORT, NULL);
    if (!host)
        return NULL;
    g_autofree char *port =
        g_strdup_printf("%d", g_network_address_get_port(G_NETWORK_ADDRESS(host)));
    return modbus_new_tcp_pi(g_network_address_get_hostname(G_NETWORK_ADDRESS(host)), port);
}

static bool connect_unit(modbus_t *modbus, int unit)
{
    return modbus_set_slave(modbus, unit) == 0 &&
           modbus_set_response_timeout(modbus, RESPONSE_TIMEOUT_S, 0) == 0 &&
           modbus_connect(modbus) == 0;
}

void modbus_link_open(ModbusLink *link)
{
    const ChamberSettings *settings = &link->settings;
    const char *address = settings->address;
    const bool serial = chamber_make(settings->kind)->connection == CHAMBER_MODBUS_RTU;
    link->modbus = serial ? modbus_new_rtu(address, settings->baud, 'N', 8, 1) : new_tcp(address);
    if (!link->modbus || !connect_unit(link->modbus, settings->unit))
        device_fail(&link->failure, "cannot reach %s: %s", address, modbus_strerror(errno));
    else if (serial && flock(modbus_get_socket(link->modbus), LOCK_EX | LOCK_NB) != 0)
        device_fail(&link->failure, "another program is using %s", address);
    else
        modbus_flush(link->modbus);
}

void modbus_link_close(ModbusLink *link)
{
    modbus_close(link->modbus);
    modbus_free(link->modbus);
    link->modbus = NULL;
}

static void record_result(ModbusLink *link, int result, int address)
{
    if (result < 0)
        device_fail(&link->failure, "register %d at %s: %s", address, link->settings.address,
                    modbus_strerror(errno));
}

/* Returns false when an optional register is absent. An F4T reports an option that is not fitted as
 * a device failure, and an unknown register as an illegal address. */
static bool read_words(ModbusLink *link, int address, int count, uint16_t *words, bool optional)
{
    if (link->failure)
        return true;
    const int result = modbus_read_registers(link->modbus, address, count, words);
    if (result < 0 && optional && (errno == EMBXILADD || errno == EMBXSFAIL))
        return false;
    record_result(link, result, address);
    return true;
}

int modbus_link_get(ModbusLink *link, int address)
{
    uint16_t word = 0;
    read_words(link, address, 1, &word, false);
    return (int16_t)word;
}

int modbus_link_get_optional(ModbusLink *link, int address)
{
    uint16_t word = 0;
    return read_words(link, address, 1, &word, true) ? (int16_t)word : MODBUS_LINK_ABSENT;
}

void modbus_link_put(ModbusLink *link, int address, int value)
{
    if (!link->failure)
        record_result(link, modbus_write_register(link->modbus, address, (uint16_t)value), address);
}

/* Converts a float's two words between the controller's order and high word first. */
static void order_words(const ModbusLink *link, uint16_t words[2])
{
    if (link->settings.high_word_first)
        return;
    const uint16_t first = words[0];
    words[0] = words[1];
    words[1] = first;
}

static double read_float(ModbusLink *link, int address, bool optional)
{
    uint16_t words[2] = {0};
    float value = 0;
    if (!read_words(link, address, 2, words, optional))
        return NAN;
    order_words(link, words);
    const uint32_t bits = (uint32_t)words[0] << 16 | words[1];
    memcpy(&value, &bits, sizeof value);
    return value;
}

double modbus_link_get_float(ModbusLink *link, int address)
{
    return read_float(link, address, false);
}

double modbus_link_get_optional_float(ModbusLink *link, int address)
{
    return read_float(link, address, true);
}

void modbus_link_put_float(ModbusLink *link, int address, double number)
{
    const float value = (float)number;
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    uint16_t words[2] = {bits >> 16, (uint16_t)bits};
    order_words(link, words);
    if (!link->failure)
        record_result(link, modbus_write_registers(link->modbus, address, 2, words), address);
}

void modbus_link_refuse(ModbusLink *link, const char *format, ...)
{
    if (link->failure)
        return;
    va_list arguments;
    va_start(arguments, format);
    link->failure = g_error_new_valist(DEVICE_ERROR, DEVICE_ERROR_IO, format, arguments);
    va_end(arguments);
    link->refused = true;
}
