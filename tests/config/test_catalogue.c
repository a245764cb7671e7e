/* Tests how users' own parts and profiles override the shipped ones, through the commands. */
#include "tests/support/cli_checks.h"

#include <glib/gstdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define PART "GDOA0069W"
#define OTHER_PART "QG-2832TLBFG02"
#define PROFILE(title)                                                                             \
    "[profile]\ntitle = " title "\nkind = burn-in\n[stage 1]\nduration = 1 h\npicture = all-on\n"

typedef struct {
    const char *parts, *profiles;
} Folders;

static Folders user, machine;

static const char *join(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return g_intern_string(path);
}

/* Gives the commands a user's folder and a machine's folder that do not exist yet. */
static void use_new_folders(void)
{
    const char *home = scratch_path("config"), *etc = scratch_path("etc");
    g_setenv("XDG_CONFIG_HOME", home, TRUE);
    g_setenv("OLEDQC_ETC", etc, TRUE);
    g_unsetenv("OLEDQC_PARTS");
    g_unsetenv("OLEDQC_PROFILES");
    user = (Folders){join(home, "oledqc/parts"), join(home, "oledqc/profiles")};
    machine = (Folders){join(etc, "parts"), join(etc, "profiles")};
}

/* Writes the shipped file of PART with one text replaced, and returns its path. */
static const char *put_part(const char *folder, const char *file, const char *from, const char *to)
{
    g_autoptr(GString) text = g_string_new(file_text("config/parts/" PART ".ini"));
    g_assert_cmpuint(g_string_replace(text, from, to, 0), >, 0);
    return put_file(folder, file, text->str, -1);
}

static const char *put_copy(const char *folder, const char *file)
{
    return put_part(folder, file, PART, PART);
}

/* This command loads a part, and needs no bench. */
static Run *use_part(const char *name)
{
    return run_oledqc("burnin", "profiles", "--part", name, NULL);
}

static void expect_usable(const char *name)
{
    g_autoptr(Run) run = use_part(name);
    g_assert_cmpint(run->status, ==, 0);
}

/* Fails the test unless PART is stopped for that cause, `parts` reports it, and another part
 * works. */
static void expect_only_part_stopped(const char *cause)
{
    g_autoptr(Run) stopped = use_part(PART);
    g_assert_cmpint(stopped->status, ==, 2);
    assert_holds(stopped->err, cause);
    g_autoptr(Run) listed = run_oledqc("parts", "--json", NULL);
    g_assert_cmpint(listed->status, ==, 2);
    assert_holds(listed->err, cause);
    assert_holds(listed->out, OTHER_PART);
    g_assert_null(strstr(listed->out, PART));
    expect_usable(OTHER_PART);
}

static void test_own_part_is_listed_beside_the_shipped_ones(void)
{
    use_new_folders();
    const char *path = put_part(user.parts, "mine.ini", PART, "MINE");
    g_autoptr(Run) run = run_oledqc("parts", NULL);
    g_assert_cmpint(run->status, ==, 0);
    assert_holds(run->out, path);
    assert_holds(run->out, PART);
    expect_usable("mine");
}

static void test_override_sets_the_limits(void)
{
    use_new_folders();
    put_part(user.parts, PART ".ini", "max 16 mA", "max 15 mA");
    g_autoptr(Run) run = run_oledqc("test", "--json", "--part", PART, "--camera", "none",
                                    "--sim-fault", "ibat=0.0155", NULL);
    g_assert_cmpstr(text_at(run->json, "defects.0.kind"), ==, "over-current");
}

static void test_user_overrides_machine_overrides_shipped(void)
{
    use_new_folders();
    const char *of_machine = put_copy(machine.parts, PART ".ini");
    g_autoptr(Run) first = run_oledqc("parts", NULL);
    g_autofree char *over_shipped = g_strdup_printf("machine: %s, overrides ", of_machine);
    assert_holds(first->out, over_shipped);
    const char *of_user = put_copy(user.parts, PART ".INI");
    g_autoptr(Run) second = run_oledqc("parts", NULL);
    g_autofree char *over_machine =
        g_strdup_printf("user: %s, overrides %s\n", of_user, of_machine);
    assert_holds(second->out, over_machine);
    g_assert_null(strstr(second->out, "machine: "));
}

static void test_environment_folder_replaces_all_others(void)
{
    use_new_folders();
    const char *folder = scratch_path("only");
    put_copy(folder, "any.ini");
    put_file(user.parts, PART ".ini", "wrong", -1);
    g_setenv("OLEDQC_PARTS", folder, TRUE);
    g_autoptr(Run) run = run_oledqc("parts", "--json", NULL);
    g_assert_cmpint(run->status, ==, 0);
    g_assert_cmpuint(json_array_size(run->json), ==, 1);
}

static void test_wrong_override_stops_its_part(void)
{
    use_new_folders();
    put_part(user.parts, "any.ini", "max 16 mA", "max 16 mV");
    expect_only_part_stopped("any.ini:");
}

static void test_override_with_no_readable_name_stops_its_part(void)
{
    static const char *const texts[] = {"", "nonsense", "PK\3\4"};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        use_new_folders();
        expect_only_part_stopped(put_file(machine.parts, "gdoa0069w.ini", texts[i], -1));
    }
}

static void test_dangling_link_stops_its_part(void)
{
    use_new_folders();
    g_assert_no_errno(g_mkdir_with_parents(user.parts, 0700));
    g_assert_no_errno(symlink("gone", join(user.parts, PART ".ini")));
    expect_only_part_stopped("leads to no file");
}

static void test_pipe_stops_its_part_without_waiting(void)
{
    use_new_folders();
    g_assert_no_errno(g_mkdir_with_parents(user.parts, 0700));
    g_assert_no_errno(mkfifo(join(user.parts, PART ".ini"), 0600));
    expect_only_part_stopped("not a regular file");
}

static void test_unreadable_override_stops_its_part(void)
{
    if (geteuid() == 0) {
        g_test_skip("root can read any file");
        return;
    }
    use_new_folders();
    g_assert_no_errno(chmod(put_copy(user.parts, PART ".ini"), 0));
    expect_only_part_stopped("Permission denied");
}

static void test_override_must_be_named_after_its_part(void)
{
    use_new_folders();
    put_copy(user.parts, "tighter.ini");
    expect_only_part_stopped("must be called " PART ".ini");
}

static void test_override_with_a_mistyped_name_stops_its_part(void)
{
    use_new_folders();
    put_part(user.parts, PART ".ini", PART, "GDOA069W");
    expect_only_part_stopped("is named after the part " PART);
}

static void test_two_files_of_one_part_stop_that_part(void)
{
    use_new_folders();
    put_copy(user.parts, PART ".ini");
    put_copy(user.parts, PART " (copy).ini");
    expect_only_part_stopped("also describes " PART);
}

static void test_wrong_file_below_an_override_is_only_reported(void)
{
    use_new_folders();
    put_copy(user.parts, PART ".ini");
    const char *wrong = put_file(machine.parts, PART ".ini", "nonsense", -1);
    expect_usable(PART);
    g_autoptr(Run) run = run_oledqc("parts", NULL);
    g_assert_cmpint(run->status, ==, 2);
    assert_holds(run->err, wrong);
}

static void test_wrong_file_of_no_known_part_gives_a_warning(void)
{
    use_new_folders();
    const char *wrong = put_file(user.parts, "new.ini", "nonsense", -1);
    g_autoptr(Run) run = use_part(PART);
    g_assert_cmpint(run->status, ==, 0);
    assert_holds(run->err, wrong);
}

static void test_folder_that_leads_nowhere_stops_every_part(void)
{
    use_new_folders();
    g_assert_no_errno(symlink("not-mounted", g_getenv("OLEDQC_ETC")));
    g_autoptr(Run) run = use_part(PART);
    g_assert_cmpint(run->status, ==, 2);
    assert_holds(run->err, "cannot read the folder");
}

static void test_editors_backups_are_ignored(void)
{
    static const char *const names[] = {PART ".ini~", PART ".ini.bak", "." PART ".ini.swp",
                                        ".#" PART ".ini", "#" PART ".ini#"};
    use_new_folders();
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        put_file(user.parts, names[i], "nonsense", -1);
    g_autoptr(Run) run = run_oledqc("parts", NULL);
    g_assert_cmpstr(run->err, ==, "");
    g_assert_cmpint(run->status, ==, 0);
}

static void test_template_is_found_but_listed_only_on_request(void)
{
    use_new_folders();
    g_autoptr(Run) parts = run_oledqc("parts", NULL);
    g_assert_null(strstr(parts->out, "TEMPLATE"));
    g_autoptr(Run) templates = run_oledqc("parts", "--templates", NULL);
    assert_holds(templates->out, "TEMPLATE-SH1106");
    g_assert_null(strstr(templates->out, PART));
    expect_usable("TEMPLATE-SH1106");
}

static void test_own_profile_overrides_and_adds(void)
{
    use_new_folders();
    put_file(machine.profiles, "burn-in.ini", PROFILE("Of the machine"), -1);
    put_file(machine.profiles, "extra.INI", PROFILE("Extra"), -1);
    put_file(user.profiles, "burn-in.ini", PROFILE("Of the user"), -1);
    g_autoptr(Run) run = use_part(PART);
    assert_holds(run->out, "Of the user");
    assert_holds(run->out, "Extra");
    assert_holds(run->out, "hot-running");
    g_assert_null(strstr(run->out, "Of the machine"));
}

static void test_own_profile_leaves_a_parts_datasheet_profile(void)
{
    use_new_folders();
    put_file(user.profiles, "lifetime.ini", PROFILE("Of the user"), -1);
    g_autoptr(Run) with_own_profile = use_part(PART);
    g_assert_null(strstr(with_own_profile->out, "Of the user"));
    g_autoptr(Run) without = use_part(OTHER_PART);
    assert_holds(without->out, "Of the user");
}

static void test_override_of_a_newer_file_gives_a_warning(void)
{
    use_new_folders();
    put_part(user.parts, PART ".ini", "\nversion = ", "\nversion = 0.");
    g_autoptr(Run) listed = run_oledqc("parts", NULL);
    g_assert_cmpint(listed->status, ==, 0);
    assert_holds(listed->err, "overrides the newer version");
    g_autoptr(Run) used = use_part(PART);
    assert_holds(used->err, "overrides the newer version");
}

static void test_leftover_placeholder_mark_gives_a_warning(void)
{
    use_new_folders();
    put_part(user.parts, PART ".ini", "\nversion = ", "\n# PLACEHOLDER\nversion = ");
    g_autoptr(Run) listed = run_oledqc("parts", NULL);
    assert_holds(listed->err, "still marked PLACEHOLDER");
}

static void test_claim_keeps_its_warranty_while_the_part_file_is_wrong(void)
{
    use_new_folders();
    const char *db = scratch_path("lots.db"), *claim = scratch_path("claim.html");
    g_autoptr(Run) inspected =
        run_oledqc("inspect", "--db", db, "--fixture", "sim", "--part", OTHER_PART, "--lot", "L1",
                   "--quantity", "2", "--sim-unit", "1:idd=0.001", NULL);
    g_assert_cmpint(inspected->status, ==, 1);
    put_file(user.parts, OTHER_PART ".ini", "nonsense", -1);
    g_autoptr(Run) written =
        run_oledqc("report", "--db", db, "--lot", "L1", "--kind", "claim", "--out", claim, NULL);
    g_assert_cmpint(written->status, ==, 0);
    assert_holds(file_text(claim), "12 months from");
}

static Run *start_run(const char *profile)
{
    return run_oledqc("burnin", "start", "--part", PART, "--profile", profile, "--db",
                      scratch_path("runs.db"), NULL);
}

static void test_wrong_profile_stops_only_itself(void)
{
    use_new_folders();
    const char *wrong = put_file(user.profiles, "burn-in.ini", "nonsense", -1);
    g_autoptr(Run) stopped = start_run("burn-in");
    g_assert_cmpint(stopped->status, ==, 2);
    assert_holds(stopped->err, wrong);
    g_autoptr(Run) other = start_run("hot-running");
    g_assert_cmpint(other->status, ==, 0);
}

static void test_wrong_profile_is_reported_beside_the_others(void)
{
    use_new_folders();
    const char *wrong = put_file(user.profiles, "burn-in.ini", "nonsense", -1);
    g_autoptr(Run) profiles = use_part(PART);
    g_assert_cmpint(profiles->status, ==, 2);
    assert_holds(profiles->err, wrong);
    assert_holds(profiles->out, "hot-running");
    g_autoptr(Run) parts = run_oledqc("parts", NULL);
    g_assert_cmpint(parts->status, ==, 0);
    assert_holds(parts->err, wrong);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/catalogue/own-part-is-listed-beside-the-shipped-ones",
                    test_own_part_is_listed_beside_the_shipped_ones);
    g_test_add_func("/catalogue/override-sets-the-limits", test_override_sets_the_limits);
    g_test_add_func("/catalogue/user-overrides-machine-overrides-shipped",
                    test_user_overrides_machine_overrides_shipped);
    g_test_add_func("/catalogue/environment-folder-replaces-all-others",
                    test_environment_folder_replaces_all_others);
    g_test_add_func("/catalogue/wrong-override-stops-its-part", test_wrong_override_stops_its_part);
    g_test_add_func("/catalogue/override-with-no-readable-name-stops-its-part",
                    test_override_with_no_readable_name_stops_its_part);
    g_test_add_func("/catalogue/dangling-link-stops-its-part", test_dangling_link_stops_its_part);
    g_test_add_func("/catalogue/pipe-stops-its-part-without-waiting",
                    test_pipe_stops_its_part_without_waiting);
    g_test_add_func("/catalogue/unreadable-override-stops-its-part",
                    test_unreadable_override_stops_its_part);
    g_test_add_func("/catalogue/override-must-be-named-after-its-part",
                    test_override_must_be_named_after_its_part);
    g_test_add_func("/catalogue/override-with-a-mistyped-name-stops-its-part",
                    test_override_with_a_mistyped_name_stops_its_part);
    g_test_add_func("/catalogue/two-files-of-one-part-stop-that-part",
                    test_two_files_of_one_part_stop_that_part);
    g_test_add_func("/catalogue/wrong-file-below-an-override-is-only-reported",
                    test_wrong_file_below_an_override_is_only_reported);
    g_test_add_func("/catalogue/wrong-file-of-no-known-part-gives-a-warning",
                    test_wrong_file_of_no_known_part_gives_a_warning);
    g_test_add_func("/catalogue/folder-that-leads-nowhere-stops-every-part",
                    test_folder_that_leads_nowhere_stops_every_part);
    g_test_add_func("/catalogue/editors-backups-are-ignored", test_editors_backups_are_ignored);
    g_test_add_func("/catalogue/template-is-found-but-listed-only-on-request",
                    test_template_is_found_but_listed_only_on_request);
    g_test_add_func("/catalogue/own-profile-overrides-and-adds",
                    test_own_profile_overrides_and_adds);
    g_test_add_func("/catalogue/own-profile-leaves-a-parts-datasheet-profile",
                    test_own_profile_leaves_a_parts_datasheet_profile);
    g_test_add_func("/catalogue/override-of-a-newer-file-gives-a-warning",
                    test_override_of_a_newer_file_gives_a_warning);
    g_test_add_func("/catalogue/leftover-placeholder-mark-gives-a-warning",
                    test_leftover_placeholder_mark_gives_a_warning);
    g_test_add_func("/catalogue/claim-keeps-its-warranty-while-the-part-file-is-wrong",
                    test_claim_keeps_its_warranty_while_the_part_file_is_wrong);
    g_test_add_func("/catalogue/wrong-profile-stops-only-itself",
                    test_wrong_profile_stops_only_itself);
    g_test_add_func("/catalogue/wrong-profile-is-reported-beside-the-others",
                    test_wrong_profile_is_reported_beside_the_others);
    return g_test_run();
}
