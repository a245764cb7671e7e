#include "station/unit/readiness.h"

#include "db/model/record_text.h"
#include "db/store/golden.h"

/* The bench's ranges are right without a calibration, so it needs one only if station.ini makes a
 * missing calibration block testing. */
static bool needs_no_calibration(const Rig *rig)
{
    return rig->fixture.bench && !*rig->calibration.date && !rig->settings.assurance.blocks;
}

static bool lacks_light_calibration(const Rig *rig)
{
    const Part *part = &rig->part;
    if (!part->modes[part_last_mode(part)].measured[MEASURE_LUMINANCE] || rig->fixture.bench)
        return false;
    return !rig_stored_light(rig) && !pairs_find(&rig->settings.lights, part->name);
}

const char *readiness_calibration_problem(const Rig *rig)
{
    const Calibration *calibration = &rig->calibration;
    const LightCalibration *light = rig_stored_light(rig);
    if (needs_no_calibration(rig))
        return NULL;
    if (calibration->damaged)
        return N_("the fixture's calibration is damaged; run 'oledqc calibrate'");
    if (!*calibration->date)
        return N_("the fixture is not calibrated; run 'oledqc calibrate'");
    if (calibration_is_overdue(calibration->date, &rig->settings.assurance))
        return N_("the fixture's calibration is overdue; run 'oledqc calibrate'");
    if (rig->settings.assurance.blocks && lacks_light_calibration(rig))
        return N_("the light sensor is not calibrated for this part; run 'oledqc light'");
    if (light && calibration_is_overdue(light->date, &rig->settings.assurance))
        return N_("the light sensor's calibration for this part is overdue; run 'oledqc light'");
    return NULL;
}

/* Appends the date of one calibration. Returns whether that calibration is in doubt. */
static bool append_date(GString *text, const char *date, const Rig *rig)
{
    const bool overdue =
        calibration_is_overdue(date, &rig->settings.assurance) || rig->calibration.damaged;
    g_string_append_printf(text, " of %s%s", date, overdue ? CALIBRATION_OVERDUE : "");
    return overdue;
}

/* Appends the state of the current ranges. Returns whether they are in doubt. */
static bool append_ranges(GString *text, const Rig *rig)
{
    if (needs_no_calibration(rig)) {
        g_string_append(text, "the bench's own ranges");
        return false;
    }
    if (!*rig->calibration.date) {
        g_string_append(text, CALIBRATION_NO_RANGES);
        return true;
    }
    g_string_append(text, "ranges");
    return append_date(text, rig->calibration.date, rig);
}

void readiness_describe(const Rig *rig, const double *light, Unit *unit)
{
    g_autoptr(GString) text = g_string_new("");
    bool in_doubt = append_ranges(text, rig);
    if (light)
        g_string_append_printf(text, CALIBRATION_SEPARATOR "light sensor %.4g, %.4g, %.4g",
                               light[0], light[1], light[2]);
    if (light && rig_stored_light(rig))
        in_doubt |= append_date(text, rig_stored_light(rig)->date, rig);
    if (rig->golden_overdue)
        g_string_append(text, CALIBRATION_SEPARATOR CALIBRATION_GOLDEN_OVERDUE);
    g_strlcpy(unit->calibration, text->str, sizeof unit->calibration);
    unit->calibration_in_doubt = in_doubt || rig->golden_overdue;
}

bool readiness_check(Rig *rig, Store *store, const char **warning, GError **error)
{
    const Assurance *assurance = &rig->settings.assurance;
    GoldenEntry last;
    if (!golden_last(store, rig->part.name, &last, error))
        return false;
    /* A closed rig is opened by the test, which then checks the calibration itself. */
    *warning = rig->open ? readiness_calibration_problem(rig) : NULL;
    rig->golden_overdue = golden_is_overdue(&last, assurance->shift_s);
    if (*warning && assurance->blocks)
        return device_fail(error, "%s", *warning);
    if (last.outcome == GOLDEN_FAILED)
        return device_fail(error, "%s",
                           N_("the golden module failed its last check; find the cause, and then "
                              "scan GOLDEN or run 'oledqc golden check'"));
    const char *due = N_(
        "the golden module's check is due; seat it, and scan GOLDEN or run 'oledqc golden check'");
    if (rig->golden_overdue && assurance->golden_blocks)
        return device_fail(error, "%s", due);
    if (rig->golden_overdue && !*warning)
        *warning = due;
    return true;
}
