#include "station/ui/qa/dashboard.h"

#include "reports/queries/queries.h"
#include "reports/text/format.h"
#include "station/lot/risks.h"
#include "station/lot/switching_history.h"

#include <math.h>

#define MOST_LINES 4

static const char *or_null(const char *text)
{
    return *text ? text : NULL;
}

static void answer(Chart *chart, QueryFunction question, const Query *query, const char *subject)
{
    const Sheet *sheet = question(station.desk, query, NULL);
    *chart = (Chart){
        .sheet = sheet, .end = sheet ? sheet->rows : 0, .subject = g_intern_string(subject)};
}

static bool same_number(const Sheet *sheet, guint a, guint b, const char *key)
{
    return !(fabs(sheet_at(sheet, a, key)->number - sheet_at(sheet, b, key)->number) > 0);
}

/* Narrows the chart to the last run of rows in that mode: those under the newest limits. */
static void keep_mode(Chart *chart, SupplyMode mode, bool limited)
{
    const Sheet *sheet = chart->sheet;
    while (chart->end > 0 &&
           !g_str_equal(sheet_at(sheet, chart->end - 1, "mode")->text, mode_names[mode]))
        chart->end--;
    for (chart->start = chart->end; chart->start > 0; chart->start--) {
        const guint row = chart->start - 1, last = chart->end - 1;
        if (!g_str_equal(sheet_at(sheet, row, "mode")->text, mode_names[mode]) ||
            (limited &&
             !(same_number(sheet, row, last, "min") && same_number(sheet, row, last, "max"))))
            break;
    }
}

static char *describe_capability(const Query *query, SupplyMode mode)
{
    Chart rows;
    answer(&rows, query_capability, query, NULL);
    g_autoptr(Sheet) sheet = (Sheet *)rows.sheet;
    keep_mode(&rows, mode, true);
    if (rows.end == 0)
        return NULL;
    const guint row = rows.end - 1;
    const double cpk = sheet_at(sheet, row, "cpk")->number, sd = sheet_at(sheet, row, "sd")->number;
    g_autofree char *mean = format_value(query->measure, sheet_at(sheet, row, "mean")->number),
                    *spread = isnan(sd) ? g_strdup("-") : format_value(query->measure, sd);
    g_autofree char *indices = isnan(cpk) ? g_strdup("")
                                          : g_strdup_printf("    Cpk %.2f    Ppk %.2f", cpk,
                                                            sheet_at(sheet, row, "ppk")->number);
    return g_strdup_printf(_("%.0f units, %.0f outside    Mean %s    SD %s%s"),
                           sheet_at(sheet, row, "count")->number,
                           sheet_at(sheet, row, "outside")->number, mean, spread, indices);
}

static char *describe_drift(const Filter *filter)
{
    g_autoptr(Sheet) drift = query_drift(station.desk, &(Query){*filter, BY_LOT, NOWHERE}, NULL);
    GString *text = g_string_new("");
    g_autoptr(GHashTable) told = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint row = drift ? drift->rows : 0; row-- > 0 && g_hash_table_size(told) < MOST_LINES;) {
        g_autofree char *lot =
            g_strdup_printf(_("%s, delivery %lld"), sheet_at(drift, row, "lot")->text,
                            (long long)sheet_at(drift, row, "delivery")->number);
        g_autofree char *warning = format_drift(drift, row);
        if (g_hash_table_add(told, g_strdup(lot)))
            g_string_append_printf(text, "%s⚠ %s: %s", text->len ? "\n" : "", lot, warning);
    }
    return g_string_free(text, FALSE);
}

static void work_out_part(Dashboard *d, const Part *part, Filter filter)
{
    const bool pumped = part->modes[MODE_PUMP].present;
    if (d->reading == NOWHERE ||
        !part->modes[d->reading / MEASURES].measured[d->reading % MEASURES])
        d->reading =
            pumped ? MEASURE_IBAT
                   : MEASURES + (part->modes[MODE_EXTERNAL].measured[MEASURE_POWER] ? MEASURE_POWER
                                                                                    : MEASURE_ICC);
    const SupplyMode mode = d->reading / MEASURES;
    filter.part = part->name;
    const Query query = {filter, BY_ALL, d->reading % MEASURES};
    g_autofree char *subject = g_strdup_printf(
        "%s, %s (%s)", part->name, _(measure_table[query.measure].name), _(mode_names[mode]));
    answer(&d->charts[CHART_MAP], query_map, &query, part->name);
    d->charts[CHART_MAP].width = part->width;
    d->charts[CHART_MAP].height = part->height;
    answer(&d->charts[CHART_HISTOGRAM], query_histogram, &query, subject);
    answer(&d->charts[CHART_CONTROL], query_control, &query, NULL);
    keep_mode(&d->charts[CHART_HISTOGRAM], mode, true);
    keep_mode(&d->charts[CHART_CONTROL], mode, false);
    d->capability = describe_capability(&query, mode);
    d->drift = describe_drift(&filter);
}

static char *describe_switching(const Lot *lot)
{
    g_auto(SwitchingHistory) history = {0};
    GString *text = g_string_new("");
    if (!switching_history_load(station.desk, lot->part, lot->supplier, INT64_MAX, &history, NULL))
        return g_string_free(text, FALSE);
    g_string_printf(text, _("The next lot of %s from %s:"), lot->part, lot->supplier);
    for (int c = 0; c < CLASSES; c++) {
        const Switching *s = &history.classes[c];
        g_autofree char *reason = language_stored(s->reason),
                        *refusal = switching_refusal(s, ACTION_APPROVE, SWITCHING_WAIVED);
        g_string_append_printf(text, "\n%s: %s (%s). %s", format_class(c), _(state_names[s->state]),
                               reason, refusal ? "" : _("QA may approve reduced inspection."));
    }
    return g_string_free(text, FALSE);
}

static void work_out_plans(Dashboard *d)
{
    for (int c = 0; c < CLASSES; c++) {
        const ClassPlan *plan = &d->latest.plans[c];
        const Oc oc = {*plan, d->latest.quantity, risks_model(plan)};
        const Risks risks = risks_of(&oc, NAN);
        const Sheet *curve = risks_curve(&oc, NULL, 0, 150);
        g_autofree char *numbers = format_numbers(plan),
                        *producer = format_share(risks.producer_risk), *lq = format_share(risks.lq),
                        *aoql = format_share(risks.aoql);
        d->charts[CHART_OC + c] =
            (Chart){.sheet = curve, .end = curve->rows, .subject = format_class(c)};
        d->risks[c] =
            g_strdup_printf(_("The plan of lot %s: n %u, %s\nProducer's risk %s at AQL "
                              "%g\nConsumer's risk 10 %% at %s defective\nAOQL %s"),
                            d->latest.code, plan->n, numbers, producer, plan->aql, lq, aoql);
    }
    d->switching = describe_switching(&d->latest);
}

/* A failure of the store sticks, so store_end() reports it for all. */
bool dashboard_work_out(void *dashboard, GError **error)
{
    static const Column no_columns[] = {{0}};
    Dashboard *d = dashboard;
    const Filter filter = {.part = or_null(d->part),
                           .supplier = or_null(d->supplier),
                           .since = or_null(d->since),
                           .submission = 1};
    store_begin(station.desk, false);
    answer(&d->charts[CHART_YIELD], query_yield, &(Query){filter, BY_DAY, NOWHERE}, NULL);
    answer(&d->charts[CHART_PARETO], query_pareto, &(Query){filter, BY_ALL, NOWHERE}, NULL);
    answer(&d->charts[CHART_SCORECARD], query_scorecard, &(Query){filter, BY_SUPPLIER, NOWHERE},
           NULL);
    d->suppliers =
        query_scorecard(station.desk, &(Query){{.submission = 1}, BY_SUPPLIER, NOWHERE}, NULL);
    g_autoptr(GArray) lots = store_list_lots(
        station.desk, &(Filter){.part = filter.part, .supplier = filter.supplier, .submission = 1},
        NULL);
    for (guint i = 0; lots && i < lots->len; i++) {
        const Lot *lot = &g_array_index(lots, Lot, i);
        if (lot->status != LOT_PENDING && !lot_is_screening(lot) && lot->turn >= d->latest.turn)
            d->latest = *lot;
    }
    const Part *part = window_part(filter.part ? filter.part : d->latest.part);
    if (part)
        work_out_part(d, part, filter);
    if (d->latest.id)
        work_out_plans(d);
    for (int i = 0; i < CHARTS; i++)
        d->charts[i].sheet = d->charts[i].sheet ? d->charts[i].sheet : sheet_new(no_columns);
    return store_end(station.desk, true, error);
}

void dashboard_clear(Dashboard *d)
{
    for (int i = 0; i < CHARTS; i++) {
        if (d->charts[i].sheet)
            sheet_free((Sheet *)d->charts[i].sheet);
    }
    if (d->suppliers)
        sheet_free(d->suppliers);
    char *const texts[] = {d->capability, d->drift, d->switching, d->risks[0], d->risks[1]};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]);
    *d = (Dashboard){0};
}
