#include "reports/text/format.h"

#include "config/src/language.h"

#include <math.h>
#include <string.h>

/* The C locale's decimal point, whatever locale the window runs in. */
static void append_number(GString *text, const char *format, double value)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append(text, g_ascii_formatd(digits, sizeof digits, format, value));
}

static void append_value(GString *text, Measure measure, double value, const char *format)
{
    const DisplayUnit *unit = &measure_table[measure].shown;
    char usual[16];
    g_snprintf(usual, sizeof usual, "%%.%df", (int)unit->decimals);
    append_number(text, format ? format : usual, value * unit->per_si);
    if (*unit->symbol)
        g_string_append_printf(text, " %s", unit->symbol);
}

char *format_value(Measure measure, double value)
{
    GString *text = g_string_new("");
    append_value(text, measure, value, NULL);
    return g_string_free(text, FALSE);
}

char *format_round_value(Measure measure, double value)
{
    GString *text = g_string_new("");
    append_value(text, measure, value, "%g");
    return g_string_free(text, FALSE);
}

char *format_range(const Reading *r)
{
    if (isnan(r->min) && isnan(r->max))
        return g_strdup("");
    g_autofree char *min = format_round_value(r->measure, r->min),
                    *max = format_round_value(r->measure, r->max);
    if (isnan(r->min) || isnan(r->max))
        return g_strconcat(isnan(r->min) ? "≤ " : "≥ ", isnan(r->min) ? max : min, NULL);
    return g_strdup_printf("%.*s – %s", (int)strcspn(min, " "), min, max);
}

char *format_list(const char *const *names, uint32_t bits)
{
    const char *translated[33] = {0};
    for (int i = 0; names[i]; i++)
        translated[i] = _(names[i]);
    return names_join(translated, bits);
}

char *format_share(double share)
{
    GString *text = g_string_new("");
    append_number(text, share > 0 && share < 1e-3 ? "%.4f" : "%.2f", 100 * share);
    return g_string_free(g_string_append(text, " %"), FALSE);
}

char *format_limits(const Reading *reading)
{
    GString *text = g_string_new("");
    if (!isnan(reading->min))
        append_value(g_string_append(text, _("min ")), reading->measure, reading->min, "%g");
    if (!isnan(reading->max))
        append_value(g_string_append(text, text->len ? _(", max ") : _("max ")), reading->measure,
                     reading->max, "%g");
    return g_string_free(text, FALSE);
}

char *format_reading(const Reading *r)
{
    g_autofree char *value = format_value(r->measure, r->value), *limits = format_limits(r);
    return g_strdup_printf("%s (%s) is %s; %s", measure_table[r->measure].name, mode_names[r->mode],
                           value, limits);
}

const char *format_class(DefectClass severity)
{
    return severity == CLASS_MAJOR   ? _("Major")
           : severity == CLASS_MINOR ? _("Minor")
                                     : _("Allowed");
}

char *format_finding(const Finding *finding)
{
    if (g_str_has_prefix(finding->note, FINDING_MARGINAL))
        return language_stored(finding->note);
    GString *text = g_string_new(format_class(finding->severity));
    g_string_append_printf(text, " %s", _(defect_table[finding->kind].name));
    if (finding->row != NOWHERE)
        g_string_append_printf(text, _(", row %d"), finding->row);
    if (finding->col != NOWHERE)
        g_string_append_printf(text, _(", column %d"), finding->col);
    g_autofree char *note = language_stored(finding->note);
    if (*note)
        g_string_append_printf(text, " (%s)", note);
    if (finding->attempt)
        g_string_append_printf(text, _(", found in attempt %u"), finding->attempt);
    return g_string_free(text, FALSE);
}

char *format_outcome(const Unit *unit)
{
    GString *text = g_string_new("");
    for (uint32_t i = 0; i < unit->findings.count; i++) {
        g_autofree char *finding = format_finding(&unit->findings.at[i]);
        g_string_append_printf(text, "%s%s", text->len ? "; " : "", finding);
    }
    g_autofree char *cause = language_stored(unit->cause);
    if (*cause)
        g_string_append_printf(text, "%s%s", text->len ? "; " : "", cause);
    return g_string_free(text, FALSE);
}

char *format_place(Place place)
{
    return place.position ? g_strdup_printf(_("box %u, tray %u, pocket %u"), place.box, place.tray,
                                            place.pocket)
                          : g_strdup("");
}

char *format_sample(const Unit *unit)
{
    g_autofree char *place = format_place(unit->place);
    GString *text = g_string_new("");
    g_string_printf(text, *place ? _("Sample %u (%s)") : _("Sample %u%s"), unit->sample, place);
    if (unit->attempt > 1 || unit->voided)
        g_string_append_printf(text, _(", attempt %u%s"), unit->attempt,
                               unit->voided ? _(", void") : "");
    return g_string_free(text, FALSE);
}

char *format_room(const Unit *unit)
{
    if (isnan(unit->room_celsius))
        return g_strdup(_("not read"));
    GString *text = g_string_new("");
    append_number(text, "%.1f", unit->room_celsius);
    g_string_append_printf(text, " \u00B0C, %ld %% RH%s", lround(100 * unit->room_humidity),
                           unit->room_outside ? _(", outside the datasheet's range") : "");
    return g_string_free(text, FALSE);
}

char *format_plan(const Lot *lot)
{
    const char *severity = _(severity_names[lot_severity(lot)]);
    const Scheme scheme = MAX(lot->plans[CLASS_MAJOR].scheme, lot->plans[CLASS_MINOR].scheme);
    if (lot->status == LOT_PENDING)
        return g_strdup(_("The plan is chosen when inspection starts"));
    if (scheme == SCHEME_SCREENING)
        return g_strdup(_("100 % screening"));
    if (scheme == SCHEME_TABLE)
        return g_strdup_printf(_("The company's table, %s"), severity);
    return g_strdup_printf(_("%s, level %s, %s, %s, letter %c"),
                           lot->standard == STANDARD_ISO ? "ISO 2859-1" : "MIL-STD-105E",
                           level_names[lot->level], severity, _(scheme_names[scheme]), lot->letter);
}

char *format_numbers(const ClassPlan *p)
{
    if (p->scheme == SCHEME_SCREENING)
        return g_strdup(_("each is set aside"));
    return p->n2 ? g_strdup_printf(_("Ac %u, Re %u on %u; Ac %u, Re %u on %u"), p->ac, p->re, p->n,
                                   p->ac2, p->re2, p->n + p->n2)
                 : g_strdup_printf("Ac %u, Re %u", p->ac, p->re);
}

char *format_severity(const ClassPlan *plan)
{
    return plan->severity == SEVERITY_NORMAL || plan->scheme == SCHEME_SCREENING
               ? g_strdup("")
               : g_strdup_printf("%s: %s", _(severity_names[plan->severity]), plan->reason);
}

char *format_count(const Lot *lot, DefectClass severity)
{
    const ClassPlan *plan = &lot->plans[severity];
    const uint32_t size = lot_class_size(lot, severity);
    g_autofree char *numbers = format_numbers(plan);
    return g_strdup_printf(
        _("%s: %u %s in %u of %u (%s)"), format_class(severity), lot_class_count(lot, severity),
        plan->aql > AQL_MOST_OF_UNITS ? _("defects") : _("defective"),
        lot->origin == ORIGIN_PAST ? size : MIN(lot->tested, size), size, numbers);
}

char *format_status(const Lot *lot)
{
    const Standing standing = lot_standing(lot);
    GString *text = g_string_new(_(status_names[lot->status]));
    /* A lot that may not be used must never read as accepted. */
    if (lot->rejected_by_qa && lot->status != LOT_REJECTED)
        g_string_assign(text, _("rejected by QA"));
    else if (standing == STANDING_ON_HOLD || standing == STANDING_CANCELLED)
        g_string_assign(text, _(standing_names[standing]));
    if (lot->cancelled && standing != STANDING_CANCELLED)
        g_string_append(text, _(", cancelled"));
    if (standing == STANDING_ACCEPTED && lot_is_screening(lot))
        g_string_append_printf(text, _(" less %u that failed"), lot->failed);
    if (lot->origin == ORIGIN_PAST)
        g_string_append(text, _(", imported"));
    else if (lot->status == LOT_REJECTED && lot->tested < lot_sample_size(lot))
        g_string_append(text, _(", stopped early"));
    if (lot->submission > 1)
        g_string_append_printf(text, _(", submission %u"), lot->submission);
    if (lot->disposition != NOWHERE)
        g_string_append_printf(text, ", %s", _(disposition_names[lot->disposition]));
    if (lot->incomplete)
        g_string_append(text, _(", not fully checked"));
    return g_string_free(text, FALSE);
}

char *format_delivery(const Lot *lot)
{
    return g_strdup_printf("%" G_GINT64_FORMAT "%s%s%s%s", lot->delivery,
                           *lot->order ? ", order " : "", lot->order,
                           *lot->delivery_note ? ", delivery note " : "", lot->delivery_note);
}

GStrv format_holds(const Lot *lot)
{
    return g_strsplit(lot->hold_reasons ? lot->hold_reasons : "", "\n", -1);
}

char *format_entry(const Entry *e)
{
    static const char *const forms[] = {[ACTION_DISPOSE] = N_("disposition: "),
                                        [ACTION_RESUBMIT] = N_("resubmitted on "),
                                        [ACTION_AMEND] = N_("the receipt is "),
                                        [ACTION_HOLD] = N_("put on hold: "),
                                        [ACTION_LIFT] = N_("a hold no longer applies: "),
                                        [ACTION_RELEASE] = N_("released by QA"),
                                        [ACTION_REJECT] = N_("rejected by QA"),
                                        [ACTION_CANCEL] = N_("cancelled"),
                                        [ACTION_WAIVE] = N_("a standing waiver of the check of "),
                                        [ACTION_UNWAIVE] =
                                            N_("the end of the waiver of the check of ")};
    const char *counted = class_names[MAX(e->counted, 0)];
    if (e->action == ACTION_VOID)
        return g_strdup_printf(_("attempt %u at sample %u is void"), e->attempt, e->sample);
    if ((size_t)e->action < G_N_ELEMENTS(forms) && forms[e->action])
        return g_strconcat(_(forms[e->action]), *e->value ? _(e->value) : "", NULL);
    if (e->action == ACTION_SUPPLIER)
        return g_strdup_printf(_("%s is a new supplier"), e->supplier);
    if (e->action == ACTION_MERGE)
        return g_strdup_printf(_("%s is another name of %s"), e->value, e->supplier);
    if (e->action == ACTION_ACCOUNT)
        return g_strdup_printf("the QA account of %s", e->value);
    if (e->action == ACTION_RECOUNT)
        return g_strdup_printf(_("the %s count is %s"), counted, e->value);
    if (e->action == ACTION_VERDICT)
        return g_strdup(_(e->value));
    return g_strdup_printf("%s from %s, %s: %s%s%s", e->part, e->supplier, counted,
                           e->action == ACTION_APPROVE  ? "reduced"
                           : e->action == ACTION_NORMAL ? "normal"
                                                        : "restarted on tightened",
                           *e->value ? ", Table VIII limit " : "", e->value);
}

char *format_drift(const Sheet *drift, guint row)
{
    const char *cause = sheet_at(drift, row, "cause")->text;
    const bool spread = g_str_has_suffix(cause, "spread");
    const Cell *now = sheet_at(drift, row, spread ? "sd" : "mean"),
               *usual = sheet_at(drift, row, spread ? "usual_sd" : "usual_mean");
    g_autofree char *now_text = format_value(now->measure, now->number),
                    *usual_text = format_value(now->measure, usual->number);
    return g_strdup_printf(
        _("%s (%s) is inside its limits but %s than in earlier lots: %s %s, usually %s"),
        _(measure_table[now->measure].name), _(sheet_at(drift, row, "mode")->text), _(cause),
        spread ? _("SD") : _("mean"), now_text, usual_text);
}

char *format_undecided(const Lot *earlier)
{
    return g_strdup_printf("Delivery %" G_GINT64_FORMAT " of the same lot code, part and supplier "
                           "is %s, and QA has not yet decided on it. Make sure that these are "
                           "other goods.",
                           earlier->delivery, standing_names[lot_standing(earlier)]);
}
