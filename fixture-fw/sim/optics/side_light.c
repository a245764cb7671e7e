#include "fixture-fw/sim/optics/side_light.h"

#include "patterns/image/plane.h"

#include <math.h>

enum {
    FINE = 8,   /* The scattered light is worked out at this many points for each pitch. */
    BORDER = 4, /* It is worked out for this many pitches around the pixels. */
    /* The white targets lie left and right of the pixels, between these distances in pitches. */
    TARGET_NEAR = 6,
    TARGET_FAR = 8,
};

/* A mark is taken as points that lie this far apart. */
#define POINT_STEP_M 8e-6
/* These are shares of a lit pixel's light, and our own guesses. The sheen is that of the film's
 * left edge, and falls to a fifth of it at the right edge. */
#define TARGET_SHINE 0.8
#define SHEEN 0.03

typedef void (*PointVisitor)(void *user, const FilmMark *mark, double across, double down);

/* Visits each point of each mark, at its place in pitches. */
static void visit_points(const Film *film, const Part *part, PointVisitor visit, void *user)
{
    for (const FilmMark *mark = film->marks; mark < film->marks + film->count; mark++) {
        const int32_t long_steps = (int32_t)(mark->length_m / POINT_STEP_M / 2) + 1,
                      wide_steps = (int32_t)(mark->width_m / POINT_STEP_M / 2) + 1;
        for (int32_t i = -long_steps; i < long_steps; i++) {
            for (int32_t j = -wide_steps; j < wide_steps; j++) {
                const double along = (i + 0.5) * POINT_STEP_M, across = (j + 0.5) * POINT_STEP_M;
                const double x = mark->x_m + along * cos(mark->turn_rad) -
                                 across * sin(mark->turn_rad),
                             y = mark->y_m + along * sin(mark->turn_rad) +
                                 across * cos(mark->turn_rad);
                if (film_distance(mark, x, y) <= 0)
                    visit(user, mark, x / part->pitch_x_m, y / part->pitch_y_m);
            }
        }
    }
}

typedef struct {
    const Part *part;
    Plane hidden; /* The share of each pixel's light that is stopped. */
} Shadows;

static void add_shadow(void *user, const FilmMark *mark, double across, double down)
{
    const Shadows *shadows = user;
    const Part *part = shadows->part;
    const int32_t col = (int32_t)floor(across), line = (int32_t)floor(down);
    const int32_t row = line < part->zone_rows ? line : line - part->zone_gap;
    const bool in_gap = line >= part->zone_rows && row < part->zone_rows;
    if (in_gap || col < 0 || col >= part->width || row < 0 || row >= part->height ||
        fabs(across - col - 0.5) * part->pitch_x_m > part->pixel_x_m / 2 ||
        fabs(down - line - 0.5) * part->pitch_y_m > part->pixel_y_m / 2)
        return;
    plane_row(shadows->hidden, row)[col] +=
        (float)(mark->opacity * POINT_STEP_M * POINT_STEP_M / (part->pixel_x_m * part->pixel_y_m));
}

Specimen *film_shade(const Film *film, const Specimen *specimen)
{
    Specimen *shaded = g_memdup2(specimen, sizeof *specimen);
    const Part *part = specimen->part;
    g_auto(Plane) hidden = plane_new(part->width, part->height);
    visit_points(film, part, add_shadow, &(Shadows){part, hidden});
    for (int32_t row = 0; row < part->height; row++) {
        for (int32_t col = 0; col < part->width; col++)
            shaded->pixels[row][col].glow *= fmaxf(0, 1 - plane_row(hidden, row)[col]);
    }
    return shaded;
}

typedef struct {
    Plane light;       /* The scattered light, after the lens's blur. */
    double blur;       /* The deviation of that blur, in the plane's points. */
    double point_area; /* The area that a mark's point stands for, in the plane's points. */
} Scatter;

static void add_scatter(void *user, const FilmMark *mark, double across, double down)
{
    const Scatter *scatter = user;
    const double x = (across + BORDER) * FINE - 0.5, y = (down + BORDER) * FINE - 0.5;
    const double variance = scatter->blur * scatter->blur, reach = 3 * scatter->blur;
    const double peak = mark->shine * scatter->point_area / (2 * G_PI * variance);
    for (int32_t j = MAX(0, (int32_t)ceil(y - reach)); j <= y + reach && j < scatter->light.height;
         j++) {
        for (int32_t i = MAX(0, (int32_t)ceil(x - reach));
             i <= x + reach && i < scatter->light.width; i++)
            plane_row(scatter->light, j)[i] +=
                (float)(peak * exp(-((i - x) * (i - x) + (j - y) * (j - y)) / (2 * variance)));
    }
}

static Plane render_marks(const Film *film, const View *view, const Part *part)
{
    Scatter scatter = {.light = plane_new((part->width + 2 * BORDER) * FINE,
                                          (part->height + part->zone_gap + 2 * BORDER) * FINE),
                       .blur = FINE * hypot(view->blur_pitches, 0.29 / view->pitch_px),
                       .point_area = FINE * FINE * POINT_STEP_M * POINT_STEP_M /
                                     (part->pitch_x_m * part->pitch_y_m)};
    visit_points(film, part, add_scatter, &scatter);
    return scatter.light;
}

/* Returns the light at a place on the glass, as a share of a lit pixel's. */
static double shine_at(Plane marks, const Part *part, const double place[2])
{
    const double beside = fmax(-place[0], place[0] - part->width);
    if (beside > TARGET_NEAR && beside < TARGET_FAR && place[1] > 0 && place[1] < part->height)
        return TARGET_SHINE;
    const double x = (place[0] + BORDER) * FINE, y = (place[1] + BORDER) * FINE;
    if (x < 0 || y < 0 || x >= marks.width || y >= marks.height)
        return 0;
    return plane_row(marks, (int32_t)y)[(int32_t)x] + SHEEN * (1 - 0.8 * x / marks.width);
}

/* Fills in the light for which the camera gives each code. */
static void invert_tone(Tone tone, double lights[256])
{
    for (int code = 0; code < 256; code++) {
        double low = 0, high = 1;
        for (int step = 0; step < 16; step++) {
            const double middle = (low + high) / 2;
            *(tone_code(tone, middle) < code ? &low : &high) = middle;
        }
        lights[code] = high;
    }
}

void film_add_side_light(const Film *film, bool switched_on, const View *view, const Part *part,
                         uint32_t shot, Photo *photo)
{
    if (film->light_dead || !(switched_on || film->light_stuck_on))
        return;
    g_auto(Plane) marks = render_marks(film, view, part);
    g_autoptr(GRand) rng = g_rand_new_with_seed_array((const guint32[]){shot, view->seed}, 2);
    double lights[256];
    invert_tone(view->tone, lights);
    for (int32_t y = 0; y < photo->height; y++) {
        for (int32_t x = 0; x < photo->width; x++) {
            double place[2];
            camera_trace(view, part, x + 0.5, y + 0.5, place);
            const double shine = shine_at(marks, part, place);
            if (shine <= 0)
                continue;
            /* This even spread has the deviation of the shot noise. */
            const double noise = view->noise * sqrt(3 * shine) * g_rand_double_range(rng, -1, 1);
            uint8_t *pixel = photo_at(photo, x, y);
            for (int32_t c = 0; c < photo->channels; c++)
                pixel[c] = tone_code(view->tone, lights[pixel[c]] + view->level * (shine + noise));
        }
    }
}
