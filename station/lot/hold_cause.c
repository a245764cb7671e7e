#include "station/lot/hold_cause.h"

#include "config/src/language.h"

#include <string.h>

static const char beyond_sample_opening[] =
    N_("the defective units beyond the sample would have rejected the lot: ");
static const char not_checked_opening[] = N_("a required check was not made on these units: ");
static const char *const restart_openings[RESTART_KINDS] = {
    [RESTART_CANCELLED] =
        N_("units of this lot failed in an inspection that was cancelled: delivery "),
    [RESTART_LEFT_OPEN] =
        N_("these goods may have failed in an inspection that was left open: delivery "),
    [RESTART_LATE_RECEIPT] =
        N_("these goods may have failed before their receipt was imported, as delivery "),
};

static bool all_zero(const uint32_t *counts, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (counts[i] != 0)
            return false;
    }
    return true;
}

bool hold_cause_is_empty(const HoldCause *cause)
{
    return all_zero(cause->defective, CLASSES) && all_zero(cause->unchecked, CHECKS) &&
           cause->restart == RESTART_NONE;
}

bool hold_causes_equal(const HoldCause *a, const HoldCause *b)
{
    return a->hold == b->hold && a->tested == b->tested && a->delivery == b->delivery &&
           a->restart == b->restart &&
           memcmp(a->defective, b->defective, sizeof a->defective) == 0 &&
           memcmp(a->unchecked, b->unchecked, sizeof a->unchecked) == 0;
}

/* Returns the opening and then a list such as "major 30/50, minor 2/50", without the zero
 * counts. */
static char *describe_counts(const char *opening, const char *const *names, const uint32_t *counts,
                             uint32_t tested)
{
    GString *text = g_string_new(opening);
    const char *separator = "";
    for (size_t i = 0; names[i]; i++) {
        if (counts[i] == 0)
            continue;
        g_string_append_printf(text, "%s%s %u/%u", separator, names[i], counts[i], tested);
        separator = ", ";
    }
    return g_string_free(text, FALSE);
}

char *hold_cause_describe(const HoldCause *cause)
{
    if (cause->hold == HOLD_BEYOND_SAMPLE)
        return describe_counts(beyond_sample_opening, counted_class_names, cause->defective,
                               cause->tested);
    if (cause->hold == HOLD_NOT_CHECKED)
        return describe_counts(not_checked_opening, check_names, cause->unchecked, cause->tested);
    return g_strdup_printf("%s%" G_GINT64_FORMAT, restart_openings[cause->restart],
                           cause->delivery);
}

static bool decode_count(const char *digits, uint32_t *count)
{
    guint64 value = 0;
    if (!g_ascii_string_to_unsigned(digits, 10, 0, UINT32_MAX, &value, NULL))
        return false;
    *count = (uint32_t)value;
    return true;
}

static bool decode_counts(const char *reason, const char *opening, const char *const *names,
                          uint32_t *counts, uint32_t *tested)
{
    if (!g_str_has_prefix(reason, opening))
        return false;
    g_auto(GStrv) items = g_strsplit(reason + strlen(opening), ", ", -1);
    for (char **item = items; *item; item++) {
        g_auto(GStrv) words = g_strsplit_set(*item, " /", -1);
        if (g_strv_length(words) != 3)
            return false;
        const int index = name_index(names, words[0]);
        if (index < 0 || !decode_count(words[1], &counts[index]) || !decode_count(words[2], tested))
            return false;
    }
    return true;
}

static bool decode_restart(const char *reason, HoldCause *cause)
{
    for (RestartKind kind = 0; kind < RESTART_KINDS; kind++) {
        const char *opening = restart_openings[kind];
        if (opening && g_str_has_prefix(reason, opening)) {
            cause->restart = kind;
            return g_ascii_string_to_signed(reason + strlen(opening), 10, 1, INT64_MAX,
                                            &cause->delivery, NULL);
        }
    }
    return false;
}

HoldCause hold_cause_decode(Hold hold, const char *reason)
{
    HoldCause cause = {.hold = hold};
    bool decoded = false;
    if (hold == HOLD_BEYOND_SAMPLE)
        decoded = decode_counts(reason, beyond_sample_opening, counted_class_names, cause.defective,
                                &cause.tested);
    else if (hold == HOLD_NOT_CHECKED)
        decoded =
            decode_counts(reason, not_checked_opening, check_names, cause.unchecked, &cause.tested);
    else if (hold == HOLD_RESTARTED)
        decoded = decode_restart(reason, &cause);
    return decoded ? cause : (HoldCause){.hold = hold};
}

bool hold_entry_is(const AuditEntry *entry, Action action, Hold hold)
{
    return entry->action == action && name_index(hold_names, entry->value) == (int)hold;
}
