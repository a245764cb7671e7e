/* Fuzzes the reader of the calibration in a fixture's EEPROM. An input is used twice: as the
 * EEPROM's raw bytes, and as a text that is stored there with a correct CRC. */
#include "station/devices/fixture/eeprom.h"
#include "station/devices/fixture/calibration.h"
#include "tests/fuzz/target.h"

#include <math.h>
#include <string.h>

typedef struct {
    uint8_t bytes[MEMORY_END], wire[FRAME_MAX_WIRE];
    size_t sent, length;
} Eeprom;

static bool answer(void *port, const uint8_t *bytes, size_t count, GError **error G_GNUC_UNUSED)
{
    Eeprom *eeprom = port;
    FrameDecoder decoder = {0};
    Frame request = {0};
    for (size_t i = 0; i < count; i++)
        frame_decode(&decoder, bytes[i], &request);
    Frame reply = {request.sequence, request.type | PROTOCOL_REPLY, PROTOCOL_REPLY_HEAD, {0}};
    const uint32_t at = frame_get(&request, &(uint8_t){0}, 2),
                   size = request.type == MSG_EEPROM_READ ? request.payload[2] : request.length - 2;
    g_assert_cmpint(at, >=, MEMORY_START);
    g_assert_cmpint(at + size, <=, MEMORY_END);
    for (uint32_t i = 0; i < size; i++) {
        if (request.type == MSG_EEPROM_READ)
            frame_put(&reply, eeprom->bytes[at + i], 1);
        else
            eeprom->bytes[at + i] = request.payload[2 + i];
    }
    eeprom->sent = 0;
    eeprom->length = frame_encode(&reply, eeprom->wire);
    return true;
}

static int deliver(void *port, uint8_t *bytes, size_t count, int timeout_ms G_GNUC_UNUSED,
                   GError **error G_GNUC_UNUSED)
{
    Eeprom *eeprom = port;
    count = MIN(count, eeprom->length - eeprom->sent);
    memcpy(bytes, eeprom->wire + eeprom->sent, count);
    eeprom->sent += count;
    return (int)count;
}

static void check_gain(double gain, bool dated)
{
    g_assert_cmpfloat(fabs(gain - 1), <=, dated ? CALIBRATION_MAX_ERROR + 1e-9 : 0);
}

static Calibration read_and_check(Fixture *fixture)
{
    Calibration calibration;
    g_assert_true(calibration_read(fixture, &calibration, NULL));
    check_gain(calibration.vcc_gain, *calibration.date);
    for (int i = 0; i < WIRE_RAILS * RANGES; i++)
        check_gain(calibration.gains[i / RANGES][i % RANGES], *calibration.date);
    g_assert_true(g_utf8_validate(calibration.date, -1, NULL));
    g_assert_true(g_utf8_validate(calibration.name, -1, NULL));
    g_assert_true(g_utf8_validate(calibration.reference, -1, NULL));
    g_assert_cmpuint(calibration.light_count, <=, CALIBRATION_MAX_LIGHTS);
    for (uint32_t i = 0; i < 3 * calibration.light_count; i++)
        g_assert_true(isnormal(calibration.lights[i / 3].per_count[i % 3]));
    return calibration;
}

static bool run(const uint8_t *bytes, size_t size)
{
    Eeprom eeprom = {0};
    Fixture fixture = {
        .link = {{answer, deliver, NULL, &eeprom}, .retry_ms = 9000, .give_up_ms = 9000}};
    g_autoptr(GError) error = NULL;
    g_autofree char *text = g_strndup((const char *)bytes, size);
    memset(eeprom.bytes, 0xFF, sizeof eeprom.bytes);
    memcpy(eeprom.bytes + MEMORY_START, bytes, MIN(size, MEMORY_END - MEMORY_START));
    read_and_check(&fixture);
    if (!accepted_or_explained(eeprom_write_text(&fixture, text, &error), &error))
        return false;
    const Calibration first = read_and_check(&fixture);
    Calibration again = first;
    if (!accepted_or_explained(calibration_write(&fixture, &again, &error), &error))
        return false;
    g_assert_cmpstr(again.date, ==, first.date);
    g_assert_cmpuint(again.light_count, ==, first.light_count);
    g_assert_cmpfloat_with_epsilon(again.vcc_gain, first.vcc_gain, 1e-5);
    return *first.date;
}

static void seed(GPtrArray *seeds)
{
    seeds_add_texts(
        seeds, (const char *const[]){
                   "[ranges]\ngains=1;0.97;1.02;1;1;1.05;0.999;\ndate=2027-03-01\nname="
                   "王\nreference=DMM 7\n",
                   "[ranges]\ngains=1;1;1;1;1;1;1\ndate=2027-03-01\n[light 1]\npart=GDOA0069W\n"
                   "date=2027-03-02\nper_count=0.006;0.0062;1e-2;\n",
                   NULL});
}

const Target target_eeprom = {
    .name = "eeprom",
    .run = run,
    .seed = seed,
    .words = "[light 2]\n|per_count=1;1;1\n|nan|inf|1e308|\\n|\\s|;|date=\n|[ranges]\n",
    .rounds = 500};
