/* Which results of the known good module prove a socket. */
#include "station/unit/socket_check.h"
#include "tests/support/direct.h"
#include "tests/support/run.h"

/* The part's limit for ibat is 16 mA. */
static bool prove_with(const char *faults, GError **error)
{
    Part part;
    g_auto(Rig) rig = {0};
    SocketCheck check = {.sample = 1};
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    direct_open(&rig, &part, DIRECT_HOST_BUILD);
    rig.settings.assurance = assurance_defaults();
    rig.settings.assurance.guarded = true;
    direct_load(1, faults);
    return socket_check_prove(&check, &rig, error);
}

static void test_marginal_reading_proves_the_socket(void)
{
    g_autoptr(GError) error = NULL;
    const bool proved = prove_with("ibat=0.0157 icc=0.0058", &error);
    g_assert_no_error(error);
    g_assert_true(proved);
}

static void test_over_current_does_not_prove_it(void)
{
    g_autoptr(GError) error = NULL;
    g_assert_false(prove_with("ibat=0.018", &error));
    assert_holds(error->message, "the good module fails in this socket");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/socket-proof/marginal-reading-proves-the-socket",
                    test_marginal_reading_proves_the_socket);
    g_test_add_func("/socket-proof/over-current-does-not-prove-it",
                    test_over_current_does_not_prove_it);
    return g_test_run();
}
