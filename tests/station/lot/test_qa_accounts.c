/* QA's accounts and their PINs. */
#include "db/store.h"
#include "station/lot/qa_accounts.h"
#include "tests/support/run.h"
#include "tests/support/snapshot.h"
#include "tests/support/synthetic.h"

#define PIN "135790"
#define START_S 100000

static const char *with_account(void)
{
    const char *db = scratch_path("lots.db");
    g_autoptr(Run) added = run_with_input(
        PIN "\n", (const char *const[]){"qa", "add", "QA 1", "--json", "--db", db, NULL});
    g_assert_cmpstr(text_at(added->json, "0.name"), ==, "QA 1");
    return db;
}

/* Each call opens the database again, as after a restart. A `refusal` of "" expects success. */
static void expect(const char *db, const char *pin, int64_t now_s, const char *refusal)
{
    g_autoptr(Store) store = store_open(db, true, NULL);
    g_autoptr(GError) error = NULL;
    g_assert_cmpint(qa_accounts_verify(store, "QA 1", pin, now_s, &error), ==, !*refusal);
    assert_holds(error ? error->message : "", refusal);
}

static const char *with_locked_account(void)
{
    const char *db = snapshot_copy(with_account);
    for (int i = 0; i < 3; i++)
        expect(db, "1111", START_S, "wrong");
    return db;
}

static void test_short_pin_is_refused(void)
{
    g_autoptr(Run) run = run_with_input(
        "12\n", (const char *const[]){"qa", "add", "QA 1", "--db", scratch_path("lots.db"), NULL});
    g_assert_cmpint(run->status, ==, 2);
}

static void test_only_a_hash_is_stored(void)
{
    g_assert_cmpint(sqlite_number(snapshot_copy(with_account),
                                  "SELECT hash LIKE '$argon2id$%' AND NOT instr(hash, '" PIN
                                  "') FROM people"),
                    ==, 1);
}

static void test_three_wrong_pins_lock_the_name(void)
{
    expect(snapshot_copy(with_locked_account), PIN, START_S + 29, "try again in 1 s");
}

static void test_another_wrong_pin_doubles_the_lock(void)
{
    const char *db = snapshot_copy(with_locked_account);
    expect(db, "1111", START_S + 30, "wrong");
    expect(db, PIN, START_S + 30, "try again in 60 s");
}

static void test_clock_set_back_locks_for_an_hour_at_most(void)
{
    const char *db = snapshot_copy(with_locked_account);
    expect(db, PIN, 0, "try again in 3600 s");
    expect(db, PIN, 3600, "");
}

static void test_right_pin_clears_the_failures(void)
{
    const char *db = snapshot_copy(with_locked_account);
    expect(db, PIN, START_S + 30, "");
    expect(db, "1111", START_S + 30, "the PIN is wrong");
    expect(db, PIN, START_S + 30, "");
}

static void test_removal_is_audited_and_ends_access(void)
{
    const char *db = snapshot_copy(with_account);
    g_autoptr(Run) removed = run_oledqc("qa", "remove", "QA 1", "--json", "--db", db, NULL);
    g_assert_cmpstr(removed->out, ==, "[]\n");
    expect(db, PIN, START_S, "QA has no");
    g_assert_cmpint(sqlite_number(db, "SELECT count(*) FROM audit_trail WHERE action = 'account'"),
                    ==, 2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/qa-accounts/short-pin-is-refused", test_short_pin_is_refused);
    g_test_add_func("/qa-accounts/only-a-hash-is-stored", test_only_a_hash_is_stored);
    g_test_add_func("/qa-accounts/three-wrong-pins-lock-the-name",
                    test_three_wrong_pins_lock_the_name);
    g_test_add_func("/qa-accounts/another-wrong-pin-doubles-the-lock",
                    test_another_wrong_pin_doubles_the_lock);
    g_test_add_func("/qa-accounts/clock-set-back-locks-for-an-hour-at-most",
                    test_clock_set_back_locks_for_an_hour_at_most);
    g_test_add_func("/qa-accounts/right-pin-clears-the-failures",
                    test_right_pin_clears_the_failures);
    g_test_add_func("/qa-accounts/removal-is-audited-and-ends-access",
                    test_removal_is_audited_and_ends_access);
    return g_test_run();
}
