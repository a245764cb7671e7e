/* Tests what all commands share: help, the version, suggestions, and warnings about files. */
#include "config/src/version.h"
#include "tests/support/cli_checks.h"

/* The longest line of a purpose, and the fewest bytes that can make a useful one. */
#define MAX_COLUMNS 80
#define MIN_PURPOSE_LENGTH 20

static Run *run_line(const char *line)
{
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) words = NULL;
    g_shell_parse_argv(line, NULL, &words, &error);
    g_assert_no_error(error);
    return run_with_input(NULL, (const char *const *)words);
}

/* Returns the first group of each line that matches, as a new array. */
static GStrv find_all(const char *pattern, const char *text)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_autoptr(GStrvBuilder) found = g_strv_builder_new();
    for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *group = g_match_info_fetch(match, 1);
        g_strv_builder_add(found, group);
    }
    return g_strv_builder_end(found);
}

/* Adds the help of every command that `help` lists, and of their subcommands. */
static void collect_helps(const char *parent, const char *help, GHashTable *helps)
{
    g_auto(GStrv) names = find_all("^  ([a-z]+) ", g_str_has_prefix(help, "Usage: ") ? help : "");
    for (char **name = names; *name; name++) {
        char *command = g_strchug(g_strjoin(" ", parent, *name, NULL));
        g_autofree char *line = g_strconcat("help ", command, NULL);
        g_autoptr(Run) run = run_line(line);
        g_assert_cmpstr(run->err, ==, "");
        g_assert_cmpint(run->status, ==, 0);
        g_hash_table_insert(helps, command, g_strdup(run->out));
        collect_helps(command, run->out, helps);
    }
}

/* Returns a table from each command, such as "lots show", to its help. It is made only once. */
static GHashTable *all_helps(void)
{
    static GHashTable *helps;
    if (!helps) {
        helps = g_hash_table_new(g_str_hash, g_str_equal);
        g_autoptr(Run) overview = run_line("help");
        collect_helps("", overview->out, helps);
    }
    return helps;
}

static void test_help_starts_with_the_usage(void)
{
    g_autoptr(Run) run = run_oledqc("--help", NULL);
    g_assert_cmpint(run->status, ==, 0);
    g_assert_true(g_str_has_prefix(run->out, "Usage: oledqc"));
}

static void test_overview_groups_commands_by_job(void)
{
    g_autoptr(Run) run = run_line("help");
    assert_holds(run->out, "\nBurn-in and lifetime:\n  burnin ");
    assert_holds(run->out, "\nSampling and QA:\n  audit ");
}

static void test_overview_lists_every_command_file(void)
{
    g_autoptr(GDir) folder = g_dir_open("station/cli", 0, NULL);
    g_assert_nonnull(folder);
    for (const char *file; (file = g_dir_read_name(folder));) {
        g_auto(GStrv) name = find_all("^cmd_(\\w+)\\.c$", file);
        if (*name && !g_hash_table_contains(all_helps(), *name))
            g_error("the overview lacks %s", *name);
    }
}

static void test_help_command_equals_the_help_option(void)
{
    g_autoptr(Run) run = run_line("lots show --help");
    g_assert_cmpstr(run->out, ==, g_hash_table_lookup(all_helps(), "lots show"));
}

static void test_help_takes_an_action_word(void)
{
    g_autoptr(Run) run = run_line("help camera flat");
    g_assert_cmpstr(run->out, ==, g_hash_table_lookup(all_helps(), "camera"));
}

static void test_help_never_runs_the_command(void)
{
    g_autoptr(Run) run = run_line("help yield --lot");
    g_assert_cmpstr(run->out, ==, g_hash_table_lookup(all_helps(), "yield"));
}

static void test_every_command_has_a_purpose(void)
{
    GHashTableIter commands;
    g_hash_table_iter_init(&commands, all_helps());
    for (void *command, *help; g_hash_table_iter_next(&commands, &command, &help);) {
        g_auto(GStrv) paragraphs = g_strsplit(help, "\n\n", -1);
        const char *purpose = paragraphs[1];
        if (strlen(purpose) < MIN_PURPOSE_LENGTH || !g_str_has_suffix(purpose, "."))
            g_error("%s has no purpose: %s", (char *)command, (char *)help);
        g_auto(GStrv) lines = g_strsplit(purpose, "\n", -1);
        for (char **line = lines; *line; line++)
            g_assert_cmpuint(strlen(*line), <=, MAX_COLUMNS);
    }
}

/* Options are parsed in order, so --help at the end is reached only if all before it are known. */
static void test_every_command_has_an_example_that_parses(void)
{
    GHashTableIter commands;
    g_hash_table_iter_init(&commands, all_helps());
    for (void *command, *help; g_hash_table_iter_next(&commands, &command, &help);) {
        g_auto(GStrv) examples = find_all("^    oledqc (.*)$", help);
        if (!*examples)
            g_error("%s has no example", (char *)command);
        for (char **example = examples; *example; example++) {
            g_autofree char *line = g_strconcat(*example, " --help", NULL);
            g_autofree char *usage = g_strconcat("Usage:\n  oledqc ", command, " ", NULL);
            g_autoptr(Run) run = run_line(line);
            g_assert_cmpstr(run->err, ==, "");
            assert_holds(run->out, usage);
        }
    }
}

static void test_wrong_option_before_help_is_refused(void)
{
    g_autoptr(Run) run = run_line("yield --lots L1 --help");
    g_assert_cmpint(run->status, ==, 2);
}

static void test_version_is_printed(void)
{
    g_autoptr(Run) run = run_line("--version");
    g_assert_cmpint(run->status, ==, 0);
    g_assert_cmpstr(run->out, ==, "oledqc " OLEDQC_VERSION "\n");
}

static void test_version_is_that_of_the_package(void)
{
    g_auto(GStrv) versions = find_all("^oledqc \\((.*?)\\)", file_text("debian/changelog"));
    g_assert_cmpstr(versions[0], ==, OLEDQC_VERSION);
}

static void test_no_command_is_bad_usage(void)
{
    g_autoptr(Run) run = run_oledqc(NULL);
    g_assert_cmpint(run->status, ==, 2);
}

static void test_unknown_command_is_bad_usage(void)
{
    g_autoptr(Run) run = run_oledqc("frobnicate", NULL);
    g_assert_cmpint(run->status, ==, 2);
    assert_holds(run->err, "unknown command 'frobnicate'; see oledqc --help");
}

static void test_mistyped_command_gets_a_suggestion(void)
{
    static const char *const cases[][2] = {{"inpsect", "inspect"},
                                           {"analyse", "analyze"},
                                           {"burn-in", "burnin"},
                                           {"LOTS", "lots"},
                                           {"calib", "calibrate"},
                                           {"lots shwo L1", "show"},
                                           {"burnin --db x strat", "start"},
                                           {"camera chek", "check"},
                                           {"help reprot", "report"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Run) run = run_line(cases[i][0]);
        g_autofree char *question = g_strdup_printf("did you mean '%s'?", cases[i][1]);
        assert_holds(run->err, question);
        g_assert_cmpint(run->status, ==, 2);
        g_assert_cmpstr(run->out, ==, "");
    }
}

static void test_missing_database_is_read_as_empty_with_a_warning(void)
{
    const char *db = scratch_path("absent.db");
    g_autoptr(Run) run = run_oledqc("yield", "--json", "--db", db, NULL);
    g_assert_cmpint(run->status, ==, 0);
    g_assert_cmpstr(run->out, ==, "[]\n");
    assert_holds(run->err, "absent.db; it is read as empty");
    g_assert_false(g_file_test(db, G_FILE_TEST_EXISTS));
}

static Run *plan_lot(const char *db)
{
    return run_oledqc("inspect", "--plan-only", "--part", "GDOA0069W", "--lot", "L", "--quantity",
                      "5", "--db", db, NULL);
}

static void test_new_database_is_created_with_one_warning(void)
{
    const char *db = scratch_path("new.db");
    g_autoptr(Run) first = plan_lot(db);
    assert_holds(first->err, "new.db; a new one will be created");
    g_autoptr(Run) second = plan_lot(db);
    g_assert_null(strstr(second->err, "no database"));
    g_assert_cmpint(first->status, ==, second->status);
}

static Run *write_summary(const char *path, const char *format_option)
{
    return run_oledqc("report", "--kind", "summary", "--db", scratch_path("absent.db"), "--out",
                      path, format_option, NULL);
}

static void test_unknown_ending_is_written_as_html_with_a_warning(void)
{
    const char *path = scratch_path("summary.docx");
    g_autoptr(Run) run = write_summary(path, NULL);
    g_assert_cmpint(run->status, ==, 0);
    assert_holds(run->err, "summary.docx names no format, so it is written as html");
    assert_holds(file_text(path), "<html");
}

static void test_known_ending_or_stated_format_gives_no_warning(void)
{
    const char *const cases[][2] = {{scratch_path("summary.CSV"), NULL},
                                    {scratch_path("summary.txt"), "--format=csv"},
                                    {"-", NULL}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Run) run = write_summary(cases[i][0], cases[i][1]);
        g_assert_cmpint(run->status, ==, 0);
        g_assert_null(strstr(run->err, "names no format"));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cli/help-starts-with-the-usage", test_help_starts_with_the_usage);
    g_test_add_func("/cli/overview-groups-commands-by-job", test_overview_groups_commands_by_job);
    g_test_add_func("/cli/overview-lists-every-command-file",
                    test_overview_lists_every_command_file);
    g_test_add_func("/cli/help-command-equals-the-help-option",
                    test_help_command_equals_the_help_option);
    g_test_add_func("/cli/help-takes-an-action-word", test_help_takes_an_action_word);
    g_test_add_func("/cli/help-never-runs-the-command", test_help_never_runs_the_command);
    g_test_add_func("/cli/every-command-has-a-purpose", test_every_command_has_a_purpose);
    g_test_add_func("/cli/every-command-has-an-example-that-parses",
                    test_every_command_has_an_example_that_parses);
    g_test_add_func("/cli/wrong-option-before-help-is-refused",
                    test_wrong_option_before_help_is_refused);
    g_test_add_func("/cli/version-is-printed", test_version_is_printed);
    g_test_add_func("/cli/version-is-that-of-the-package", test_version_is_that_of_the_package);
    g_test_add_func("/cli/no-command-is-bad-usage", test_no_command_is_bad_usage);
    g_test_add_func("/cli/unknown-command-is-bad-usage", test_unknown_command_is_bad_usage);
    g_test_add_func("/cli/mistyped-command-gets-a-suggestion",
                    test_mistyped_command_gets_a_suggestion);
    g_test_add_func("/cli/missing-database-is-read-as-empty-with-a-warning",
                    test_missing_database_is_read_as_empty_with_a_warning);
    g_test_add_func("/cli/new-database-is-created-with-one-warning",
                    test_new_database_is_created_with_one_warning);
    g_test_add_func("/cli/unknown-ending-is-written-as-html-with-a-warning",
                    test_unknown_ending_is_written_as_html_with_a_warning);
    g_test_add_func("/cli/known-ending-or-stated-format-gives-no-warning",
                    test_known_ending_or_stated_format_gives_no_warning);
    return g_test_run();
}
