#include "patterns/flat.h"

#include "patterns/evidence.h"
#include "patterns/image/fit.h"

/* The surface is a quadratic in x and y. */
#define TERMS 6
/* No lens takes half of the light, so a darker file is not a flat field. */
#define MIN_FLAT_CODE (EVIDENCE_MAP_HEALTHY / 2)

static void terms_at(Plane plane, int32_t at, double terms[TERMS])
{
    const int32_t row = at / plane.width;
    const double x = (double)(at % plane.width) / plane.width - 0.5,
                 y = (double)row / plane.height - 0.5;
    const double all[TERMS] = {1, x, y, x * x, x * y, y * y};
    for (int i = 0; i < TERMS; i++)
        terms[i] = all[i];
}

static void smooth_zone(Plane zone)
{
    static const double spreads[TERMS] = {1e3, 1e3, 1e3, 1e3, 1e3, 1e3};
    double terms[TERMS], found[TERMS];
    Fit fit = fit_start(TERMS, spreads);
    for (int32_t i = 0; i < plane_size(zone); i++) {
        terms_at(zone, i, terms);
        fit_add(&fit, terms, zone.at[i]);
    }
    fit_solve(fit, found);
    for (int32_t i = 0; i < plane_size(zone); i++) {
        terms_at(zone, i, terms);
        zone.at[i] = 0;
        for (int k = 0; k < TERMS; k++)
            zone.at[i] += (float)(found[k] * terms[k]);
    }
}

GBytes *flat_make(const Part *part, Plane luminance)
{
    g_auto(Plane) flat = plane_copy(luminance);
    smooth_zone(plane_rows(flat, 0, part->zone_rows));
    smooth_zone(plane_rows(flat, part->zone_rows, part->height - part->zone_rows));
    return evidence_map(flat);
}

bool flat_load(const Part *part, const char *path, Plane *flat, GError **error)
{
    g_auto(Photo) file = {0};
    if (!photo_load(path, &file, error))
        return false;
    bool valid = file.width == part->width && file.height == part->height && file.channels == 1;
    for (int32_t i = 0; valid && i < file.width * file.height; i++)
        valid = file.pixels[i] >= MIN_FLAT_CODE;
    if (!valid) {
        g_set_error(error, PHOTO_ERROR, 0,
                    "%s is no flat field of %s; make one with 'oledqc camera flat'", path,
                    part->name);
        return false;
    }
    *flat = plane_new(file.width, file.height);
    for (int32_t i = 0; i < plane_size(*flat); i++)
        flat->at[i] = (float)file.pixels[i] / EVIDENCE_MAP_HEALTHY;
    return true;
}
