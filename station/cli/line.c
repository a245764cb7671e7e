#include "station/cli/line.h"

#include "station/unit/visual_check.h"

#include <unistd.h>

/* Of a line that is too long it keeps enough to be refused. A NUL must not make it look empty,
 * which means flawless. */
char *line_read(void)
{
    g_autoptr(GString) line = g_string_new("");
    for (char c = 0; read(STDIN_FILENO, &c, 1) == 1;) {
        if (c == '\n')
            return g_strdup(line->len > VISUAL_CHECK_MAX_BYTES ? line->str : g_strstrip(line->str));
        if (line->len <= VISUAL_CHECK_MAX_BYTES)
            g_string_append_c(line, c ? c : '?');
    }
    return NULL;
}
