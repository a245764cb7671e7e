#include "station/cli/line.h"

#include <glib.h>
#include <unistd.h>

char *line_read(void)
{
    g_autoptr(GString) line = g_string_new("");
    for (char c = 0; read(STDIN_FILENO, &c, 1) == 1; g_string_append_c(line, c)) {
        if (c == '\n')
            return g_strdup(g_strstrip(line->str));
    }
    return NULL;
}
