/* The regulator's circuit in ngspice, held to what the firmware and the bench take for granted. */
#include "fixture-fw/core/rails.h"

#include <glib.h>
#include <string.h>

/* Returns what ngspice prints for the circuit. It runs only once. */
static const char *simulate(void)
{
    static char *output;
    g_autofree char *errors = NULL;
    if (output)
        return output;
    g_assert_true(g_spawn_command_line_sync("ngspice -n -b fixture-fw/hardware/regulator.cir",
                                            &output, &errors, NULL, NULL));
    g_assert_cmpstr(strstr(output, "Error"), ==, NULL);
    g_assert_cmpstr(strstr(errors, "Error"), ==, NULL);
    return output;
}

static double figure(const char *name)
{
    g_autofree char *label = g_strdup_printf("\n%s = ", name);
    const char *at = strstr(simulate(), label);
    g_assert_nonnull(at);
    return g_ascii_strtod(at + strlen(label), NULL);
}

static void test_loop_is_stable(void)
{
    g_assert_cmpfloat(figure("min_margin_degrees"), >, 45);
}

/* The relays carry 250 mA. */
static void test_limiter_acts_between_trip_and_relay_rating(void)
{
    g_assert_cmpfloat(figure("min_limit_a"), >, 1.2 * SETUP_MAX_TRIP_MA / 1e3);
    g_assert_cmpfloat(figure("max_short_a"), <, 0.2);
}

/* The BCP56 stands 5 V from its emitter to its base. */
static void test_transistor_is_not_reversed_too_far(void)
{
    g_assert_cmpfloat(figure("max_reverse_v"), <, 5);
}

static void test_settles_within_the_relay_time(void)
{
    g_assert_cmpfloat(figure("max_settling_s"), <, RAILS_RELAY_US / 1e6);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/regulator/loop-is-stable", test_loop_is_stable);
    g_test_add_func("/regulator/limiter-acts-between-trip-and-relay-rating",
                    test_limiter_acts_between_trip_and_relay_rating);
    g_test_add_func("/regulator/transistor-is-not-reversed-too-far",
                    test_transistor_is_not_reversed_too_far);
    g_test_add_func("/regulator/settles-within-the-relay-time", test_settles_within_the_relay_time);
    return g_test_run();
}
