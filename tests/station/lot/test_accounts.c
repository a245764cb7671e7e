#include "station/lot/qa_accounts.h"
#include "tests/support/made.h"
#include "tests/support/run.h"

static const char *db;

/* Each try opens the database afresh, as after a restart. "" is success. */
static void expect(const char *pin, int64_t now_s, const char *words)
{
    g_autoptr(Store) store = store_open(db, true, NULL);
    g_autoptr(GError) error = NULL;
    g_assert_cmpint(qa_accounts_verify(store, "QA 1", pin, now_s, &error), ==, !*words);
    assert_holds(error ? error->message : "", words);
}

static void test_pins(void)
{
    db = scratch_path("lots.db");
    g_autoptr(Run) too_short =
        run_with_input("12\n", (const char *const[]){"qa", "add", "QA 1", "--db", db, NULL});
    g_autoptr(Run) added = run_with_input(
        "135790\n", (const char *const[]){"qa", "add", "QA 1", "--json", "--db", db, NULL});
    g_assert_true(too_short->status == 2 && g_str_equal(text_at(added->json, "0.name"), "QA 1"));
    g_assert_cmpint(
        made_ask(db, "SELECT hash LIKE '$argon2id$%' AND NOT instr(hash, '135790') FROM people"),
        ==, 1);
    const int64_t start = 100000;
    for (int i = 0; i < 3; i++)
        expect("1111", start, "wrong");
    expect("135790", start + 29, "try again in 1 s");
    expect("1111", start + 30, "wrong");
    expect("135790", start + 30, "try again in 60 s");
    expect("135790", 0, "try again in 3600 s");
    expect("135790", 3600, "");
    expect("1111", 3600, "the PIN is wrong");
    expect("135790", 3600, "");
    g_autoptr(Run) removed = run_oledqc("qa", "remove", "QA 1", "--json", "--db", db, NULL);
    g_assert_cmpstr(removed->out, ==, "[]\n");
    expect("135790", start, "QA has no");
    g_assert_cmpint(made_ask(db, "SELECT count(*) FROM audit_trail WHERE action = 'account'"), ==,
                    2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/accounts/pins", test_pins);
    return g_test_run();
}
