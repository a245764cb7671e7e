#include "tests/support/dusty.h"

#include "fixture-fw/sim/optics/side_light.h"
#include "tests/support/envelope.h"

typedef struct {
    const Part *part;
    Picture picture;
} Shown;

static void read_shown(const void *user, int32_t row, float *duties)
{
    const Shown *shown = user;
    for (int32_t col = 0; col < shown->part->width; col++)
        duties[col] = picture_light(picture_level(shown->picture, shown->part->width, row, col));
}

static Photo shoot(const View *view, const Specimen *specimen, Picture picture, bool side_light,
                   bool jpeg)
{
    const uint32_t shot = side_light ? PICTURE_COUNT : picture;
    const Signal signal = {.read = read_shown, .user = &(Shown){specimen->part, picture}};
    Photo photo = camera_shoot(view, specimen, signal, 1, shot);
    film_add_side_light(&specimen->film, side_light, view, specimen->part, shot, &photo);
    if (jpeg) {
        g_autoptr(GBytes) file = envelope_jpeg(&photo);
        photo_clear(&photo);
        g_assert_true(
            photo_decode(g_bytes_get_data(file, NULL), g_bytes_get_size(file), &photo, NULL));
    }
    return photo;
}

Dusty dusty_inspect(const Part *part, const View *view, const char *faults, bool jpeg)
{
    g_auto(GStrv) words = g_strsplit(faults, " ", -1);
    g_autoptr(GRand) rng = g_rand_new_with_seed(view->seed);
    g_autoptr(GError) error = NULL;
    g_autofree Specimen *bare = g_new(Specimen, 1);
    specimen_make(bare, part, (const char *const *)words, rng, &error);
    g_assert_no_error(error);
    g_autofree Specimen *specimen = film_shade(&bare->film, bare);
    Photo photos[PICTURE_COUNT] = {0};
    for (int picture = 0; picture < PICTURE_COUNT; picture++) {
        if (expected_has_picture(part, picture))
            photos[picture] = shoot(view, specimen, picture, false, jpeg);
    }
    g_auto(Photo) lit = shoot(view, specimen, PICTURE_ALL_OFF, true, jpeg);
    Dusty dusty = {.lit = surface_is_lit(&lit, &photos[PICTURE_ALL_OFF])};
    analysis_run(part, photos, (Plane){0}, &dusty.analysis);
    if (!dusty.analysis.trouble && dusty.analysis.luminance.at)
        dusty.surface = surface_find(part, &dusty.analysis.grid, &lit, &photos[PICTURE_ALL_OFF]);
    for (int picture = 0; picture < PICTURE_COUNT; picture++)
        photo_clear(&photos[picture]);
    return dusty;
}

void dusty_clear(Dusty *dusty)
{
    analysis_clear(&dusty->analysis);
    surface_clear(&dusty->surface);
}
