/* Tests which cause is named for the figures of a photograph. */
#include "patterns/compare/causes.h"

#include <glib.h>

/* The figures of a good photograph. A case overrides some of them. */
static PhotoFigures good_but(PhotoFigures changes)
{
    changes.least_pitch_px = changes.least_pitch_px ? changes.least_pitch_px : 5;
    changes.most_pitch_px = changes.most_pitch_px ? changes.most_pitch_px : changes.least_pitch_px;
    changes.foreshortening = changes.foreshortening ? changes.foreshortening : 0.95;
    changes.level = changes.level ? changes.level : 0.6;
    return changes;
}

static void test_first_cause_is_the_one_to_remedy(void)
{
    static const struct {
        PhotoFigures changes;
        const char *cause;
    } cases[] = {
        {{.spill = 0.12, .noise = 0.04, .ground = 0.1, .ground_span = 0.08}, NULL},
        {{.lit_cut_off = true, .panel_cut_off = true, .noise = 0.3}, "cut-off"},
        {{.panel_cut_off = true}, "unlit-part-cut-off"},
        {{.panel_cut_off = true, .clipped = 0.9}, "overexposed"},
        {{.clipped = 0.9, .level = 1, .spill = 0.3, .ground = 0.4}, "overexposed"},
        {{.clipped = 0.9, .level = 0.5, .spread = 0.02}, NULL},
        {{.level = 0.9, .spill = 0.3}, "overexposed"},
        {{.spill = 0.3, .noise = 0.2, .ground = 0.3}, "out-of-focus"},
        {{.least_pitch_px = 2.5, .spill = 0.3}, "too-small"},
        {{.least_pitch_px = 2.5, .most_pitch_px = 3, .foreshortening = 0.83}, "too-small"},
        {{.least_pitch_px = 3.2, .most_pitch_px = 4, .foreshortening = 0.8}, "tilted"},
        {{.foreshortening = 0.8}, NULL},
        {{.foreshortening = 0.6}, "tilted"},
        {{.level = 0.1}, NULL},
        {{.level = 0.1, .noise = 0.1}, "too-dark"},
        {{.noise = 0.1}, "noisy"},
        {{.ground = 0.2, .ground_span = 0.2}, "stray-light"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const PhotoFigures figures = good_but(cases[i].changes);
        const Cause cause = causes_first(causes_of_figures(&figures));
        g_test_message("case %zu", i);
        g_assert_cmpstr(cause == CAUSES ? NULL : cause_name(cause), ==, cases[i].cause);
    }
}

static void test_each_cause_has_its_own_name_and_text(void)
{
    for (Cause cause = 0; cause < CAUSES; cause++) {
        g_assert_nonnull(cause_name(cause));
        g_assert_nonnull(cause_text(cause));
        for (Cause other = 0; other < cause; other++) {
            g_assert_cmpstr(cause_name(cause), !=, cause_name(other));
            g_assert_cmpstr(cause_text(cause), !=, cause_text(other));
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/causes/first-cause-is-the-one-to-remedy",
                    test_first_cause_is_the_one_to_remedy);
    g_test_add_func("/causes/each-cause-has-its-own-name-and-text",
                    test_each_cause_has_its_own_name_and_text);
    return g_test_run();
}
