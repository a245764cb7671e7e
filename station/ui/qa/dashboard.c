#include "station/ui/qa/dashboard.h"

#include "reports/queries/queries.h"
#include "reports/text/format.h"
#include "station/lot/risks.h"
#include "station/lot/switching_history.h"
#include "station/ui/app.h"

#include <math.h>

#define MAX_DRIFT_WARNINGS 4 /* More would take too much room from the charts. */
#define OC_CURVE_POINTS 150

static const DashboardChart oc_charts[CLASSES] = {
    [CLASS_MAJOR] = CHART_OC_MAJOR, [CLASS_MINOR] = CHART_OC_MINOR};

static const char *null_if_empty(const char *text)
{
    return *text ? text : NULL;
}

/* Returns a chart of all the query's rows. Its sheet is NULL if the query fails. */
static Chart load_chart(QueryFunction function, const Query *query, const char *subject)
{
    const Sheet *sheet = function(app.job_store, query, NULL);
    return (Chart){
        .sheet = sheet, .end = sheet ? sheet->rows : 0, .subject = g_intern_string(subject)};
}

static double number_in(const Sheet *sheet, guint row, const char *key)
{
    return sheet_at(sheet, row, key)->number;
}

static bool row_has_mode(const Sheet *sheet, guint row, SupplyMode mode)
{
    return name_index(mode_names, sheet_at(sheet, row, "mode")->text) == (int)mode;
}

/* A missing limit is NAN, which islessgreater() takes as differing from nothing. */
static bool limits_differ(const Sheet *sheet, guint a, guint b)
{
    return islessgreater(number_in(sheet, a, "min"), number_in(sheet, b, "min")) ||
           islessgreater(number_in(sheet, a, "max"), number_in(sheet, b, "max"));
}

/* Narrows a chart to its last block of rows in that supply mode. */
static void keep_mode(Chart *chart, SupplyMode mode)
{
    while (chart->end > 0 && !row_has_mode(chart->sheet, chart->end - 1, mode))
        chart->end--;
    chart->start = chart->end;
    while (chart->start > 0 && row_has_mode(chart->sheet, chart->start - 1, mode))
        chart->start--;
}

/* Narrows a chart to its last block of rows with equal limits, which are the newest limits. */
static void keep_newest_limits(Chart *chart)
{
    guint first = chart->end;
    while (first > chart->start && !limits_differ(chart->sheet, first - 1, chart->end - 1))
        first--;
    chart->start = first;
}

static char *describe_capability(const Query *query, SupplyMode mode)
{
    Chart rows = load_chart(query_capability, query, NULL);
    g_autoptr(Sheet) sheet = (Sheet *)rows.sheet;
    keep_mode(&rows, mode);
    if (rows.end == 0)
        return NULL;
    const guint row = rows.end - 1;
    const double cpk = number_in(sheet, row, "cpk"), sd = number_in(sheet, row, "sd");
    g_autofree char *mean = format_value(query->measure, number_in(sheet, row, "mean"));
    g_autofree char *spread = isnan(sd) ? g_strdup("-") : format_value(query->measure, sd);
    GString *text = g_string_new("");
    g_string_printf(text, _("%.0f units, %.0f outside the limits    Mean %s    SD %s"),
                    number_in(sheet, row, "count"), number_in(sheet, row, "outside"), mean, spread);
    if (!isnan(cpk))
        g_string_append_printf(text, "    Cpk %.2f    Ppk %.2f", cpk, number_in(sheet, row, "ppk"));
    return g_string_free(text, FALSE);
}

/* Returns one warning for each of the newest deliveries that have any. */
static char *describe_drift(const Filter *filter)
{
    g_autoptr(Sheet) drift = query_drift(app.job_store, &(Query){*filter, BY_LOT, NOWHERE}, NULL);
    if (!drift)
        return NULL;
    GString *text = g_string_new("");
    g_autoptr(GHashTable) listed = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    for (guint row = drift->rows; row-- > 0 && g_hash_table_size(listed) < MAX_DRIFT_WARNINGS;) {
        const int64_t delivery = (int64_t)number_in(drift, row, "delivery");
        if (!g_hash_table_add(listed, g_memdup2(&delivery, sizeof delivery)))
            continue;
        g_autofree char *lot = g_strdup_printf(
            _("%s, delivery %lld"), sheet_at(drift, row, "lot")->text, (long long)delivery);
        g_autofree char *warning = format_drift(drift, row);
        g_string_append_printf(text, "%s⚠ %s: %s", text->len ? "\n" : "", lot, warning);
    }
    return g_string_free(text, FALSE);
}

/* Returns the reading that says most about how much power the lit panel takes. */
static ReadingKind main_reading(const Part *part)
{
    if (part->modes[MODE_PUMP].present)
        return (ReadingKind){MODE_PUMP, MEASURE_IBAT};
    if (part->modes[MODE_EXTERNAL].measured[MEASURE_POWER])
        return (ReadingKind){MODE_EXTERNAL, MEASURE_POWER};
    return (ReadingKind){MODE_EXTERNAL, MEASURE_ICC};
}

bool dashboard_part_has_reading(const Part *part, ReadingKind reading)
{
    if (measure_is_of_glass(reading.measure))
        return reading.mode == part_last_mode(part);
    return part->modes[reading.mode].measured[reading.measure];
}

static void load_part_charts(Dashboard *dashboard, Filter filter)
{
    const Part *part = dashboard->part;
    ReadingKind *reading = &dashboard->reading;
    if (!dashboard->has_reading || !dashboard_part_has_reading(part, *reading))
        *reading = main_reading(part);
    dashboard->has_reading = true;
    filter.part = part->name;
    const Query query = {filter, BY_ALL, reading->measure};
    g_autofree char *subject =
        g_strdup_printf("%s, %s%s (%s)", part->name, _(measure_table[reading->measure].name),
                        measure_bound_mark(reading->measure), _(mode_names[reading->mode]));
    Chart *charts = dashboard->charts;
    charts[CHART_MAP] = load_chart(query_map, &query, part->name);
    charts[CHART_MAP].width = part->width;
    charts[CHART_MAP].height = part->height;
    charts[CHART_HISTOGRAM] = load_chart(query_histogram, &query, subject);
    keep_mode(&charts[CHART_HISTOGRAM], reading->mode);
    keep_newest_limits(&charts[CHART_HISTOGRAM]);
    charts[CHART_CONTROL] = load_chart(query_control, &query, NULL);
    keep_mode(&charts[CHART_CONTROL], reading->mode);
    dashboard->capability = describe_capability(&query, reading->mode);
    dashboard->drift = describe_drift(&filter);
}

static char *describe_switching(const Lot *lot)
{
    g_auto(SwitchingHistory) history = {0};
    if (!switching_history_load(app.job_store, lot->part, lot->supplier, INT64_MAX, &history, NULL))
        return NULL;
    GString *text = g_string_new("");
    g_string_printf(text, _("Inspection of the next lot of %s from %s:"), lot->part, lot->supplier);
    for (int severity = 0; severity < CLASSES; severity++) {
        const Switching *switching = &history.classes[severity];
        g_autofree char *reason = language_stored(switching->reason);
        g_autofree char *refusal = switching_refusal(switching, ACTION_APPROVE, SWITCHING_WAIVED);
        g_string_append_printf(text, "\n%s: %s (%s). %s", format_class(severity),
                               _(state_names[switching->state]), reason,
                               refusal ? "" : _("QA may approve reduced inspection."));
    }
    return g_string_free(text, FALSE);
}

static void load_plan(Dashboard *dashboard, DefectClass severity)
{
    const Lot *lot = &dashboard->newest_lot;
    const ClassPlan *plan = &lot->plans[severity];
    const Oc oc = {*plan, lot->quantity, risks_model(plan)};
    const Risks risks = risks_of(&oc, NAN);
    const Sheet *curve = risks_curve(&oc, NULL, 0, OC_CURVE_POINTS);
    g_autofree char *numbers = format_numbers(plan),
                    *producer_risk = format_share(risks.producer_risk);
    g_autofree char *limiting_quality = format_share(risks.lq), *aoql = format_share(risks.aoql);
    dashboard->charts[oc_charts[severity]] =
        (Chart){.sheet = curve, .end = curve->rows, .subject = format_class(severity)};
    dashboard->risks[severity] = g_strdup_printf(
        _("The plan of lot %s: n %u, %s\nProducer's risk %s at AQL "
          "%g\nConsumer's risk 10 %% at %s defective\nAOQL %s"),
        lot->code, plan->n, numbers, producer_risk, plan->aql, limiting_quality, aoql);
}

/* Returns the lot that got its verdict last, or else the newest open one, or else a zeroed lot. It
 * ignores screenings and the filter's period. */
static Lot find_newest_lot(Filter filter)
{
    Lot newest = {0};
    filter.since = NULL;
    g_autoptr(GArray) lots = store_list_lots(app.job_store, &filter, NULL);
    for (guint i = 0; lots && i < lots->len; i++) {
        const Lot *lot = &g_array_index(lots, Lot, i);
        if (lot->status != LOT_PENDING && !lot_is_screening(lot) && lot->turn >= newest.turn)
            newest = *lot;
    }
    return newest;
}

/* A store remembers its first failure, so store_end() reports it for all the queries here. */
bool dashboard_load(void *user, GError **error)
{
    static const Column no_columns[] = {{0}};
    Dashboard *dashboard = user;
    Chart *charts = dashboard->charts;
    const Filter filter = {.part = null_if_empty(dashboard->part_name),
                           .supplier = null_if_empty(dashboard->supplier),
                           .since = null_if_empty(dashboard->since),
                           .submission = 1};
    store_begin(app.job_store, false);
    charts[CHART_YIELD] = load_chart(query_yield, &(Query){filter, BY_DAY, NOWHERE}, NULL);
    charts[CHART_PARETO] = load_chart(query_pareto, &(Query){filter, BY_ALL, NOWHERE}, NULL);
    charts[CHART_SCORECARD] =
        load_chart(query_scorecard, &(Query){filter, BY_SUPPLIER, NOWHERE}, NULL);
    dashboard->suppliers =
        query_scorecard(app.job_store, &(Query){{.submission = 1}, BY_SUPPLIER, NOWHERE}, NULL);
    dashboard->newest_lot = find_newest_lot(filter);
    dashboard->part = app_find_part(filter.part ? filter.part : dashboard->newest_lot.part);
    if (dashboard->part)
        load_part_charts(dashboard, filter);
    if (dashboard->newest_lot.id) {
        for (int severity = 0; severity < CLASSES; severity++)
            load_plan(dashboard, severity);
        dashboard->switching = describe_switching(&dashboard->newest_lot);
    }
    /* A chart with an empty sheet says that it has no data. */
    for (int i = 0; i < DASHBOARD_CHARTS; i++) {
        if (!charts[i].sheet)
            charts[i].sheet = sheet_new(no_columns);
    }
    return store_end(app.job_store, true, error);
}

void dashboard_clear(Dashboard *dashboard)
{
    for (int i = 0; i < DASHBOARD_CHARTS; i++) {
        if (dashboard->charts[i].sheet)
            sheet_free((Sheet *)dashboard->charts[i].sheet);
    }
    g_clear_pointer(&dashboard->suppliers, sheet_free);
    g_free(dashboard->capability);
    g_free(dashboard->drift);
    g_free(dashboard->switching);
    for (int severity = 0; severity < CLASSES; severity++)
        g_free(dashboard->risks[severity]);
    *dashboard = (Dashboard){0};
}
