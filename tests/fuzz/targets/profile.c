/* Fuzzes the reader of burn-in profiles. A profile that it accepts must have a finite duration, and
 * must read the same after Windows has saved it. */
#include "config/src/profile.h"
#include "tests/fuzz/target.h"

#include <math.h>

static const Part *test_part(void)
{
    static Part part;
    if (!*part.name)
        g_assert_true(part_find("QG-2864KSWEG01", &part, NULL));
    return &part;
}

static void check(const Profile *profile)
{
    g_autoptr(GError) error = NULL;
    const bool suits = accepted_or_explained(profile_check(profile, test_part(), &error), &error);
    g_assert_cmpint(profile->stage_count, >=, 1);
    g_assert_cmpint(profile->stage_count, <=, PROFILE_MAX_STAGES);
    g_assert_cmpint(profile->pieces, >=, 1);
    g_assert_cmpint(profile->pieces, <=, PROFILE_MAX_PIECES);
    g_assert_cmpfloat(profile->read_every_s, >=, 1);
    g_assert_cmpfloat(profile->refresh_every_s, >=, 1);
    g_assert_true(isfinite(profile_seconds(profile)));
    g_assert_cmpfloat((profile_seconds(profile) >= profile_steps(profile)), !=,
                      profile_is_manual(profile));
    for (uint32_t i = 0; i < profile->stage_count && suits; i++) {
        const Stage *stage = &profile->stages[i];
        if (!isnan(stage->celsius)) {
            g_assert_cmpfloat(stage->celsius, >=, -40);
            g_assert_cmpfloat(stage->celsius, <=, 85);
        }
        if (!isnan(stage->humidity))
            g_assert_cmpfloat(stage->humidity, <=, 0.9);
    }
}

static bool run(const uint8_t *bytes, size_t size)
{
    Profile profile, again;
    g_autoptr(GError) error = NULL;
    const bool accepted = accepted_or_explained(
        profile_find(input_file("profile.ini", bytes, size), test_part(), NULL, &profile, &error),
        &error);
    const char *saved = input_file_of_windows("profile.ini", bytes, size);
    if (saved)
        g_assert_cmpint(profile_find(saved, test_part(), NULL, &again, NULL), ==, accepted);
    if (!accepted)
        return false;
    check(&profile);
    if (saved) {
        g_assert_cmpstr(again.title, ==, profile.title);
        g_assert_cmpfloat(profile_seconds(&again), ==, profile_seconds(&profile));
    }
    /* A run keeps the text, and reads it at every start of the service. */
    g_assert_true(profile_parse("", "", profile.text, &again, NULL));
    g_assert_cmpint(profile_steps(&again), ==, profile_steps(&profile));
    return true;
}

static void seed(GPtrArray *seeds)
{
    seeds_add_folder(seeds, "config/profiles");
}

const Target target_profile = {
    .name = "profile",
    .run = run,
    .seed = seed,
    .words =
        "[changes]\n|[profile]\n|[stage 2]\nduration = 1 s\n|[stage 3]\n|temperature = room\n|"
        "humidity = 50 %\n|transfer = 5 min\n|duration = 2 h\n|cycles = 3\n|manual = Shake it\n|"
        "picture = alternating\n|vcc = 13 V\n|ea = 0.3 eV\n|exponent = 1.7\n|luminance = 80 "
        "cd/m2\n|"
        "parts = A, QG-2864KSWEG01\n|polarizer = counted\n|\u00B0",
    .rounds = 800};
