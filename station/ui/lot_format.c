#include "station/ui/lot_format.h"

#include "config/src/language.h"
#include "reports/text/format.h"
#include "station/sampling/verdict.h"
#include "station/ui/list_view.h"

static const struct {
    const char *badge_style, *row_colour;
} standing_styles[] = {
    [STANDING_PENDING] = {"pending", NULL},     [STANDING_OPEN] = {"open", NULL},
    [STANDING_ACCEPTED] = {"accepted", NULL},   [STANDING_REJECTED] = {"rejected", LIST_RED},
    [STANDING_ON_HOLD] = {"held", LIST_ORANGE}, [STANDING_CANCELLED] = {"cancelled", LIST_GREY}};

char *lot_format_heading(const Lot *lot)
{
    return g_strdup_printf(_("Lot %s, delivery %lld: %u of %s from %s"), lot->code,
                           (long long)lot->delivery, lot->quantity, lot->part, lot->supplier);
}

char *lot_format_delivery(const Lot *lot)
{
    return g_strdup_printf("%" G_GINT64_FORMAT, lot->delivery);
}

char *lot_format_receipt(const Lot *lot)
{
    GString *text = g_string_new("");
    g_string_printf(text, _("Received %s"), lot->first_received);
    if (*lot->order)
        g_string_append_printf(text, _(", order %s"), lot->order);
    if (*lot->delivery_note)
        g_string_append_printf(text, _(", delivery note %s"), lot->delivery_note);
    return g_string_free(text, FALSE);
}

char *lot_format_progress(const Lot *lot)
{
    if (lot->status != LOT_OPEN || lot->cancelled)
        return format_status(lot);
    g_autofree char *progress =
        g_strdup_printf(lot_rejection_is_certain(lot) ? _("%u of %u tested; rejection is certain")
                                                      : _("%u of %u tested"),
                        lot->tested, lot_sample_size(lot));
    if (lot->holds)
        return g_strjoin(", ", _(standing_names[STANDING_ON_HOLD]), progress, NULL);
    return g_steal_pointer(&progress);
}

static gboolean translate_name(const GMatchInfo *match, GString *text, void *unused G_GNUC_UNUSED)
{
    g_autofree char *name = g_match_info_fetch(match, 0);
    g_string_append(text, _(name));
    return FALSE;
}

/* Reasons are stored in English. One may end in counts such as "luminance 20/20", and each name
 * before a count is translated by itself. */
static char *translate_reason(const char *reason)
{
    g_autoptr(GRegex) counted = g_regex_new("[a-z]+(?= [0-9]+/[0-9])", 0, 0, NULL);
    g_autofree char *sentence = language_sentence(reason);
    return g_regex_replace_eval(counted, sentence, -1, 0, 0, translate_name, NULL, NULL);
}

char *lot_format_holds(const Lot *lot)
{
    if (!lot->hold_reasons)
        return NULL;
    g_auto(GStrv) reasons = g_strsplit(lot->hold_reasons, "\n", -1);
    GString *text = g_string_new("");
    for (size_t i = 0; reasons[i]; i++) {
        g_autofree char *sentence = translate_reason(reasons[i]);
        g_string_append_printf(text, "%s%s", text->len ? " " : "", sentence);
    }
    return g_string_free(text, FALSE);
}

char *lot_format_closed(const Lot *lot)
{
    g_autofree char *status = format_status(lot);
    g_autofree char *day = g_strndup(*lot->closed ? lot->closed : lot->received, RECORD_DAY);
    const bool judged = lot->status == LOT_ACCEPTED || lot->status == LOT_REJECTED;
    const char *format = judged
                             ? _("Delivery %lld of lot %s was judged on %s. Its status is: %s.")
                             : _("Delivery %lld of lot %s was received on %s. Its status is: %s.");
    return g_strdup_printf(format, (long long)lot->delivery, lot->code, day, status);
}

const char *lot_badge_style(const Lot *lot)
{
    const Standing standing = lot_standing(lot);
    if (standing == STANDING_OPEN && lot_rejection_is_certain(lot))
        return "caution";
    return standing_styles[standing].badge_style;
}

const char *lot_row_colour(const Lot *lot)
{
    return standing_styles[lot_standing(lot)].row_colour;
}

bool lot_reads_the_same(const Lot *a, const Lot *b)
{
    return lot_standing(a) == lot_standing(b) && g_strcmp0(a->hold_reasons, b->hold_reasons) == 0;
}
