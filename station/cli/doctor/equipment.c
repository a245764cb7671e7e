/* Checks the test fixture, the accessories and the rack. */
#include "station/burnin/scheduler.h"
#include "station/cli/doctor/checks.h"
#include "station/devices/fixture/serial.h"
#include "station/unit/range_check.h"
#include "station/unit/readiness.h"

#include <string.h>

#define FLASH_REMEDY "write the image as 'man oledqc' says"

static void check_calibration(Sheet *sheet, const Rig *rig)
{
    const char *doubt = readiness_calibration_problem(rig);
    if (doubt)
        doctor_note(sheet, "calibration",
                    rig->settings.assurance.blocks ? HEALTH_FAILED : HEALTH_WARNING, NULL, "%s",
                    doubt);
    else
        doctor_note(sheet, "calibration", HEALTH_OK, NULL, "%s",
                    *rig->calibration.date ? rig->calibration.date : "the bench needs none");
}

static void check_light_calibrations(Sheet *sheet, Rig *rig)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    g_autoptr(GString) lacking = g_string_new("");
    for (guint i = 0; parts && i < parts->len && !rig->fixture.bench; i++) {
        const char *name = g_array_index(parts, Part, i).name;
        const LightCalibration *kept = calibration_light(&rig->calibration, name);
        if (!pairs_find(&rig->settings.lights, name) &&
            (!kept || calibration_is_overdue(kept->date, &rig->settings.assurance)))
            g_string_append_printf(lacking, "%s%s", lacking->len ? ", " : "", name);
    }
    if (lacking->len)
        doctor_note(sheet, "light", HEALTH_WARNING,
                    "run 'oledqc light' for each that is inspected here",
                    "not calibrated, or overdue, for %s", lacking->str);
}

static void check_ranges(Sheet *sheet, Rig *rig)
{
    g_autoptr(GError) error = NULL;
    double off_share = 0;
    if (range_check_run(rig, &off_share, &error) && off_share > 0)
        doctor_note(sheet, "ranges", HEALTH_WARNING, "run 'oledqc calibrate'",
                    "one reads its test load %.1f %% off", 100 * off_share);
    else if (!doctor_note_result(sheet, "ranges", &error, "each reads its test load within 1 %",
                                 NULL))
        return;
    if (!range_check_leakage(rig, &error) && rig->fixture.outcome == OUTCOME_OCCUPIED)
        doctor_note(sheet, "leakage", HEALTH_WARNING, "empty the socket, and run this again",
                    "it was not measured, since the socket is not empty");
    else
        doctor_note_result(sheet, "leakage", &error, "the empty socket is within the error budget",
                           NULL);
}

static void check_firmware(Sheet *sheet, const char *check, const Fixture *fixture)
{
    doctor_note(sheet, check,
                strcmp(fixture->firmware, FIRMWARE_VERSION) == 0 ? HEALTH_OK : HEALTH_WARNING,
                FLASH_REMEDY, "version %s; this release has " FIRMWARE_VERSION, fixture->firmware);
}

static void check_open_fixture(Sheet *sheet, Rig *rig)
{
    g_autoptr(GError) error = NULL;
    check_firmware(sheet, "firmware", &rig->fixture);
    fixture_self_test(&rig->fixture, &error);
    const bool tested = !error && rig->fixture.outcome == OUTCOME_OK;
    doctor_note_result(sheet, "self-test", &error,
                       tested ? "nothing failed" : "this firmware has none", NULL);
    if (calibration_read(&rig->fixture, &rig->calibration, &error)) {
        check_calibration(sheet, rig);
        check_light_calibrations(sheet, rig);
    } else {
        doctor_note_result(sheet, "calibration", &error, "", NULL);
    }
    if (tested)
        check_ranges(sheet, rig);
}

void doctor_check_test_fixture(Sheet *sheet, Options *options)
{
    const Settings *settings = &options->settings;
    g_autoptr(GError) error = NULL;
    g_auto(Rig) rig = {0};
    if (!options_any_rig(options, &rig, &error)) {
        doctor_note_result(sheet, "fixture", &error, "", NULL);
        return;
    }
    if (settings_simulated(settings))
        doctor_note(sheet, "station", HEALTH_WARNING, "set [station] fixture in station.ini",
                    "it is simulated, and tests no real module");
    if (doctor_check_access(sheet, "fixture", settings->fixture, "dialout")) {
        rig.open = true;
        fixture_open(&rig.fixture, settings->fixture, rig.part.name, &error);
        if (doctor_note_result(sheet, "fixture", &error, settings->fixture,
                               "close any program that holds it, and check its cable; if it is "
                               "silent, " FLASH_REMEDY))
            check_open_fixture(sheet, &rig);
    }
    if (rig.fixture.bench || !settings_simulated(settings))
        doctor_check_camera(sheet, &rig);
}

/* `if_blocked` is the detail for lines that would block a test, or NULL for their own words. */
static void check_lines(Sheet *sheet, const char *check, const Wiring *wiring,
                        const char *if_blocked)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Controls) controls = NULL;
    if (!wiring_is_used(wiring) || !doctor_check_access(sheet, check, wiring->chip, "gpio"))
        return;
    if (controls_open(wiring, NULL, NULL, &controls, &error) && controls_open_interlock(controls))
        doctor_note(sheet, check, HEALTH_WARNING,
                    "if it is not, add or remove active-low for that line", "%s",
                    if_blocked ? if_blocked : controls_open_interlock(controls));
    else
        doctor_note_result(sheet, check, &error, wiring->chip,
                           "close any program that holds the lines");
}

void doctor_check_accessories(Sheet *sheet, const Settings *settings)
{
    g_autoptr(GError) error = NULL;
    Transport port;
    check_lines(sheet, "gpio", &settings->wiring, NULL);
    if (!settings->scanner || !doctor_check_access(sheet, "scanner", settings->scanner, "dialout"))
        return;
    if (serial_open_as("scanner", settings->scanner, settings->scanner_baud, &port, &error))
        port.close(port.port);
    doctor_note_result(sheet, "scanner", &error, settings->scanner,
                       "close the window, or correct [scanner]");
}

static void check_rack_fixtures(Sheet *sheet, const Settings *settings)
{
    g_auto(Rack) rack;
    rack_init(&rack, settings);
    for (RackFixture *member = rack.fixtures; member < rack.fixtures + rack.count; member++) {
        g_autoptr(GError) error = NULL;
        g_autofree char *name = g_strdup_printf("fixture %u", member->serial);
        if (rack_connect(&rack, member, &error))
            check_firmware(sheet, name, &member->fixture);
        else
            doctor_note_result(sheet, name, &error, "",
                               "plug it in; 'oledqc burnin fixtures' shows the numbers");
    }
}

void doctor_check_rack(Sheet *sheet, const Settings *settings)
{
    const char *database = settings_database(settings);
    if (settings_simulated(settings))
        return;
    if (g_file_test(database, G_FILE_TEST_EXISTS) && scheduler_is_running(database)) {
        doctor_note(sheet, "rack", HEALTH_OK, NULL,
                    "the service has it; 'oledqc burnin list' shows any trouble");
        return;
    }
    check_rack_fixtures(sheet, settings);
    check_lines(sheet, "door", &settings->rack.door, "it reads as open");
    g_autoptr(GError) error = NULL;
    Chamber chamber = chamber_new(&settings->rack.chamber, NULL);
    Air air = {0};
    if (chamber.read &&
        doctor_check_access(sheet, "chamber", settings->rack.chamber.address, "dialout")) {
        chamber.read(chamber.device, &air, &error);
        g_autofree char *reading =
            g_strdup_printf("it reads %.1f C; compare that with its panel", air.celsius);
        doctor_note_result(sheet, "chamber", &error, reading,
                           "check its cable, and [chamber] in station.ini");
    }
    chamber_close(&chamber);
}
