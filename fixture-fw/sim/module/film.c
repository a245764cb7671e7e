#include "fixture-fw/sim/module/film.h"

#include <math.h>

/* The datasheets ignore dirt up to this size, and yet it hides a third of a pixel. */
#define USUAL_SPECK_MM 0.1
/* A scratch scatters a pixel's light more than it stops it. Both figures are our own guesses. */
#define SPECK_OPACITY 1.0
#define SCRATCH_OPACITY 0.15
/* Random dust is mostly too fine to hide a pixel. */
#define DUST_MIN_MM 0.02
#define DUST_MAX_MM 0.07
/* An operator looks this far around a place that is pointed out. */
#define LOOK_AROUND_M 0.3e-3

enum {
    ROW,
    COL,
    LENGTH,
    WIDTH,
    TURN,
    NUMBERS
};

typedef struct FilmFault {
    const char *name;
    char *(*inject)(Film *film, const Part *part, const struct FilmFault *kind, const char *text);
    FilmLayer layer;
    bool is_scratch;
} FilmFault;

/* The same marks in the same order always get the same shine. */
static char *add_mark(Film *film, FilmMark mark)
{
    if (film->count == FILM_MAX_MARKS)
        return g_strdup_printf("a module takes at most %d specks and scratches", FILM_MAX_MARKS);
    g_autoptr(GRand) rng = g_rand_new_with_seed(film->count + (uint32_t)(1e6 * mark.x_m));
    mark.shine = g_rand_double_range(rng, 0.6, 1.2);
    film->marks[film->count++] = mark;
    return NULL;
}

/* Reads from `fewest` to `most` numbers. Those that are not given keep their values. */
static bool read_numbers(const Part *part, const char *text, guint fewest, guint most,
                         double numbers[NUMBERS])
{
    const double ranges[NUMBERS][2] = {[ROW] = {0, part->height - 1},
                                       [COL] = {0, part->width - 1},
                                       [LENGTH] = {0.01, 20},
                                       [WIDTH] = {0.01, 2},
                                       [TURN] = {-180, 180}};
    g_auto(GStrv) words = g_strsplit(text ? text : "", ":", -1);
    const guint count = g_strv_length(words);
    if (count < fewest || count > most)
        return false;
    for (guint i = 0; i < count; i++) {
        char *end = NULL;
        numbers[i] = g_ascii_strtod(words[i], &end);
        if (end == words[i] || *end || !(numbers[i] >= ranges[i][0] && numbers[i] <= ranges[i][1]))
            return false;
    }
    return true;
}

static char *inject_mark(Film *film, const Part *part, const FilmFault *kind, const char *text)
{
    double numbers[NUMBERS] = {[LENGTH] = USUAL_SPECK_MM, [TURN] = 30};
    const guint fewest = kind->is_scratch ? TURN : LENGTH;
    const bool read = read_numbers(part, text, fewest, fewest + 1, numbers);
    if (!kind->is_scratch)
        numbers[WIDTH] = numbers[LENGTH];
    if (!read || numbers[WIDTH] > fmin(2, numbers[LENGTH]))
        return g_strdup_printf(
            "write it as %s=%s, with R from 0 to %d, C from 0 to %d, a width from "
            "0.01 to 2 mm, and a length from that to 20 mm",
            kind->name, kind->is_scratch ? "R:C:LENGTH:WIDTH[:DEGREES]" : "R:C[:WIDTH]",
            part->height - 1, part->width - 1);
    const double down = numbers[ROW] + (numbers[ROW] >= part->zone_rows ? part->zone_gap : 0);
    const FilmMark mark = {.layer = kind->layer,
                           .x_m = (numbers[COL] + 0.5) * part->pitch_x_m,
                           .y_m = (down + 0.5) * part->pitch_y_m,
                           .length_m = numbers[LENGTH] / 1e3,
                           .width_m = numbers[WIDTH] / 1e3,
                           .turn_rad = numbers[TURN] * G_PI / 180,
                           .opacity = kind->is_scratch ? SCRATCH_OPACITY : SPECK_OPACITY};
    return add_mark(film, mark);
}

static char *inject_dust(Film *film, const Part *part, const FilmFault *kind, const char *text)
{
    guint64 count = 0;
    if (!text || !g_ascii_string_to_unsigned(text, 10, 1, FILM_MAX_MARKS, &count, NULL))
        return g_strdup_printf("write it as dust=N, from 1 to %d", FILM_MAX_MARKS);
    g_autoptr(GRand) rng = g_rand_new_with_seed(film->count + (uint32_t)count);
    char *cause = NULL;
    for (; count > 0 && !cause; count--) {
        FilmMark mark = {.layer = kind->layer, .opacity = SPECK_OPACITY};
        mark.x_m = g_rand_double(rng) * part->width * part->pitch_x_m;
        mark.y_m = g_rand_double(rng) * (part->height + part->zone_gap) * part->pitch_y_m;
        mark.length_m = mark.width_m = g_rand_double_range(rng, DUST_MIN_MM, DUST_MAX_MM) / 1e3;
        cause = add_mark(film, mark);
    }
    return cause;
}

static char *inject_dead_light(Film *film, const Part *part G_GNUC_UNUSED,
                               const FilmFault *kind G_GNUC_UNUSED, const char *text)
{
    film->light_dead = true;
    return text ? g_strdup("it takes no value") : NULL;
}

static char *inject_stuck_light(Film *film, const Part *part G_GNUC_UNUSED,
                                const FilmFault *kind G_GNUC_UNUSED, const char *text)
{
    film->light_stuck_on = true;
    return text ? g_strdup("it takes no value") : NULL;
}

static const FilmFault film_faults[] = {
    {"speck", inject_mark, .layer = LAYER_LOOSE},
    {"fixed-speck", inject_mark, .layer = LAYER_POLARIZER},
    {"scratch", inject_mark, .layer = LAYER_POLARIZER, .is_scratch = true},
    {"film-scratch", inject_mark, .layer = LAYER_FILM, .is_scratch = true},
    {"dust", inject_dust, .layer = LAYER_LOOSE},
    {"dead-side-light", .inject = inject_dead_light},
    {"stuck-side-light", .inject = inject_stuck_light},
};

static const FilmFault *find_fault(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(film_faults); i++) {
        if (g_ascii_strcasecmp(name, film_faults[i].name) == 0)
            return &film_faults[i];
    }
    return NULL;
}

bool film_has_fault(const char *name)
{
    return find_fault(name) != NULL;
}

char *film_inject(Film *film, const Part *part, const char *name, const char *text)
{
    const FilmFault *kind = find_fault(name);
    return kind->inject(film, part, kind, text);
}

double film_distance(const FilmMark *mark, double x_m, double y_m)
{
    const double x = x_m - mark->x_m, y = y_m - mark->y_m;
    const double along = x * cos(mark->turn_rad) + y * sin(mark->turn_rad),
                 across = y * cos(mark->turn_rad) - x * sin(mark->turn_rad);
    return hypot(fmax(0, fabs(along) - (mark->length_m - mark->width_m) / 2), across) -
           mark->width_m / 2;
}

void film_clean(Film *film)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < film->count; i++) {
        if (film->marks[i].layer != LAYER_LOOSE)
            film->marks[kept++] = film->marks[i];
    }
    film->count = kept;
}

bool film_has_blemish_at(const Film *film, const Part *part, int32_t row, int32_t col)
{
    const double down = row + (row >= part->zone_rows ? part->zone_gap : 0) + 0.5;
    for (const FilmMark *mark = film->marks; mark < film->marks + film->count; mark++) {
        if (mark->layer == LAYER_POLARIZER && film_distance(mark, (col + 0.5) * part->pitch_x_m,
                                                            down * part->pitch_y_m) < LOOK_AROUND_M)
            return true;
    }
    return false;
}
