/* The shipped profiles, and the refusal of wrong ones. */
#include "config/src/profile.h"
#include "config/src/settings.h"
#include "tests/support/run.h"

#include <math.h>

#define HEAD "[profile]\ntitle = T\nkind = reliability\n"

/* Returns each stage as "celsius/humidity/hours/picture", and then the number of cycles. */
static const char *summary(const Profile *profile)
{
    g_autoptr(GString) text = g_string_new("");
    for (const Stage *stage = profile->stages; stage < profile->stages + profile->stage_count;
         stage++)
        g_string_append_printf(text, stage->manual ? "manual " : "%g/%g/%gh/%s ", stage->celsius,
                               stage->humidity, stage->seconds / 3600, stage->load ? "lit" : "off");
    g_string_append_printf(text, "x%d", profile->cycles);
    g_string_replace(text, "/nan", "", 0);
    return g_intern_string(text->str);
}

/* Each row has a profile, its stages for most parts, and its stages for the VGM256064A1B01. */
static void test_shipped_stages_are_those_of_the_datasheets(void)
{
    static const char *const table[][3] = {
        {"hot-running", "70/240h/lit x1", "70/240h/lit x1"},
        {"cold-running", "-40/240h/lit x1", "-40/240h/lit x1"},
        {"hot-stored", "85/240h/off x1", "85/240h/off x1"},
        {"cold-stored", "-40/240h/off x1", "-40/240h/off x1"},
        {"damp-heat", "60/0.9/120h/lit x1", "60/0.9/240h/lit x1"},
        {"thermal-shock", "-40/1h/off 85/1h/off x24", "-40/0.5h/off 85/0.5h/off x30"},
        {"air-discharge", NULL, "manual manual x9"}};
    g_autoptr(GArray) parts = parts_load_all(NULL);
    for (guint i = 0; i < parts->len; i++) {
        const Part *part = &g_array_index(parts, Part, i);
        Profile profile;
        for (size_t n = 0; n < G_N_ELEMENTS(table); n++)
            g_assert_cmpstr(
                profile_find(table[n][0], part, NULL, &profile, NULL) ? summary(&profile) : NULL,
                ==, table[n][part->name[0] == 'V' ? 2 : 1]);
        g_assert_cmpint(profile_find("vibration", part, NULL, &profile, NULL), ==,
                        part->name[0] == 'O');
    }
}

static void test_shipped_profiles_suit_their_parts(void)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    for (guint i = 0; i < parts->len; i++) {
        const Part *part = &g_array_index(parts, Part, i);
        g_autoptr(GArray) profiles = profiles_load_all(part, NULL);
        for (guint n = 0; n < profiles->len; n++) {
            g_autoptr(GError) error = NULL;
            profile_check(&g_array_index(profiles, Profile, n), part, &error);
            g_assert_no_error(error);
        }
    }
}

static void test_lifetime_profile_has_the_first_life_rating(void)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    for (guint i = 0; i < parts->len; i++) {
        const Part *part = &g_array_index(parts, Part, i);
        Profile profile;
        g_assert_true(profile_find("lifetime", part, NULL, &profile, NULL));
        g_assert_cmpfloat(profile.luminance, ==, part->lives[0].luminance);
        g_assert_cmpfloat(profile_seconds(&profile), ==, 3600 * part->lives[0].hours);
    }
}

static void test_wrong_profiles_are_refused(void)
{
    static const char *const cases[][2] = {
        {HEAD "[stage 1]\ntemperature = 71 C\nduration = 1 h\npicture = all-on",
         "71 C is beyond the operating range of GDOA0069W, -40 to 70 C"},
        {HEAD "[stage 1]\ntemperature = -41 °C\nduration = 1 h", "beyond the storage range"},
        {HEAD "[stage 1]\ntemperature = 81 C\nduration = 1 h", "polarizer"},
        {HEAD "[stage 1]\ntemperature = 60 C\nhumidity = 95 %\nduration = 1 h",
         "95 % RH is beyond"},
        {HEAD "vcc = 9.5 V\n[stage 1]\nduration = 1 h", "beyond the VCC range"},
        {HEAD "parts = A, B\n[stage 1]\nduration = 1 h", "is for A, B only"},
        {HEAD "[stage 1]\ntemperature = 150 F", ":5: '150 F' has the wrong unit"},
        {HEAD "[stage 1]\nduration = 240", "has no unit"},
        {HEAD "[stage 1]\ntemperature = 50 C", "needs a duration"},
        {HEAD "[stage 2]", "expected [profile] or [stage 1]"},
        {HEAD "duration = 1 h", "unknown key 'duration' in [profile]"},
        {HEAD "cycles = 1.5", "out of range"},
        {HEAD "[stage 1]\nmanual = Shake\n[stage 2]\nduration = 1 h", "all stages are manual"},
        {HEAD "[stage 1]\nduration = 1 h\n[stage 2]\nduration = 1 h\n[changes]\nduration = 2 h",
         "only where there is one stage"},
        {"[profile]\ntitle = T\nkind = lifetime\n[stage 1]\nduration = 1 h", "has a luminance"},
        {"", "needs [profile]"}};
    Part part;
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        Profile profile;
        bool accepted =
            profile_find(scratch_file("p.ini", cases[i][0]), &part, NULL, &profile, &error);
        if (accepted)
            accepted = profile_check(&profile, &part, &error);
        g_assert_false(accepted);
        assert_holds(error->message, cases[i][1]);
    }
}

static void test_wrong_rack_and_chamber_settings_are_refused(void)
{
    static const char *const cases[][2] = {
        {"[rack]\nchamber = 1, 2\nroom = 2", "fixture 2 is named twice"},
        {"[rack]\nchamber = 1 2", "serial numbers with commas"},
        {"[rack]\nwatch = 5 min", "a third of that"},
        {"[rack]\nlease = 2 h", "5 min to 1 h"},
        {"[chamber]\nkind = f4", "needs an address"},
        {"[chamber]\nevent = 13", "from 1 to 12"},
        {"[chamber]\ndoor = 3\n[gpio]\nlid = 3", "on the line of [gpio] lid"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        static Settings settings;
        g_assert_false(settings_load(scratch_file("station.ini", cases[i][0]), &settings, &error));
        assert_holds(error->message, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/profile/shipped-stages-are-those-of-the-datasheets",
                    test_shipped_stages_are_those_of_the_datasheets);
    g_test_add_func("/profile/shipped-profiles-suit-their-parts",
                    test_shipped_profiles_suit_their_parts);
    g_test_add_func("/profile/lifetime-profile-has-the-first-life-rating",
                    test_lifetime_profile_has_the_first_life_rating);
    g_test_add_func("/profile/wrong-profiles-are-refused", test_wrong_profiles_are_refused);
    g_test_add_func("/profile/wrong-rack-and-chamber-settings-are-refused",
                    test_wrong_rack_and_chamber_settings_are_refused);
    return g_test_run();
}
