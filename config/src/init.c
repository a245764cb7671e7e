#include "config/src/init.h"

#include <string.h>

char *init_parse(const char *text, PartMode *mode)
{
    if (!g_regex_match_simple(
            "^(?:[0-9a-f]{2}(?: *\\([0-9a-f]{2}(?: +[0-9a-f]{2})*\\))?(?: +|$))+$", text,
            G_REGEX_CASELESS, 0))
        return g_strdup("expected hex bytes with arguments in brackets, as in AE 81(CF)");
    uint8_t record = 0;
    bool in_brackets = false;
    for (const char *c = text; *c; c++) {
        in_brackets = *c == '(' || (in_brackets && *c != ')');
        if (!g_ascii_isxdigit(*c))
            continue;
        if (mode->init_length + 2 > SETUP_MAX_INIT)
            return g_strdup("the initialisation is longer than the fixture can hold");
        if (!in_brackets)
            record = mode->init_length++;
        const uint8_t byte =
            (uint8_t)(g_ascii_xdigit_value(c[0]) * 16 + g_ascii_xdigit_value(c[1]));
        if (!in_brackets && byte == 0xAF)
            return g_strdup(
                "leave out AF: the fixture turns the display on once it has its supply");
        mode->init[mode->init_length++] = byte;
        mode->init[record]++;
        c++;
    }
    return NULL;
}

static int ssd1306_arguments(uint8_t command)
{
    static const char *const by_count[] = {"",
                                           "\x20\x23\x81\x8D\xA8\xAD\xD3\xD5\xD6\xD9\xDA\xDB",
                                           "\x21\x22\xA3",
                                           "",
                                           "",
                                           "\x29\x2A",
                                           "\x26\x27"};
    for (int count = 1; count < (int)G_N_ELEMENTS(by_count); count++) {
        if (memchr(by_count[count], command, strlen(by_count[count])))
            return count;
    }
    return 0;
}

bool init_suits_ssd1306(const PartMode *mode)
{
    for (int at = 0; at < mode->init_length; at += 1 + mode->init[at]) {
        if (mode->init[at] != 1 + ssd1306_arguments(mode->init[at + 1]))
            return false;
    }
    return true;
}

bool init_runs_pump(const PartMode *mode)
{
    bool on = false;
    for (int at = 0; at < mode->init_length; at += 1 + mode->init[at])
        on = mode->init[at] == 2 && mode->init[at + 1] == 0x8D ? mode->init[at + 2] & 0x04 : on;
    return on;
}
