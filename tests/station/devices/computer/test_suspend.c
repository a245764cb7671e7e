/* The suspend lock, as `oledqc doctor` reports it, against the real logind and polkit. */
#include "station/devices/computer/suspend_inhibit.h"
#include "tests/support/child.h"
#include "tests/support/run.h"

typedef struct {
    const char *rule, *group, *state, *detail;
} Case;

static void test_doctor(const void *user)
{
    const Case *expected = user;
    if (*child_output(
            "sh -c 'unshare --mount --pid --net --fork --mount-proc true 2>&1 || echo no'")) {
        g_test_skip("a private logind needs root and namespaces");
        return;
    }
    const char *row = child_output("sh -c 'tests/support/peers/private_logind %s %s doctor 2>&1 | "
                                   "grep -E \"^[a-z]+ +suspend|did not start\"'",
                                   expected->rule, expected->group);
    g_assert_true(g_str_has_prefix(row, expected->state));
    assert_holds(row, expected->detail);
}

static void test_no_bus(void)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *address = g_strconcat("unix:path=", scratch_path("no-bus"), NULL);
    g_setenv("DBUS_SYSTEM_BUS_ADDRESS", address, TRUE);
    g_assert_false(suspend_inhibit_check(&error));
    assert_holds(error->message, "logind cannot be reached");
}

int main(int argc, char **argv)
{
    static const Case no_rule = {"no-rule", "dialout", "warning", "logind refused"},
                      rule = {"rule", "dialout", "ok", "laptop's lid"},
                      other_group = {"rule", "video", "warning", "join the dialout group"},
                      logged_in = {"logged-in", "dialout", "warning", "while nobody is logged in"};
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/suspend/no-rule", &no_rule, test_doctor);
    g_test_add_data_func("/suspend/rule", &rule, test_doctor);
    g_test_add_data_func("/suspend/other-group", &other_group, test_doctor);
    g_test_add_data_func("/suspend/only-while-logged-in", &logged_in, test_doctor);
    g_test_add_func("/suspend/no-bus", test_no_bus);
    return g_test_run();
}
