/* How the readings of the chamber and of the rack are judged in damp heat, at 60 C and 90 % RH. */
#include "station/burnin/chamber_control.h"

#include <math.h>

typedef struct {
    const char *name;
    double chamber_humidity; /* It is NAN for a manual chamber. */
    double rack_humidity, rack_celsius;
    bool inside, dew;
} Case;

static const Case cases[] = {
    {"both-on-target", 0.90, 0.90, 60, .inside = true},
    {"rack-sensor-has-drifted", 0.90, 0.95, 60, .inside = true},
    {"error-and-drift-explain-a-high-reading", 0.935, 0.985, 60, .inside = true},
    {"rack-sensor-reads-low", 0.86, 0.84, 60, .inside = true},
    {"chamber-is-too-dry", 0.84, 0.89, 60, .inside = false},
    {"chamber-is-too-damp", 0.96, 0.94, 60, .inside = false},
    {"sensors-disagree", 0.90, 0.80, 60, .inside = false},
    {"hygrometer-reads-low", 0.90, 0.98, 60, .inside = true, .dew = true},
    {"rack-is-colder-than-the-air", 0.935, 0.985, 59, .inside = true, .dew = true},
    {"saturated-sensor-means-dew", 0.949, 0.999, 60, .inside = true, .dew = true},
    {"manual-chamber-is-damp-enough", NAN, 0.96, 60, .inside = true},
    {"manual-chamber-is-too-dry", NAN, 0.84, 60, .inside = false},
    {"manual-chamber-is-near-saturation", NAN, 0.98, 60, .inside = true, .dew = true},
};

static void test_case(gconstpointer data)
{
    const Case *given = data;
    const Stage stage = {.celsius = 60, .humidity = 0.9};
    Part part;
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    Climate climate = climate_unknown();
    if (!isnan(given->chamber_humidity))
        climate.air = (Air){60, given->chamber_humidity};
    climate_add_sensor(&climate, given->rack_celsius, given->rack_humidity);
    g_assert_cmpint(chamber_control_inside(&stage, &part, &climate, true), ==, given->inside);
    g_assert_cmpint(chamber_control_sees_dew(&climate), ==, given->dew);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/chamber-control/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], test_case);
    }
    return g_test_run();
}
