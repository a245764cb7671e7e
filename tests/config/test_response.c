/* Reading, writing and applying a camera's response. */
#include "config/src/response.h"
#include "tests/support/run.h"

/* The lights of sRGB and BT.709 are those that their standards give for these codes. */
static void test_codes_give_their_light_after_a_round_trip(void)
{
    static const struct {
        const char *text;
        double code, top_code, light;
    } cases[] = {{"srgb", 188, 255, 0.5029},
                 {" BT.709 ", 180, 255, 0.5006},
                 {"bt709, black 16, white 235", 235, 255, 1},
                 {"bt709, black 16, white 235", 10, 255, 0},
                 {"linear", 1024, 4095, 0.2501},
                 {"linear white=1100 black=100", 600, 65535, 0.5},
                 {"gamma 2", 51, 255, 0.04},
                 {"table 10:0 60:10 210:160", 35, 255, 0.03125},
                 {"table 10:0 60:10 210:160", 110, 255, 0.25}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        Response response, again;
        g_assert_cmpstr(response_parse(cases[i].text, &response), ==, NULL);
        g_autofree char *text = response_format(&response);
        g_assert_cmpstr(response_parse(text, &again), ==, NULL);
        g_assert_cmpfloat_with_epsilon(response_light(&again, cases[i].code, cases[i].top_code),
                                       cases[i].light, 2e-4);
    }
}

static void test_bad_text_is_refused_with_its_cause(void)
{
    g_autofree char *endless = g_strnfill(RESPONSE_MAX_TEXT + 1, ' ');
    g_autoptr(GString) crowded = g_string_new("table");
    for (int i = 0; i <= RESPONSE_MAX_POINTS; i++)
        g_string_append_printf(crowded, " %d:%d", 5 * i, i);
    const char *const cases[][2] = {{"", "srgb, bt709, linear"},
                                    {"s-curve", "camera check"},
                                    {"gamma", "from 0.5 to 4"},
                                    {"gamma nan", "from 0.5 to 4"},
                                    {"linear white", "white needs a code"},
                                    {"linear white 70000", "white needs a code"},
                                    {"linear white 200 white 255", "once each"},
                                    {"linear black 200 white 235", "64 codes"},
                                    {"table 0:0", "ends at white"},
                                    {"table 0:1 255:2", "with light 0"},
                                    {"table 0:0 200:1 100:2", "must both rise"},
                                    {"table 0:0 255", "CODE:LIGHT"},
                                    {crowded->str, "at most 32 points"},
                                    {endless, "at most 1000"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        Response response;
        g_autofree char *cause = response_parse(cases[i][0], &response);
        assert_holds(cause, cases[i][1]);
        g_assert_cmpint(response.curve, ==, RESPONSE_UNKNOWN);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/response/codes-give-their-light-after-a-round-trip",
                    test_codes_give_their_light_after_a_round_trip);
    g_test_add_func("/response/bad-text-is-refused-with-its-cause",
                    test_bad_text_is_refused_with_its_cause);
    return g_test_run();
}
