/* Every shipped profile, as it is, for every part, to its verdict in virtual time. */
#include "tests/support/burn.h"

#include <math.h>
#include <stdio.h>

#define PIECES 3

/* Heat alone cannot tell a life in the room, so that one profile has no verdict to give. */
static bool runs_well(Burn *burn, const Part *part, const Profile *profile)
{
    const BurninRun run = burn_until(
        burn, burn_order(burn, part->name, profile->name, PIECES, NULL, NULL), PHASE_DONE, 0);
    g_autofree char *sql =
        g_strdup_printf("SELECT count(*) = %d FROM run_units WHERE run_id = %d AND result = 'pass'",
                        PIECES, (int)run.id);
    const bool accelerated = profile->kind == PROFILE_LIFETIME && !isnan(profile_hottest(profile));
    const bool well = *burn_ask(burn, sql) == '1' && fabs(run.exposure_s - run.planned_s) < 1e-3 &&
                      run.result == (accelerated ? RESULT_INCONCLUSIVE : RESULT_PASS);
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
        for (guint n = 0; n < profiles->len; n++, all++)
            well += runs_well(burn, part, &g_array_index(profiles, Profile, n));
    }
    printf("profiles: %d of %d pairs of part and profile reach their verdict with no complaint\n",
           well, all);
    return well < all || all == 0;
}
