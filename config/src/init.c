#include "config/src/init.h"

#include <string.h>

#define DISPLAY_ON 0xAF

#define HEX_BYTE "[0-9a-f]{2}"
#define ARGUMENTS " *\\(" HEX_BYTE "(?: +" HEX_BYTE ")*\\)"
#define INITIALISATION "^(?:" HEX_BYTE "(?:" ARGUMENTS ")?(?: +|$))+$"

char *init_parse(const char *text, PartMode *mode)
{
    if (!g_regex_match_simple(INITIALISATION, text, G_REGEX_CASELESS, 0))
        return g_strdup("expected hex bytes with arguments in brackets, as in AE 81(CF)");
    uint8_t count_at = 0; /* The place of the count that starts the present command's record. */
    bool in_brackets = false;
    for (const char *next = text; *next; next++) {
        if (*next == '(' || *next == ')')
            in_brackets = *next == '(';
        if (!g_ascii_isxdigit(*next))
            continue;
        const uint8_t byte =
            (uint8_t)(g_ascii_xdigit_value(next[0]) * 16 + g_ascii_xdigit_value(next[1]));
        next++;
        if (mode->init_length + 2 > SETUP_MAX_INIT)
            return g_strdup("the initialisation is longer than the fixture can hold");
        if (!in_brackets && byte == DISPLAY_ON)
            return g_strdup(
                "leave out AF: the fixture turns the display on once it has its supply");
        if (!in_brackets)
            count_at = mode->init_length++;
        mode->init[mode->init_length++] = byte;
        mode->init[count_at]++;
    }
    return NULL;
}

int init_argument_count(const ControllerInfo *controller, uint8_t command)
{
    for (int count = 1; count <= CONTROLLER_MAX_ARGUMENTS; count++) {
        const char *commands = controller->commands_by_arguments[count];
        if (commands && command != 0 && strchr(commands, command))
            return count;
    }
    return 0;
}

bool init_find_wrong_count(const ControllerInfo *controller, const PartMode *mode, uint8_t *command)
{
    if (controller->arguments_are_data)
        return false;
    for (int at = 0; at < mode->init_length; at += 1 + mode->init[at]) {
        if (mode->init[at] != 1 + init_argument_count(controller, mode->init[at + 1])) {
            *command = mode->init[at + 1];
            return true;
        }
    }
    return false;
}
