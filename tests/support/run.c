#include "tests/support/run.h"

#include <gio/gio.h>

Run *run_with_input(const char *input, const char *const *arguments)
{
    const char *program = g_getenv("OLEDQC");
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, program ? program : "build/oledqc");
    g_strv_builder_addv(builder, (const char **)arguments);
    g_auto(GStrv) argv = g_strv_builder_end(builder);
    g_autoptr(GError) error = NULL;
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
    g_subprocess_launcher_set_stdin_file_path(launcher,
                                              input ? scratch_file("input", input) : "/dev/null");
    g_autoptr(GSubprocess) child =
        g_subprocess_launcher_spawnv(launcher, (const char *const *)argv, &error);
    g_assert_no_error(error);
    Run *run = g_new0(Run, 1);
    g_subprocess_communicate_utf8(child, NULL, NULL, &run->out, &run->err, &error);
    g_assert_no_error(error);
    /* A sanitizer exits with 1, which would otherwise read as a verdict. */
    if (!g_subprocess_get_if_exited(child) || strstr(run->err, "Sanitizer") ||
        strstr(run->err, "runtime error"))
        g_error("oledqc crashed: %s", run->err);
    run->status = g_subprocess_get_exit_status(child);
    run->json = json_loads(run->out, 0, NULL);
    run->lines = json_array();
    g_auto(GStrv) lines = g_strsplit(run->out, "\n", -1);
    for (size_t i = 0; lines[i]; i++)
        json_array_append_new(run->lines, json_loads(lines[i], 0, NULL));
    return run;
}

Run *run_oledqc(const char *first, ...)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    va_list arguments;
    va_start(arguments, first);
    for (const char *word = first; word; word = va_arg(arguments, const char *))
        g_strv_builder_add(builder, word);
    va_end(arguments);
    g_auto(GStrv) words = g_strv_builder_end(builder);
    return run_with_input(NULL, (const char *const *)words);
}

void run_free(Run *run)
{
    json_decref(run->json);
    json_decref(run->lines);
    g_free(run->out);
    g_free(run->err);
    g_free(run);
}

json_t *json_at(const json_t *root, const char *path)
{
    g_auto(GStrv) steps = g_strsplit(path, ".", -1);
    json_t *at = (json_t *)root;
    for (size_t i = 0; steps[i]; i++)
        at = json_is_array(at) ? json_array_get(at, g_ascii_strtoull(steps[i], NULL, 10))
                               : json_object_get(at, steps[i]);
    return at;
}

const char *text_at(const json_t *root, const char *path)
{
    return json_string_value(json_at(root, path));
}

double number_at(const json_t *root, const char *path)
{
    if (!json_is_number(json_at(root, path)))
        g_error("no number at %s", path);
    return json_number_value(json_at(root, path));
}

const char *scratch_path(const char *name)
{
    static char *folder;
    static int count;
    if (!folder)
        folder = g_dir_make_tmp("oledqc-test-XXXXXX", NULL);
    g_autofree char *path = g_strdup_printf("%s/%d-%s", folder, ++count, name);
    return g_intern_string(path);
}

const char *scratch_file(const char *name, const char *text)
{
    const char *path = scratch_path(name);
    g_autoptr(GError) error = NULL;
    g_file_set_contents(path, text, -1, &error);
    g_assert_no_error(error);
    return path;
}

GStrv shared_lines(const char *name)
{
    g_autofree char *path = g_build_filename("../shared", name, NULL);
    g_autofree char *text = NULL;
    if (g_file_get_contents(path, &text, NULL, NULL))
        return g_regex_split_simple("\r?\n", g_strstrip(text), 0, 0);
    g_test_skip("the reference tables are absent");
    return NULL;
}

void preload(const char *names)
{
    g_auto(GStrv) list = g_strsplit(names ? names : "", " ", -1);
    g_autoptr(GString) paths = g_string_new("");
    for (size_t i = 0; list[i]; i++)
        g_string_append_printf(paths, "%s/%s.so ", g_getenv("OLEDQC_SHIMS"), list[i]);
    g_setenv("LD_PRELOAD", paths->str, TRUE);
    g_setenv("ASAN_OPTIONS",
             "quarantine_size_mb=4:allocator_release_to_os_interval_ms=-1:verify_asan_link_order=0",
             TRUE);
}
