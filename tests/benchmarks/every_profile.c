/* Runs every shipped profile unchanged for every part, in virtual time, and checks its verdict. */
#include "tests/support/burn.h"

#include <math.h>
#include <stdio.h>

#define PIECES 3

/* A hot lifetime run cannot tell the life at room temperature without an activation energy, so it
 * must be inconclusive. Every other run of good modules must pass. */
static bool gets_expected_verdict(Burn *burn, const Part *part, const Profile *profile)
{
    const BurninRun run = burn_until(
        burn, burn_order(burn, part->name, profile->name, PIECES, NULL, NULL), PHASE_DONE, 0);
    g_autofree char *sql =
        g_strdup_printf("SELECT count(*) = %d FROM run_units WHERE run_id = %d AND result = 'pass'",
                        PIECES, (int)run.id);
    const bool accelerated = profile->kind == PROFILE_LIFETIME && !isnan(profile_hottest(profile));
    const Result expected = accelerated ? RESULT_INCONCLUSIVE : RESULT_PASS;
    const bool all_passed = g_str_equal(burn_query(burn, sql), "1");
    const bool fully_exposed = fabs(run.exposure_s - run.planned_s) < 1e-3;
    const bool well = all_passed && fully_exposed && run.result == expected;
    if (!well)
        printf("profile %s of %s: %s. %s\n", profile->name, part->name, result_names[run.result],
               run.doing);
    return well;
}

int main(void)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    g_autoptr(Burn) burn = burn_new("watch = 20 min\nlease = 1 h\n");
    int all = 0, well = 0;
    burn->settings.camera = NULL;
    for (guint i = 0; i < parts->len; i++) {
        const Part *part = &g_array_index(parts, Part, i);
        g_autoptr(GArray) profiles = profiles_load_all(part, NULL);
        for (guint n = 0; n < profiles->len; n++) {
            all++;
            if (gets_expected_verdict(burn, part, &g_array_index(profiles, Profile, n)))
                well++;
        }
    }
    printf("profiles: %d of %d pairs of part and profile reach their verdict with no complaint\n",
           well, all);
    return well < all || all == 0;
}
