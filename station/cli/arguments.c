#include "station/cli/arguments.h"

#include "db/model/lot.h"

#include <string.h>

int cli_choose(const char *option, const char *word, const char *const *names)
{
    const int index = word ? name_index(names, word) : -1;
    if (index < 0) {
        g_autofree char *choices = g_strjoinv(", ", (char **)names);
        cli_refuse("%s must be one of %s", option, choices);
    }
    return index;
}

bool cli_count(const char *option, const char *text, uint32_t min, uint32_t *number)
{
    guint64 value = *number;
    if (text && !g_ascii_string_to_unsigned(text, 10, min, LOT_MAX_QUANTITY, &value, NULL))
        return cli_refuse("%s must be a whole number from %u to %d", option, min, LOT_MAX_QUANTITY);
    *number = (uint32_t)value;
    return true;
}

bool cli_number(const char *option, const char *text, double min, double max, double *value)
{
    if (!text)
        return true;
    char *rest = NULL;
    *value = g_ascii_strtod(text, &rest);
    if (rest != text && !*rest && *value >= min && *value <= max)
        return true;
    return cli_refuse("%s must be a number from %g to %g", option, min, max);
}

static bool check_date(const char *option, const char *text)
{
    if (!text)
        return true;
    g_autofree char *midnight = g_strconcat(text, "T00:00:00Z", NULL);
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(midnight, NULL);
    if (!time || !g_regex_match_simple("^[0-9]{4}-[0-9]{2}-[0-9]{2}$", text, 0, 0))
        return cli_refuse("%s must be a date such as 2026-03-31", option);
    return true;
}

bool cli_period(const char *since, const char *until)
{
    if (!check_date("--since", since) || !check_date("--until", until))
        return false;
    if (since && until && strcmp(since, until) > 0)
        return cli_refuse("--since is after --until");
    return true;
}
