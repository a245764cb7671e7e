#include "station/cli/terminal.h"

#include "station/unit/visual_check.h"

#include <poll.h>
#include <stdio.h>
#include <termios.h>
#include <unistd.h>

char *terminal_read_line(void)
{
    g_autoptr(GString) line = g_string_new("");
    for (char c = 0; read(STDIN_FILENO, &c, 1) == 1;) {
        if (c == '\n')
            return g_strdup(line->len > VISUAL_CHECK_MAX_BYTES ? line->str : g_strstrip(line->str));
        /* A NUL must not make the line look empty, because an empty line means flawless. */
        if (line->len <= VISUAL_CHECK_MAX_BYTES)
            g_string_append_c(line, c ? c : '?');
    }
    return NULL;
}

bool terminal_wait(int timeout_ms)
{
    return poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, timeout_ms) > 0;
}

char *terminal_read_secret(const char *question)
{
    struct termios shown;
    const bool terminal = tcgetattr(STDIN_FILENO, &shown) == 0;
    if (terminal) {
        struct termios hidden = shown;
        hidden.c_lflag = (hidden.c_lflag & ~(tcflag_t)ECHO) | ECHONL;
        tcsetattr(STDIN_FILENO, TCSANOW, &hidden);
        fputs(question, stderr);
    }
    char *line = terminal_read_line();
    if (terminal)
        tcsetattr(STDIN_FILENO, TCSANOW, &shown);
    return line ? line : g_strdup("");
}
