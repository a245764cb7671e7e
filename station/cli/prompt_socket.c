/* The questions about a sample that did not answer. */
#include "station/cli/line.h"
#include "station/cli/prompt.h"

#include <stdio.h>

static void offer_choices(const SocketCheck *check, bool may_stop)
{
    fprintf(stderr,
            "Sample %u did not answer. Seat a module, and say which it is:\n"
            "  again  sample %u itself, to be tested again\n"
            "  check  a known good module, to check the socket; nothing is stored\n"
            "  dead   sample %u itself, and this module is dead%s\n"
            "or quit%s: ",
            check->sample, check->sample, check->sample,
            socket_check_is_proved(check) ? "" : "; check the socket first",
            may_stop ? ", or stop to reject the lot now" : "");
}

static bool says(const char *line, const char *word)
{
    return g_ascii_strcasecmp(line, word) == 0;
}

PromptAnswer prompt_after_silence(SocketCheck *check, Rig *rig, bool may_stop, Operator *person)
{
    for (;;) {
        offer_choices(check, may_stop);
        g_autofree char *line = line_read();
        g_autoptr(GError) error = NULL;
        if (!line || says(line, "quit"))
            return PROMPT_QUIT;
        if (may_stop && says(line, "stop"))
            return PROMPT_STOP;
        if (says(line, "again"))
            return PROMPT_LOADED;
        if ((says(line, "dead") || says(line, defect_table[DEFECT_NO_DISPLAY].name)) &&
            socket_check_declare_dead(check, rig, person, &error))
            return PROMPT_LOADED;
        if (says(line, "check") && socket_check_prove(check, rig, &error))
            fprintf(stderr,
                    "The socket works. Take the good module out, and put sample %u back in.\n",
                    check->sample);
        if (error)
            fprintf(stderr, "%s\n", error->message);
    }
}
