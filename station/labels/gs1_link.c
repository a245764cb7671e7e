/* GS1 Digital Link: a web address with GS1's identifiers and values in its path and its query, such
 * as https://example.com/01/09501101530003/10/AB-123?37=54. The address is never opened. */
#include "config/src/language.h"
#include "station/labels/label.h"

#include <string.h>

#define GTIN_DIGITS 14

static bool take(const char *identifier, const char *escaped, Label *label, GError **error)
{
    g_autofree char *value = g_uri_unescape_string(escaped, NULL);
    if (!value || !g_utf8_validate(value, -1, NULL))
        return input_error(error, _("the label's web address cannot be read; scan it again"));
    if (strcmp(identifier, "01") != 0 && strcmp(identifier, "02") != 0)
        return label_take_gs1(identifier, value, label, error);
    /* Older links leave out a GTIN's leading zeros. */
    g_autofree char *zeros = g_strnfill(GTIN_DIGITS - MIN(strlen(value), GTIN_DIGITS), '0'),
                    *gtin = g_strconcat(zeros, value, NULL);
    return label_take_gs1(identifier, gtin, label, error);
}

static bool read_path(const char *path, Label *label, GError **error)
{
    g_auto(GStrv) steps = g_strsplit(path, "/", -1);
    for (size_t i = 0; steps[i] && *steps[i]; i += 2) {
        /* A slash in a lot code must be escaped. If it is not, the code's end is unknown. */
        if (!steps[i + 1] || !g_regex_match_simple("^[0-9]{2,4}$", steps[i], 0, 0))
            return input_error(error, _("the label's web address cannot be read; scan it again"));
        if (!take(steps[i], steps[i + 1], label, error))
            return false;
    }
    return true;
}

static bool read_query(const char *query, Label *label, GError **error)
{
    g_auto(GStrv) pairs = g_strsplit_set(query, "&;", -1);
    for (size_t i = 0; pairs[i]; i++) {
        g_auto(GStrv) halves = g_strsplit(pairs[i], "=", 2);
        if (halves[0] && halves[1] && g_ascii_isdigit(*halves[0]) &&
            !take(halves[0], halves[1], label, error))
            return false;
    }
    return true;
}

bool label_of_gs1_link(const char *text, Label *label, GError **error)
{
    if (!g_regex_match_simple("^https?://", text, G_REGEX_CASELESS, 0))
        return true;
    g_autoptr(GRegex) link = g_regex_new(
        "^[^/]+//[^?#]+?/(01/[0-9]{8,14}(?:/[^?#]*)?)(?:\\?([^#]*))?(?:#.*)?$", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    label->kind = LABEL_GS1_LINK;
    if (!g_regex_match(link, text, 0, &match))
        return input_error(error, _("this is a web address that names no product; scan the "
                                    "label's other code, or type the lot code"));
    g_autofree char *path = g_match_info_fetch(match, 1), *query = g_match_info_fetch(match, 2);
    return read_path(path, label, error) && read_query(query ? query : "", label, error);
}
