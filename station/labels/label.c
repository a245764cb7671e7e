/* Tries each way in which a scan may have been garbled, and each kind of label. */
#include "station/labels/label.h"

#include "config/src/language.h"
#include "db/model/supplier_names.h"

#include <string.h>

const char *const label_kind_names[] = {"plain",    "gs1",  "ecia", "pattern",
                                        "gs1-link", "lcsc", "tme",  NULL};

/* ECIA's words for goods that are not traceable, and for goods of several lots. */
static bool stands_for_no_code(const char *text)
{
    return g_regex_match_simple("^ *(N/T|MULTI) *$", text, G_REGEX_CASELESS, 0);
}

bool label_refuse_case(GError **error)
{
    return input_error(error, _("the label's letters are in the wrong case; switch Caps Lock off"));
}

void label_set_date_code(Label *label, const char *text)
{
    record_set_text(label->date_code, sizeof label->date_code,
                    stands_for_no_code(text) ? "" : text);
}

/* Cut short, it could be another lot's code. */
bool label_set_lot(Label *label, const char *text, GError **error)
{
    if (stands_for_no_code(text))
        return true;
    record_set_text(label->lot, sizeof label->lot, text);
    return !*text || record_check_text(_("lot code"), text, sizeof label->lot, error);
}

bool label_set_quantity(Label *label, const char *text, GError **error)
{
    guint64 quantity = 0;
    if (!g_ascii_string_to_unsigned(text, 10, 0, LOT_MAX_QUANTITY, &quantity, NULL))
        return input_error(
            error, _("the label's quantity '%s' is no number; its separators may be lost"), text);
    label->quantity = (uint32_t)quantity;
    return true;
}

static bool label_of_pattern(const Pairs *patterns, const char *text, Label *label, GError **error)
{
    for (uint32_t i = 0; i < patterns->count; i++) {
        g_autoptr(GRegex) regex = settings_label_pattern(patterns->at[i].value, NULL);
        g_autoptr(GMatchInfo) match = NULL;
        if (!regex || !g_regex_match(regex, text, 0, &match))
            continue;
        static const char *const groups[] = {"part", "supplier"};
        char *const fields[] = {label->part, label->supplier};
        for (size_t k = 0; k < G_N_ELEMENTS(groups); k++) {
            g_autofree char *value = g_match_info_fetch_named(match, groups[k]);
            record_set_text(fields[k], RECORD_TEXT, value ? value : "");
        }
        g_autofree char *lot = g_match_info_fetch_named(match, "lot"),
                        *quantity = g_match_info_fetch_named(match, "quantity");
        label->kind = LABEL_PATTERN;
        return label_set_lot(label, lot ? lot : "", error) &&
               (!quantity || !*quantity || label_set_quantity(label, quantity, error));
    }
    return true;
}

static bool parse(const LabelReader *reader, const char *scanned, Label *label, GError **error)
{
    static const char *const spellings[][2] = {
        {"{GS}", LABEL_GS},   {"<GS>", LABEL_GS},   {"\u241D", LABEL_GS},
        {"{RS}", LABEL_RS},   {"<RS>", LABEL_RS},   {"\u241E", LABEL_RS},
        {"{EOT}", LABEL_EOT}, {"<EOT>", LABEL_EOT}, {"\u2404", LABEL_EOT}};
    g_autoptr(GString) plain = g_string_new(scanned);
    for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++)
        g_string_replace(plain, spellings[i][0], spellings[i][1], 0);
    /* A scanner may put the symbology's name first. */
    const bool announced = g_regex_match_simple("^\\](C1|d2|e0|Q3)", plain->str, 0, 0);
    const char *text = g_strstrip(
        plain->str + (g_regex_match_simple("^\\][A-Za-z][0-9]", plain->str, 0, 0) ? 3 : 0));
    *label = (Label){0};
    if (!reader->is_known(text, reader->user) &&
        (!label_of_pattern(&reader->settings->labels, text, label, error) ||
         (!label->kind && !label_of_ecia(reader, text, label, error)) ||
         (!label->kind && !label_of_lcsc(text, label, error)) ||
         (!label->kind && !label_of_tme(text, label, error)) ||
         (!label->kind && !label_of_gs1_link(text, label, error)) ||
         (!label->kind && !label_of_gs1(reader, text, announced, label, error))))
        return false;
    if (!label->kind && stands_for_no_code(text) && !reader->is_known(text, reader->user))
        return input_error(
            error, _("'%s' is no lot code; it says that the goods have no single one"), text);
    if (!label->kind && !record_check_text(_("lot code"), text, RECORD_TEXT, error))
        return false;
    if (!label->kind)
        g_strlcpy(label->lot, text, sizeof label->lot);
    const char *alias =
        pairs_find(&reader->settings->aliases, *label->part ? label->part : label->number);
    if (alias)
        record_set_text(label->part, sizeof label->part, alias);
    alias = *label->supplier ? pairs_find(&reader->settings->aliases, label->supplier) : NULL;
    if (alias) {
        g_strlcpy(label->supplier_code, label->supplier, sizeof label->supplier_code);
        record_set_text(label->supplier, sizeof label->supplier, alias);
    }
    label->known = *label->lot && reader->is_known(label->lot, reader->user);
    return true;
}

static char *swap_case(const char *text)
{
    char *swapped = g_strdup(text);
    for (char *c = swapped; c && *c; c++)
        *c = (char)(g_ascii_isalpha(*c) ? *c ^ 0x20 : *c);
    return swapped;
}

static void add_note(Label *label, const char *note)
{
    g_autofree char *both = g_strconcat(label->note, *label->note ? " " : "", note, NULL);
    record_set_text(label->note, sizeof label->note, both);
}

/* A lot on record is the best sign of a right reading, then a known kind of label, and then having
 * been scanned that way. The case is changed on a guess only while Caps Lock is on. */
bool label_read(const LabelReader *reader, const Scan *scan, Label *label, GError **error)
{
    if (strlen(scan->text) > SCAN_MAX_BYTES)
        return input_error(error, _("the %s is longer than %zu bytes"), _("scan"),
                           (size_t)SCAN_MAX_BYTES);
    const char *other = scan->as_us && strcmp(scan->as_us, scan->text) != 0 ? scan->as_us : NULL;
    g_autofree char *swapped = swap_case(scan->text), *other_swapped = swap_case(other);
    const char *const readings[] = {scan->text, swapped, other, other_swapped};
    g_autoptr(GError) first_cause = NULL;
    int best = -1, best_score = -1;
    for (int i = 0; i < 4; i++) {
        Label tried;
        const bool case_changed = i % 2;
        if (!readings[i] || !parse(reader, readings[i], &tried, i == 0 ? &first_cause : NULL))
            continue;
        const bool guess =
            !tried.known &&
            (!tried.kind ? first_cause != NULL : case_changed && !scan->caps_lock && !first_cause);
        const int score =
            4 * tried.known + 2 * (tried.kind != LABEL_PLAIN) + (case_changed == scan->caps_lock);
        if (!guess && score > best_score) {
            *label = tried;
            best = i;
            best_score = score;
        }
    }
    if (best < 0) {
        g_propagate_error(error, g_steal_pointer(&first_cause));
        return false;
    }
    if (best % 2 && strcmp(swapped, scan->text) != 0)
        add_note(label, _("Upper and lower case were swapped, as by Caps Lock."));
    g_autofree char *doubt = g_strdup_printf(_("The keyboard layout may not be the scanner's: a US "
                                               "layout gives '%s'. Check the lot code."),
                                             other ? readings[2 + best % 2] : "");
    if (best >= 2)
        add_note(label,
                 _("The keyboard layout is not the scanner's, so the keys were read as US ones."));
    else if (other && !label->known && !label->kind)
        add_note(label, doubt);
    return true;
}

static bool names_another_supplier(const Label *label, const Lot *lot)
{
    g_autofree char *named = supplier_key(label->supplier),
                    *code = supplier_key(label->supplier_code),
                    *known = supplier_key(lot->supplier);
    return *label->supplier && strcmp(named, known) != 0 && strcmp(code, known) != 0;
}

static char *supplier_doubt(const Label *label, const Lot *lot)
{
    return names_another_supplier(label, lot)
               ? g_strdup_printf(_("the label's supplier is %s, but lot %s is from %s; check the "
                                   "tray, and if they are the same, ask QA for an alias"),
                                 label->supplier, lot->code, lot->supplier)
               : NULL;
}

char *label_doubt(const Label *label, const Lot *lot)
{
    char *doubt = supplier_doubt(label, lot);
    if (doubt || !*label->order || !*lot->order ||
        g_ascii_strcasecmp(label->order, lot->order) == 0)
        return doubt;
    return g_strdup_printf(_("the label's order is %s, but lot %s came on order %s; check that the "
                             "tray is of this delivery"),
                           label->order, lot->code, lot->order);
}

bool label_check(const Label *label, const Lot *lot, uint32_t delivered, GError **error)
{
    if (*label->written && (lot->status == LOT_ACCEPTED || lot->status == LOT_REJECTED))
        return input_error(error,
                           _("this label is of lot %s, or of lot %s with a separator lost; type "
                             "the lot code as it is printed"),
                           label->written, label->lot);
    g_autofree char *scanned = lot_code_key(label->lot), *code = lot_code_key(lot->code);
    if (*label->lot && strcmp(scanned, code) != 0)
        return input_error(error, _("this tray is of lot %s, not %s; take it away"), label->lot,
                           lot->code);
    if (*label->part && g_ascii_strcasecmp(label->part, lot->part) != 0)
        return input_error(error, _("this tray holds %s, but lot %s is of %s; take it away"),
                           label->part, lot->code, lot->part);
    if (label->quantity > MAX(lot->quantity, delivered))
        return input_error(
            error,
            _("this label counts %u, but lot %s has only %u; take the tray away and tell QA"),
            label->quantity, lot->code, MAX(lot->quantity, delivered));
    if (*label->supplier_code && names_another_supplier(label, lot))
        return input_error(error, _("this tray is from %s, but lot %s is from %s; take it away"),
                           label->supplier, lot->code, lot->supplier);
    g_autofree char *doubt = lot->status == LOT_ACCEPTED ? supplier_doubt(label, lot) : NULL;
    return !doubt || input_error(error, "%s", doubt);
}
