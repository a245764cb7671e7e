#include "tests/support/child.h"

#include <signal.h>
#include <sys/prctl.h>

static void end_with_parent(void *unused G_GNUC_UNUSED)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

GSubprocess *child_start(const char *log, const char *const *argv)
{
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
        log ? G_SUBPROCESS_FLAGS_STDERR_MERGE : G_SUBPROCESS_FLAGS_STDOUT_PIPE);
    g_subprocess_launcher_set_child_setup(launcher, end_with_parent, NULL, NULL);
    if (log)
        g_subprocess_launcher_set_stdout_file_path(launcher, log);
    g_autoptr(GError) error = NULL;
    GSubprocess *child = g_subprocess_launcher_spawnv(launcher, argv, &error);
    g_assert_no_error(error);
    return child;
}

const char *child_line(GSubprocess *child)
{
    g_autoptr(GString) line = g_string_new("");
    for (char c = 0;
         g_input_stream_read(g_subprocess_get_stdout_pipe(child), &c, 1, NULL, NULL) == 1 &&
         c != '\n';)
        g_string_append_c(line, c);
    g_assert_cmpuint(line->len, >, 0);
    return g_intern_string(line->str);
}

int child_end(GSubprocess *child, int signal_number)
{
    if (signal_number)
        g_subprocess_send_signal(child, signal_number);
    g_subprocess_wait(child, NULL, NULL);
    const int status = g_subprocess_get_if_exited(child) ? g_subprocess_get_exit_status(child) : -1;
    g_object_unref(child);
    return status;
}

const char *child_output(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *command = g_strdup_vprintf(format, arguments), *out = NULL, *err = NULL;
    va_end(arguments);
    int status = 1;
    if (!g_spawn_command_line_sync(command, &out, &err, &status, NULL) || status != 0)
        g_error("%s failed: %s", command, err);
    return g_intern_string(out);
}
