/* The user's own label formats: the regular expressions in [labels] of station.ini. Their groups
 * are named lot, part, supplier and quantity. */
#include "station/labels/format.h"

/* Returns the match of the first pattern that fits, which the caller unrefs, or NULL. */
static GMatchInfo *find_match(const LabelInput *input)
{
    const Pairs *patterns = &input->reader->settings->labels;
    for (uint32_t i = 0; i < patterns->count; i++) {
        g_autoptr(GRegex) regex = settings_label_pattern(patterns->at[i].value, NULL);
        g_autoptr(GMatchInfo) match = NULL;
        if (regex && g_regex_match(regex, input->text, 0, &match))
            return g_steal_pointer(&match);
    }
    return NULL;
}

/* Returns a new string, which is empty if the pattern has no such group. */
static char *fetch_group(const GMatchInfo *match, const char *name)
{
    char *value = g_match_info_fetch_named(match, name);
    return value ? value : g_strdup("");
}

static bool recognise(const LabelInput *input)
{
    g_autoptr(GMatchInfo) match = find_match(input);
    return match != NULL;
}

static bool read_label(const LabelInput *input, Label *label, GError **error)
{
    g_autoptr(GMatchInfo) match = find_match(input);
    g_autofree char *part = fetch_group(match, "part");
    g_autofree char *supplier = fetch_group(match, "supplier");
    g_autofree char *lot = fetch_group(match, "lot");
    g_autofree char *quantity = fetch_group(match, "quantity");
    record_set_text(label->part, sizeof label->part, part);
    record_set_text(label->supplier, sizeof label->supplier, supplier);
    if (!label_set_lot(label, lot, error))
        return false;
    return !*quantity || label_set_quantity(label, quantity, error);
}

const LabelFormat label_format_pattern = {
    .name = "pattern", .recognise = recognise, .read = read_label};
