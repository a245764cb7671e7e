#include "tests/support/direct.h"

#include "fixture-fw/sim/optics/sensor.h"
#include "fixture-fw/sim/requests.h"
#include "station/sim/bench_process.h"

static Processor processor;
static GByteArray *to_host;
static Part bench_part;

static bool send_bytes(void *port G_GNUC_UNUSED, const uint8_t *bytes, size_t count,
                       GError **error G_GNUC_UNUSED)
{
    for (size_t i = 0; i < count; i++)
        processor.receive(bytes[i]);
    return true;
}

static int await_byte(void *port G_GNUC_UNUSED, uint8_t *bytes, size_t count G_GNUC_UNUSED,
                      int timeout_ms, GError **error G_GNUC_UNUSED)
{
    for (; to_host->len == 0 && timeout_ms > 0; timeout_ms--)
        processor.run(to_host);
    if (to_host->len == 0)
        return 0;
    bytes[0] = to_host->data[0];
    g_byte_array_remove_index(to_host, 0);
    return 1;
}

static void start_firmware(DirectFirmware firmware)
{
    g_autofree char *program = bench_program(), *folder = g_path_get_dirname(program),
                    *image = g_build_filename(folder, "oledqc-fixture.hex", NULL);
    to_host = g_byte_array_new();
    if (firmware == DIRECT_IMAGE)
        g_assert_true(emulator_start(image, &processor));
    else
        processor = native_start();
}

void direct_reset(Rig *rig)
{
    processor.reset();
    processor.run(to_host);
    g_assert_true(fixture_call_simple(&rig->fixture, MSG_HELLO, -1, NULL));
}

void direct_open(Rig *rig, const Part *part, DirectFirmware firmware)
{
    const Settings settings = {.fixture = "direct", .camera = "none", .exposure_scans = 10};
    double per_count[3];
    bench_part = *part;
    bench_start(&bench_part, 1);
    if (!to_host)
        start_firmware(firmware);
    g_assert_true(rig_init(rig, &settings, part, NULL, NULL));
    rig->open = true;
    rig->fixture.link = (Link){.transport = {.write = send_bytes, .read = await_byte},
                               .retry_ms = 60000,
                               .give_up_ms = 60000};
    rig->calibration = calibration_none();
    sensor_calibrate(part, per_count);
    g_assert_true(calibration_set_light(&rig->calibration, part->name, per_count, NULL));
    direct_reset(rig);
}

static bool shoot(void *exposure_s, Photo *photo, GError **error)
{
    g_autofree char *request = g_strdup_printf("photo\n%.0f", 1e6 * *(const double *)exposure_s);
    g_autoptr(GString) image = requests_answer(&processor, request);
    return photo_decode((const uint8_t *)image->str, image->len, photo, error);
}

void direct_add_camera(Rig *rig)
{
    rig->camera = (Camera){.shoot = shoot,
                           .device = &rig->camera.exposure_s,
                           .exposure_s = rig->settings.exposure_scans / rig->part.scan_hz};
}

void direct_load(uint32_t seed, const char *faults)
{
    g_auto(GStrv) words = g_strsplit(faults, " ", -1);
    g_autoptr(GError) error = NULL;
    bench_load((const char *const *)words, seed, &error);
    g_assert_no_error(error);
}
