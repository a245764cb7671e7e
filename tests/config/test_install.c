/* Stages an install of the programs under test, and uses it from another folder. */
#include "tests/support/run.h"

/* Runs a bash script that must succeed, and returns what it printed. */
static char *shell(const char *script)
{
    const char *argv[] = {"bash", "-ec", script, NULL};
    char *out = NULL;
    int status = -1;
    g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &out, NULL, &status,
                 NULL);
    if (status != 0)
        g_error("'%s' failed after printing: %s", script, out);
    return out;
}

static void assert_prints(const char *script, const char *text)
{
    g_autofree char *out = shell(script);
    assert_holds(out, text);
}

#define MAKE(goal) "make -s " goal " B=\"$BUILT\" PREFIX='/opt/R&D 2' DESTDIR=\"$STAGE\"; "
#define INSTALLED "cd /; root=\"$STAGE/opt/R&D 2\"; PATH=$root/bin:$PATH; "

/* Installs into a new folder, which $STAGE then names. */
static void install(void)
{
    g_autofree char *built = g_path_get_dirname(g_getenv("OLEDQC"));
    g_setenv("BUILT", built, TRUE);
    g_setenv("STAGE", scratch_path("stage"), TRUE);
    g_unsetenv("OLEDQC_SIM");
    g_unsetenv("MAKEFLAGS");
    g_free(shell(MAKE("install-built")));
}

/* The tests that change nothing share one install. */
static void use_shared_install(void)
{
    static const char *stage;
    if (!stage) {
        install();
        stage = g_intern_string(g_getenv("STAGE"));
    }
    g_setenv("STAGE", stage, TRUE);
}

static void test_programs_find_their_files(void)
{
    use_shared_install();
    /* This needs the part file, the bench and the firmware image. */
    assert_prints(INSTALLED "oledqc test --part GDOA0069W --fixture sim-avr --camera none --json "
                            "--sim-fault empty || test $? = 3",
                  "the socket is empty");
    assert_prints(INSTALLED "oledqc burnin profiles --part GDOA0069W", "hot-running");
}

static void test_system_files_are_filled_in(void)
{
    use_shared_install();
    assert_prints(INSTALLED "cat \"$root\"/share/polkit-1/rules.d/*", "inhibit-block-sleep");
    assert_prints(INSTALLED "cat \"$root/lib/systemd/user/oledqc.service\"",
                  "ExecStart=\"/opt/R&D 2/bin/oledqc\" service");
}

static void test_manual_has_options_purposes_and_examples(void)
{
    use_shared_install();
    assert_prints(INSTALLED
                  "sed -n '/^.SS \"oledqc burnin start/,/^.SS/p' \"$root\"/share/man/*/oledqc.1",
                  "\\-\\-each\\-lot\\fR\n\\&A run for each lot");
    g_autofree char *manual = shell(INSTALLED "cat \"$root\"/share/man/*/oledqc.1");
    assert_holds(manual, "Orders a run of a profile");
    assert_holds(manual, ".EX\noledqc burnin show 1\n");
}

static void test_completion_offers_options(void)
{
    use_shared_install();
    assert_prints(INSTALLED ". \"$root/share/bash-completion/completions/oledqc\"; COMP_CWORD=3; "
                            "COMP_WORDS=(oledqc burnin start --ev); _oledqc oledqc --ev start; "
                            "echo \"<${COMPREPLY[*]}>\"",
                  "<--every>");
}

static void test_uninstall_leaves_only_the_database(void)
{
    install();
    g_autofree char *left = shell("touch \"$STAGE/opt/R&D 2/share/oledqc/inspections.db\"; " MAKE(
        "uninstall") "find \"$STAGE\" ! -type d -printf '%f '");
    g_assert_cmpstr(left, ==, "inspections.db ");
}

static void test_completion_offers_commands(void)
{
    use_shared_install();
    assert_prints(
        INSTALLED
        ". \"$root/share/bash-completion/completions/oledqc\"; COMP_CWORD=3; "
        "COMP_WORDS=(oledqc help lots re); _oledqc oledqc re lots; echo \"<${COMPREPLY[*]}>\"",
        "<resubmit release reject>");
}

static void test_templates_are_installed(void)
{
    use_shared_install();
    assert_prints(INSTALLED "oledqc parts --templates 2>/dev/null",
                  "share/oledqc/parts/templates/SH1106.ini");
}

static void test_upgrade_removes_the_second_program(void)
{
    install();
    g_autofree char *left =
        shell("old=\"$STAGE/opt/R&D 2/libexec/oledqc\"; touch \"$old/oledqc-commands\"; " MAKE(
            "install-built") "ls \"$old\"");
    g_assert_cmpstr(left, ==, "oledqc-sim\n");
}

static void test_own_parts_survive_upgrade_and_uninstall(void)
{
    install();
    assert_prints("export OLEDQC_ETC=$STAGE/etc/oledqc; mkdir -p \"$OLEDQC_ETC/parts\"; cp "
                  "config/parts/GDOA0069W.ini \"$OLEDQC_ETC/parts\"; " MAKE("install-built")
                      MAKE("uninstall") "\"$OLEDQC\" parts",
                  "machine: ");
}

/* A missing library must not show as hundreds of missing headers. */
static void test_missing_library_is_named(void)
{
    g_setenv("STAGE", scratch_path("build"), TRUE);
    g_unsetenv("MAKEFLAGS");
    g_autofree char *out = shell("if make -s B=\"$STAGE\" MODULES='glib-2.0 no-such-library' "
                                 "\"$STAGE/obj/config/src/ini.o\" "
                                 "2>&1; then exit 1; fi");
    assert_holds(out, "no-such-library");
    assert_holds(out, "pkg-config failed");
    g_assert_null(strstr(out, "glib.h"));
    /* The goals that install the libraries must work before they are there. */
    assert_prints("make -n MODULES=no-such-library firmware 2>&1", "install-packages");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/install/programs-find-their-files", test_programs_find_their_files);
    g_test_add_func("/install/system-files-are-filled-in", test_system_files_are_filled_in);
    g_test_add_func("/install/manual-has-options-purposes-and-examples",
                    test_manual_has_options_purposes_and_examples);
    g_test_add_func("/install/completion-offers-options", test_completion_offers_options);
    g_test_add_func("/install/uninstall-leaves-only-the-database",
                    test_uninstall_leaves_only_the_database);
    g_test_add_func("/install/completion-offers-commands", test_completion_offers_commands);
    g_test_add_func("/install/templates-are-installed", test_templates_are_installed);
    g_test_add_func("/install/upgrade-removes-the-second-program",
                    test_upgrade_removes_the_second_program);
    g_test_add_func("/install/own-parts-survive-upgrade-and-uninstall",
                    test_own_parts_survive_upgrade_and_uninstall);
    g_test_add_func("/install/missing-library-is-named", test_missing_library_is_named);
    return g_test_run();
}
