/* Reads a scan in each way in which it may have been garbled, and keeps the best reading. */
#include "station/labels/label.h"

#include "config/src/language.h"
#include "station/labels/formats.h"

#include <string.h>

/* A scanner may put an AIM symbology identifier, such as ]C1, before the text. */
#define SYMBOLOGY_LENGTH 3

/* Each sign of a right reading outweighs all the weaker signs together. */
#define SCORE_LOT_ON_RECORD 4
#define SCORE_KNOWN_FORMAT 2
#define SCORE_CASE_FITS_CAPS_LOCK 1

/* One way to read a scan. */
typedef struct {
    const char *text; /* It is NULL where this way does not apply. */
    bool case_swapped, us_layout;
} Candidate;

const char *label_format_name(const Label *label)
{
    return label->format ? label->format->name : "plain";
}

/* Returns a new string in which the separators that were spelt out are control characters. */
static char *restore_separators(const char *scanned)
{
    static const char *const spellings[][2] = {
        {"{GS}", LABEL_GS},   {"<GS>", LABEL_GS},   {"\u241D", LABEL_GS},
        {"{RS}", LABEL_RS},   {"<RS>", LABEL_RS},   {"\u241E", LABEL_RS},
        {"{EOT}", LABEL_EOT}, {"<EOT>", LABEL_EOT}, {"\u2404", LABEL_EOT}};
    GString *text = g_string_new(scanned);
    for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++)
        g_string_replace(text, spellings[i][0], spellings[i][1], 0);
    return g_string_free(text, FALSE);
}

static bool read_plain(const char *text, Label *label, GError **error)
{
    if (!record_check_text(_("lot code"), text, RECORD_TEXT, error))
        return false;
    g_strlcpy(label->lot, text, sizeof label->lot);
    return true;
}

/* The code of a lot on record is taken as it is, even if it looks like a format. */
static bool read_fields(const LabelInput *input, Label *label, GError **error)
{
    if (input->reader->is_known(input->text, input->reader->user))
        return read_plain(input->text, label, error);
    label->format = label_find_format(input);
    if (label->format)
        return label->format->read(input, label, error);
    if (label_means_no_code(input->text))
        return input_error(
            error, _("'%s' is not a lot code; it means that the goods have no single lot code"),
            input->text);
    return read_plain(input->text, label, error);
}

static void apply_aliases(const Pairs *aliases, Label *label)
{
    const char *part = pairs_find(aliases, *label->part ? label->part : label->number);
    const char *supplier = *label->supplier ? pairs_find(aliases, label->supplier) : NULL;
    if (part)
        record_set_text(label->part, sizeof label->part, part);
    if (supplier) {
        g_strlcpy(label->supplier_code, label->supplier, sizeof label->supplier_code);
        record_set_text(label->supplier, sizeof label->supplier, supplier);
    }
}

static bool parse(const LabelReader *reader, const char *scanned, Label *label, GError **error)
{
    g_autofree char *whole = restore_separators(scanned);
    const bool has_symbology = g_regex_match_simple("^\\][A-Za-z][0-9]", whole, 0, 0);
    const bool gs1_symbology = g_regex_match_simple("^\\](C1|d2|e0|Q3)", whole, 0, 0);
    const char *text = g_strstrip(has_symbology ? whole + SYMBOLOGY_LENGTH : whole);
    const LabelInput input = {.text = text, .gs1_symbology = gs1_symbology, .reader = reader};
    *label = (Label){0};
    if (!read_fields(&input, label, error))
        return false;
    apply_aliases(&reader->settings->aliases, label);
    label->known = *label->lot && reader->is_known(label->lot, reader->user);
    return true;
}

/* Returns a new string, or NULL for NULL. */
static char *swap_case(const char *text)
{
    char *swapped = g_strdup(text);
    for (char *c = swapped; c && *c; c++)
        *c = g_ascii_isupper(*c) ? g_ascii_tolower(*c) : g_ascii_toupper(*c);
    return swapped;
}

/* `refused` says that the scan could not be read as it came. */
static bool is_plausible(const Scan *scan, const Candidate *candidate, const Label *label,
                         bool refused)
{
    if (label->known)
        return true;
    /* A damaged label must not turn into a new lot code. */
    if (!label->format)
        return !refused;
    /* The case of a readable scan is changed only while Caps Lock is on. */
    return !candidate->case_swapped || scan->caps_lock || refused;
}

static int score_of(const Scan *scan, const Candidate *candidate, const Label *label)
{
    int score = 0;
    if (label->known)
        score += SCORE_LOT_ON_RECORD;
    if (label->format)
        score += SCORE_KNOWN_FORMAT;
    if (candidate->case_swapped == scan->caps_lock)
        score += SCORE_CASE_FITS_CAPS_LOCK;
    return score;
}

/* Reads each candidate, and leaves the best label in `label`. The first candidate must be the scan
 * as it came. Returns the best one, or NULL with the first one's error. */
static const Candidate *choose_candidate(const LabelReader *reader, const Scan *scan,
                                         const Candidate *candidates, size_t count, Label *label,
                                         GError **error)
{
    g_autoptr(GError) refusal = NULL;
    const Candidate *best = NULL;
    int best_score = -1;
    for (size_t i = 0; i < count; i++) {
        const Candidate *candidate = &candidates[i];
        Label parsed;
        if (!candidate->text || !parse(reader, candidate->text, &parsed, i == 0 ? &refusal : NULL))
            continue;
        const int score = score_of(scan, candidate, &parsed);
        if (score > best_score && is_plausible(scan, candidate, &parsed, refusal != NULL)) {
            *label = parsed;
            best = candidate;
            best_score = score;
        }
    }
    if (!best)
        g_propagate_error(error, g_steal_pointer(&refusal));
    return best;
}

static void add_note(Label *label, const char *note)
{
    g_autofree char *both = g_strconcat(label->note, *label->note ? " " : "", note, NULL);
    record_set_text(label->note, sizeof label->note, both);
}

bool label_read(const LabelReader *reader, const Scan *scan, Label *label, GError **error)
{
    if (strlen(scan->text) > SCAN_MAX_BYTES)
        return input_error(error, _("the %s is longer than %zu bytes"), _("scan"),
                           (size_t)SCAN_MAX_BYTES);
    const char *as_us = g_strcmp0(scan->as_us, scan->text) != 0 ? scan->as_us : NULL;
    g_autofree char *swapped = swap_case(scan->text);
    g_autofree char *as_us_swapped = swap_case(as_us);
    const Candidate candidates[] = {
        {.text = scan->text},
        {.text = swapped, .case_swapped = true},
        {.text = as_us, .us_layout = true},
        {.text = as_us_swapped, .case_swapped = true, .us_layout = true},
    };
    const Candidate *best =
        choose_candidate(reader, scan, candidates, G_N_ELEMENTS(candidates), label, error);
    if (!best)
        return false;
    if (best->case_swapped && strcmp(swapped, scan->text) != 0)
        add_note(label, _("Upper and lower case were swapped, as by Caps Lock."));
    if (best->us_layout) {
        add_note(label,
                 _("The keyboard layout is not the scanner's, so the keys were read as US ones."));
    } else if (as_us && !label->known && !label->format) {
        g_autofree char *warning =
            g_strdup_printf(_("The keyboard layout may not be the scanner's: a US "
                              "layout gives '%s'. Check the lot code."),
                            best->case_swapped ? as_us_swapped : as_us);
        add_note(label, warning);
    }
    return true;
}
