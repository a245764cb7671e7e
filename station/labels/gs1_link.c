/* GS1 Digital Link: a web address with GS1's identifiers and values in its path and its query, such
 * as https://example.com/01/09501101530003/10/AB-123?37=54. The address is never opened. */
#include "config/src/language.h"
#include "station/labels/gs1.h"

#include <string.h>

static bool read_field(const char *identifier, const char *escaped, Label *label, GError **error)
{
    g_autofree char *value = g_uri_unescape_string(escaped, NULL);
    if (!value || !g_utf8_validate(value, -1, NULL))
        return input_error(error, _("the label's web address cannot be read; scan it again"));
    if (strcmp(identifier, "01") != 0 && strcmp(identifier, "02") != 0)
        return gs1_read_element(identifier, value, label, error);
    /* Older links leave out a GTIN's leading zeros. */
    g_autofree char *zeros = g_strnfill(GTIN_DIGITS - MIN(strlen(value), GTIN_DIGITS), '0'),
                    *gtin = g_strconcat(zeros, value, NULL);
    return gs1_read_element(identifier, gtin, label, error);
}

static bool read_path(const char *path, Label *label, GError **error)
{
    g_auto(GStrv) steps = g_strsplit(path, "/", -1);
    for (size_t i = 0; steps[i] && *steps[i]; i += 2) {
        /* A slash in a lot code must be escaped. If it is not, the code's end is unknown. */
        if (!steps[i + 1] || !g_regex_match_simple("^[0-9]{2,4}$", steps[i], 0, 0))
            return input_error(error, _("the label's web address cannot be read; scan it again"));
        if (!read_field(steps[i], steps[i + 1], label, error))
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
            !read_field(halves[0], halves[1], label, error))
            return false;
    }
    return true;
}

static bool recognise(const LabelInput *input)
{
    return g_regex_match_simple("^https?://", input->text, G_REGEX_CASELESS, 0);
}

static bool read_label(const LabelInput *input, Label *label, GError **error)
{
    g_autoptr(GRegex) link = g_regex_new(
        "^[^/]+//[^?#]+?/(01/[0-9]{8,14}(?:/[^?#]*)?)(?:\\?([^#]*))?(?:#.*)?$", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(link, input->text, 0, &match))
        return input_error(error, _("this is a web address that names no product; scan the "
                                    "label's other code, or type the lot code"));
    g_autofree char *path = g_match_info_fetch(match, 1), *query = g_match_info_fetch(match, 2);
    return read_path(path, label, error) && read_query(query ? query : "", label, error);
}

const LabelFormat label_format_gs1_link = {
    .name = "gs1-link", .recognise = recognise, .read = read_label};
