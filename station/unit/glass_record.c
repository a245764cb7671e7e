#include "station/unit/glass_record.h"

#include <math.h>

static Reading reading_of(const Part *part, Measure measure, double value, double min, double max)
{
    return (Reading){.measure = measure,
                     .mode = part_last_mode(part),
                     .value = value,
                     .min = min,
                     .max = max,
                     .failed = value < min || value > max};
}

static void append_reading(Unit *unit, Reading reading)
{
    if (isfinite(reading.value))
        unit->readings[unit->reading_count++] = reading;
}

/* The camera's checks judge these figures by the thresholds in [defects], and they name and place
 * the defect. So a reading adds none of its own, and it fails only together with the pictures. */
static void record_judged_figures(Unit *unit, const Part *part, const Analysis *analysis)
{
    const GlassFigures *glass = &analysis->glass;
    const Criteria *criteria = &part->criteria;
    Reading readings[] = {
        reading_of(part, MEASURE_UNIFORMITY, glass->uniformity, criteria->uniform_share, NAN),
        reading_of(part, MEASURE_WORST_LINE, glass->worst_line, NAN, criteria->line_share),
        reading_of(part, MEASURE_WORST_MURA, glass->worst_mura, NAN, criteria->mura_share)};
    for (size_t i = 0; i < G_N_ELEMENTS(readings); i++) {
        readings[i].failed &= findings_fail(&analysis->findings);
        append_reading(unit, readings[i]);
    }
}

/* Records a figure that has limits only if the part file gives it some. */
static void record_guide_figure(Unit *unit, const Part *part, Measure measure, double value)
{
    const PartMode *mode = &part->modes[part_last_mode(part)];
    const Figures limit =
        mode->measured[measure] ? mode->limits[measure] : (Figures){.min = NAN, .max = NAN};
    const Reading reading = reading_of(part, measure, value, limit.min, limit.max);
    append_reading(unit, reading);
    if (reading.failed)
        findings_add(&unit->findings, finding_of_failed_reading(part, measure));
}

/* Returns whether a defect lights pixels of the unlit picture, and so spoils the contrast too. */
static bool explains_glow(const Findings *findings)
{
    for (const Finding *found = findings->at; found < findings->at + findings->count; found++) {
        const bool lights_pixels = found->kind == DEFECT_PIXEL_SHORT ||
                                   found->kind == DEFECT_WRONG_DISPLAY ||
                                   found->symptom == SYMPTOM_STUCK_ON;
        if (lights_pixels && found->severity != CLASS_ACCEPTABLE)
            return true;
    }
    return false;
}

/* A reading that fails is the likely contrast. Any other is the best lower bound, which may be
 * below the minimum where the instruments cannot resolve that. */
static void record_contrast(Unit *unit, const Part *part, const Analysis *judged, Contrast contrast)
{
    const double min = glass_contrast_limit(part).min;
    const bool by_sensor = contrast.at_least > 0, failed = by_sensor && contrast.at_most < min;
    const double by_camera = judged ? judged->glass.contrast_at_least : NAN;
    const double bound = by_sensor ? contrast.at_least : by_camera;
    Reading reading =
        reading_of(part, MEASURE_CONTRAST, failed ? contrast.likely : floor(bound), min, NAN);
    reading.failed = failed;
    append_reading(unit, reading);
    const bool explained =
        explains_glow(&unit->findings) || (judged && explains_glow(&judged->findings));
    if (failed && !explained)
        findings_add(&unit->findings, finding_of_failed_reading(part, MEASURE_CONTRAST));
}

void glass_record(Unit *unit, const Part *part, const Analysis *analysis, Contrast contrast)
{
    /* The light of a flickering module differs from one shot or reading to the next. */
    if (findings_have_kind(&unit->findings, DEFECT_FLICKER))
        return;
    const Analysis *judged = analysis && !analysis->trouble ? analysis : NULL;
    if (judged) {
        record_judged_figures(unit, part, judged);
        record_guide_figure(unit, part, MEASURE_SEMU, judged->glass.semu);
        record_guide_figure(unit, part, MEASURE_ROW_LOADING, judged->glass.row_loading);
    }
    record_contrast(unit, part, judged, contrast);
}
