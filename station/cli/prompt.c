#include "station/cli/prompt.h"

#include "reports/text/format.h"
#include "station/cli/line.h"
#include "station/unit/visual_check.h"

#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

char *prompt_secret(const char *question)
{
    struct termios shown;
    const bool terminal = tcgetattr(STDIN_FILENO, &shown) == 0;
    if (terminal) {
        struct termios hidden = shown;
        hidden.c_lflag = (hidden.c_lflag & ~(tcflag_t)ECHO) | ECHONL;
        tcsetattr(STDIN_FILENO, TCSANOW, &hidden);
        fputs(question, stderr);
    }
    char *line = line_read();
    if (terminal)
        tcsetattr(STDIN_FILENO, TCSANOW, &shown);
    return line ? line : g_strdup("");
}

/* Adds to `findings` only when the whole line is understood. */
static bool understand(const Part *part, const char *line, Findings *findings)
{
    g_autoptr(GError) error = NULL;
    Findings more = *findings;
    if (!visual_check_parse(part, line, &more, &error)) {
        fprintf(stderr, "%s\nAgain: ", error->message);
        return false;
    }
    *findings = more;
    return true;
}

static void list_blemishes(const Part *part)
{
    for (const CosmeticRule *rule = part->cosmetic; rule < part->cosmetic + part->cosmetic_count;
         rule++) {
        fprintf(stderr, "  %s", rule->name);
        for (guint size = 0; size < visual_check_sizes(rule); size++)
            fprintf(stderr, "  [%s]", visual_check_size_name(rule, size));
        fputc('\n', stderr);
    }
    fputs("Put ; between two blemishes. What do you see? ", stderr);
}

PromptAnswer prompt_load(const Part *part, uint32_t sample, Place place, bool may_stop,
                         Findings *seen)
{
    g_autofree char *where = format_place(place);
    fprintf(stderr,
            "Look at sample %u%s%s and seat it. Enter if it is flawless, or what you see (NAME "
            "LENGTH WIDTH in mm; ? lists the names), or quit%s: ",
            sample, *where ? " from " : "", where,
            may_stop ? ", or stop to reject the lot now" : "");
    for (;;) {
        g_autofree char *line = line_read();
        if (!line || strcmp(line, "quit") == 0)
            return PROMPT_QUIT;
        if (may_stop && strcmp(line, "stop") == 0)
            return PROMPT_STOP;
        if (strcmp(line, "?") == 0)
            list_blemishes(part);
        else if (understand(part, line, seen))
            return PROMPT_LOADED;
    }
}

enum Answer prompt_picture(void *part, Picture picture, bool first, Findings *findings)
{
    static const char *const looks[PICTURE_COUNT] = {"no pixel lit", "every pixel lit evenly",
                                                     "the speckle of scatter.png",
                                                     "even steps of grey, up and down"};
    struct pollfd input = {STDIN_FILENO, POLLIN, 0};
    if (first)
        fprintf(stderr, "Do you see %s? Enter if so, or the defect, or skip: ", looks[picture]);
    if (poll(&input, 1, 1000) <= 0)
        return ANSWER_PENDING;
    g_autofree char *line = line_read();
    if (!line || strcmp(line, "skip") == 0)
        return line ? ANSWER_DECLINED : ANSWER_CANCELLED;
    return understand(part, line, findings) ? ANSWER_GIVEN : ANSWER_PENDING;
}
