#include "tests/support/screen.h"

#include "tests/support/child.h"
#include "tests/support/run.h"

#include <glib/gstdio.h>
#include <signal.h>

#define TITLE_TIMEOUT_S 45
#define MAX_LABEL_POLLS 1000

static GSubprocess *server, *window;
static const char *output; /* The file that gets what the window prints. */

void screen_start(const char *size)
{
    static const char *const environment[][2] = {
        {"NO_AT_BRIDGE", "1"},  {"GSETTINGS_BACKEND", "memory"},           {"GIO_USE_VFS", "local"},
        {"GDK_BACKEND", "x11"}, {"DBUS_SESSION_BUS_ADDRESS", "disabled:"}, {"LC_ALL", "C.UTF-8"},
        {"LANGUAGE", "en"}};
    g_autofree char *screen = g_strconcat(size, "x24", NULL);
    server = child_start(NULL, (const char *[]){"Xvfb", "-displayfd", "1", "-nolisten", "tcp",
                                                "-noreset", "-screen", "0", screen, NULL});
    g_autofree char *display = g_strconcat(":", child_line(server), NULL);
    g_setenv("DISPLAY", display, TRUE);
    for (size_t i = 0; i < G_N_ELEMENTS(environment); i++)
        g_setenv(environment[i][0], environment[i][1], TRUE);
}

void screen_stop(void)
{
    child_end(server, SIGTERM);
}

void screen_watch_labels(void)
{
    g_setenv("TEST_LABELS", scratch_path("labels"), TRUE);
}

void screen_open(const char *database, const char *config, const char *options, const char *shims)
{
    g_autofree char *ini =
        g_strconcat(strstr(config, "sound =") ? "" : "[station]\nsound = none\n", config, NULL);
    g_autofree char *line =
        g_strdup_printf("'%s' --db '%s' --config '%s' %s", g_getenv("OLEDQC_STATION"), database,
                        scratch_file("station.ini", ini), options);
    g_autofree char *all_shims = g_strjoin(" ", "window_watch", shims, NULL);
    g_auto(GStrv) argv = NULL;
    g_assert_true(g_shell_parse_argv(line, NULL, &argv, NULL));
    output = scratch_path("output");
    if (g_getenv("TEST_LABELS"))
        screen_watch_labels();
    preload(all_shims);
    /* GTK and fontconfig keep memory to the end, which is not a leak of the station. */
    g_setenv("ASAN_OPTIONS", "verify_asan_link_order=0:detect_leaks=0", TRUE);
    window = child_start(output, (const char *const *)argv);
    preload(NULL);
    screen_await("oledqc station");
}

static const char *printed(void)
{
    g_autofree char *text = NULL;
    g_file_get_contents(output, &text, NULL, NULL);
    return g_intern_string(text);
}

void screen_close(void)
{
    screen_keys("ctrl+q");
    const int status = child_end(window, 0);
    g_assert_cmpstr(printed(), ==, "");
    g_assert_cmpint(status, ==, 0);
}

void screen_kill(void)
{
    child_end(window, SIGKILL);
}

static bool succeeds(const char *command, char **out)
{
    int status = 1;
    g_autofree char *err = NULL;
    return g_spawn_command_line_sync(command, out, &err, &status, NULL) && status == 0;
}

void screen_run(const char *command)
{
    child_output("%s", command);
}

void screen_await(const char *pattern)
{
    g_autofree char *title = NULL;
    for (const int64_t end_us = g_get_monotonic_time() + TITLE_TIMEOUT_S * G_TIME_SPAN_SECOND;
         g_get_monotonic_time() < end_us; g_usleep(30000)) {
        g_free(title);
        title = NULL;
        /* With no window manager, the newest window has to be given the focus. */
        if (succeeds("xdotool search --onlyvisible --name 'station$|report' getwindowname %@ "
                     "windowfocus %@",
                     &title) &&
            g_regex_match_simple(pattern, title, G_REGEX_MULTILINE, 0))
            return;
    }
    g_error("the title is '%s', not '%s'; the window printed '%s'", title, pattern, printed());
}

void screen_enter_and_await(const char *pattern)
{
    screen_keys("Return");
    screen_await(pattern);
}

const char *screen_await_label(const char *pattern)
{
    const char *seen = "";
    for (int polls = 0; polls < MAX_LABEL_POLLS; polls++) {
        g_autofree char *text = NULL;
        /* Only a list that is written from now on counts. */
        g_remove(g_getenv("TEST_LABELS"));
        g_usleep(40000);
        if (!g_file_get_contents(g_getenv("TEST_LABELS"), &text, NULL, NULL))
            continue;
        seen = g_intern_string(text);
        if (g_regex_match_simple(pattern, seen, G_REGEX_MULTILINE, 0))
            return seen;
    }
    g_error("no label matches '%s' among\n%s\nThe window printed '%s'", pattern, seen, printed());
}

void screen_sign(const char *pin)
{
    screen_keys("o k Return");
    screen_type(pin);
    screen_keys("Return");
}

void screen_keys(const char *keys)
{
    g_autofree char *command = g_strconcat("xdotool key --delay 100 ", keys, NULL);
    screen_run(command);
}

void screen_type(const char *text)
{
    g_autofree char *quoted = g_shell_quote(text),
                    *command = g_strconcat("xdotool type --delay 160 ", quoted, NULL);
    screen_run(command);
}

void screen_scan(const char *text)
{
    g_autoptr(GString) command = g_string_new("xdotool sleep 0.15 key --delay 4");
    for (const char *c = text; *c; c++) {
        if (*c == '\x1D' || *c == '\x1E')
            g_string_append(command, *c == '\x1D' ? " ctrl+bracketright" : " ctrl+asciicircum");
        else
            g_string_append_printf(command, " 0x%04x", *c);
    }
    /* The window ignores an Enter just after a scan, so this waits until that time is over. */
    screen_run(g_string_append(command, " Return sleep 0.35")->str);
}
