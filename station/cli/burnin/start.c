/* oledqc burnin start: orders a run, or a schedule of runs. */
#include "db/store/suppliers.h"
#include "reports/records/run_json.h"
#include "station/burnin/calendar.h"
#include "station/burnin/orders.h"
#include "station/cli/burnin/commands.h"
#include "station/cli/options.h"
#include "station/lot/inspection.h"
#include "station/lot/status.h"
#include "station/sim/sim_units.h"

#include <math.h>
#include <stdio.h>

/* The options that each change one key of the profile for this run. */
typedef enum {
    CHANGE_HOURS,
    CHANGE_CELSIUS,
    CHANGE_LUMINANCE,
    CHANGE_EA,
    CHANGE_EXPONENT,
    CHANGES
} ProfileChange;

static const struct {
    const char *option, *key, *unit;
    double min, max; /* only to catch slips; the part's ratings are checked later */
} changes[CHANGES] = {
    [CHANGE_HOURS] =
        {.option = "--hours", .key = "duration", .unit = "h", .min = 0.001, .max = 100000},
    [CHANGE_CELSIUS] =
        {.option = "--celsius", .key = "temperature", .unit = "C", .min = -200, .max = 500},
    [CHANGE_LUMINANCE] =
        {.option = "--luminance", .key = "luminance", .unit = "cd/m2", .min = 1, .max = 10000},
    [CHANGE_EA] = {.option = "--ea", .key = "ea", .unit = "eV", .min = 0, .max = 3},
    [CHANGE_EXPONENT] = {.option = "--exponent", .key = "exponent", .unit = "", .min = 0, .max = 5},
};

/* The command's own options, as they were typed. */
typedef struct {
    char *profile, *pieces, *lot, *supplier, *name, *at, *every, *changed[CHANGES];
    int64_t delivery;
    gboolean each_lot;
    GStrv sim_units;
} Request;

static void request_clear(Request *request)
{
    char *const texts[] = {request->profile, request->pieces, request->lot,  request->supplier,
                           request->name,    request->at,     request->every};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]);
    for (size_t i = 0; i < CHANGES; i++)
        g_free(request->changed[i]);
    g_strfreev(request->sim_units);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Request, request_clear)

/* The part and the supplier choose among the deliveries of one code. */
static bool find_delivery(Store *store, const Request *request, const char *part, Lot *lot,
                          GError **error)
{
    const Filter named = {.lot = request->lot, .delivery = request->delivery},
                 narrowed = {.lot = request->lot,
                             .part = part,
                             .supplier = request->supplier,
                             .delivery = request->delivery};
    if (!store_find_lot(store, &narrowed, lot, error))
        return false;
    if (lot->id)
        return lot_require_not_cancelled(lot, error);
    if (!store_require_lot(store, &named, lot, error))
        return false;
    return input_error(error, "lot %s is on record as %s from %s", lot->code, lot->part,
                       lot->supplier);
}

/* Gives the run its lot and supplier. The lot must be on record, because a failed run puts it on
 * hold. */
static bool set_lot_and_supplier(Store *store, const Request *request, BurninRun *run,
                                 GError **error)
{
    if ((request->supplier &&
         !record_check_text("supplier", request->supplier, RECORD_TEXT, error)) ||
        (request->lot && !record_check_text("lot code", request->lot, RECORD_TEXT, error)))
        return false;
    Lot lot = {0};
    if ((request->lot || request->delivery) &&
        !find_delivery(store, request, run->part, &lot, error))
        return false;
    run->delivery = lot.delivery;
    g_strlcpy(run->lot, lot.code, sizeof run->lot);
    const char *supplier = lot.id ? lot.supplier : request->supplier;
    if (!supplier)
        return true;
    char known[RECORD_TEXT] = "";
    if (!suppliers_find(store, supplier, known, error))
        return false;
    g_strlcpy(run->supplier, *known ? known : supplier, sizeof run->supplier);
    return true;
}

static bool add_schedule(Store *store, const Request *request, const BurninRun *run, bool as_json,
                         GError **error)
{
    Schedule schedule = {.rule = request->every ? request->every : RULE_EACH_LOT,
                         .part = run->part,
                         .profile = run->profile,
                         .profile_text = run->profile_text,
                         .operator_name = run->operator_name,
                         .pieces = run->pieces};
    if (request->every &&
        !calendar_next(request->every, g_get_real_time() / G_USEC_PER_SEC, &schedule.next, error))
        return false;
    store_begin(store, true);
    schedule_add(store, &schedule);
    if (!store_end(store, true, error))
        return false;
    if (as_json)
        cli_print_json(json_pack("{sI}", "schedule", (json_int_t)schedule.id));
    else
        printf("Schedule %d is in force. 'oledqc service' makes its runs.\n", (int)schedule.id);
    return true;
}

static bool add_run(Store *store, const Request *request, BurninRun *run, bool as_json,
                    GError **error)
{
    g_autofree char *faults = request->sim_units ? g_strjoinv("\n", request->sim_units) : NULL;
    run->sim_units = faults;
    if (!set_lot_and_supplier(store, request, run, error) ||
        (request->at &&
         !calendar_time(request->at, g_get_real_time() / G_USEC_PER_SEC, &run->start_s, error)) ||
        !orders_add(store, run, "start", error))
        return false;
    if (as_json)
        cli_print_json(json_of_run(run));
    else
        printf("Run %d is ordered. 'oledqc service' carries it out, and 'oledqc burnin show %d' "
               "follows it.\n",
               (int)run->id, (int)run->id);
    return true;
}

static CliStatus order_run(const Options *options, const Request *request, const char *changed)
{
    const Settings *settings = &options->settings;
    const char *name = request->name ? request->name : settings_operator(settings);
    g_autoptr(GError) error = NULL;
    Part part;
    Profile profile;
    if (!options_part(options, &part, &error) ||
        !profile_find(request->profile, &part, *changed ? changed : NULL, &profile, &error))
        return cli_fail(error);
    uint32_t pieces = profile.pieces;
    if (!cli_count("--pieces", request->pieces, 1, &pieces))
        return CLI_BAD_INPUT;
    if (!record_check_text("operator", name, RECORD_TEXT, &error) ||
        !orders_check(settings, &part, &profile, pieces, &error) ||
        !sim_check_run_faults(settings, &part, pieces, (const char *const *)request->sim_units,
                              &error))
        return cli_fail(error);
    BurninRun run = orders_draft(settings, &part, &profile, pieces, name);
    g_autoptr(Store) store = options_create_store(options, &error);
    if (!store)
        return cli_fail(error);
    const bool added = request->every || request->each_lot
                           ? add_schedule(store, request, &run, options->json, &error)
                           : add_run(store, request, &run, options->json, &error);
    if (!added)
        return cli_fail(error);
    if (profile.kind == PROFILE_LIFETIME && isnan(profile.ea_ev))
        cli_note("without --ea, the life is judged only if the run stays within 2.5 C of the rated "
                 "temperature; 'oledqc life fit --run' can state one later");
    if (profile.note)
        cli_note("%s", profile.note);
    return CLI_OK;
}

/* A schedule has one rule, and takes none of the options that describe a single run. */
static bool options_conflict(const Request *request)
{
    const bool describes_one_run =
        request->at || request->lot || request->delivery || request->supplier || request->sim_units;
    if (request->every && request->each_lot)
        return true;
    return (request->every || request->each_lot) && describes_one_run;
}

/* Appends the entries of the profile's [changes] section. Prints the cause if a value is wrong. */
static bool format_changes(const Request *request, GString *text)
{
    for (size_t i = 0; i < CHANGES; i++) {
        char digits[G_ASCII_DTOSTR_BUF_SIZE];
        double value = NAN;
        if (!cli_number(changes[i].option, request->changed[i], changes[i].min, changes[i].max,
                        &value))
            return false;
        if (request->changed[i])
            g_string_append_printf(text, "%s = %s %s\n", changes[i].key,
                                   g_ascii_formatd(digits, sizeof digits, "%.10g", value),
                                   changes[i].unit);
    }
    return true;
}

static CliStatus run_start(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_auto(Request) request = {0};
    const GOptionEntry entries[] = {
        OPTION_FILE("profile", &request.profile, "NAME",
                    "The profile's name, or the path of its file"),
        OPTION_TEXT("pieces", &request.pieces, "N",
                    "The number of modules (default: the profile's)"),
        OPTION_TEXT("lot", &request.lot, "LOT",
                    "The lot that the modules come from; it must be on record"),
        OPTION_TEXT("supplier", &request.supplier, "NAME",
                    "The supplier (default: the lot's, or the part's maker)"),
        OPTION_TEXT("operator", &request.name, "NAME", "Who orders the run"),
        OPTION_TEXT("at", &request.at, "TIME", "Start the stress at 22:00, or '2026-12-24 22:00'"),
        OPTION_TEXT("every", &request.every, "RULE",
                    "A run every 'day 06:00', or 'mon, thu 06:00'"),
        OPTION_FLAG("each-lot", &request.each_lot,
                    "A run for each lot of the part that is accepted"),
        OPTION_TEXT("fixture", &options.fixture, "F",
                    "The test fixture, which must be the service's"),
        OPTION_LIST("sim-unit", &request.sim_units, "K:FAULT[@HOURS]",
                    "Give simulated unit K a fault, at once or after those hours"),
        OPTION_TEXT("hours", &request.changed[CHANGE_HOURS], "N",
                    "The duration, in place of the profile's"),
        OPTION_TEXT("celsius", &request.changed[CHANGE_CELSIUS], "N",
                    "The temperature, in place of the profile's"),
        OPTION_TEXT("luminance", &request.changed[CHANGE_LUMINANCE], "N",
                    "The initial luminance, in cd/m2"),
        OPTION_TEXT("ea", &request.changed[CHANGE_EA], "N",
                    "The activation energy that QA states, in eV"),
        OPTION_TEXT("exponent", &request.changed[CHANGE_EXPONENT], "N",
                    "The luminance exponent that QA states"),
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_PART | WITH_LOT, &argc, &argv, entries, NULL, 0))
        return CLI_BAD_INPUT;
    request.delivery = options.delivery;
    if (!request.profile)
        return cli_error(CLI_BAD_INPUT, "--profile is needed; 'oledqc burnin profiles' lists them");
    if (options_conflict(&request))
        return cli_error(CLI_BAD_INPUT, "--every and --each-lot go with none of --at, --lot, "
                                        "--delivery, --supplier, --sim-unit and each other");
    g_autoptr(GString) changed = g_string_new("");
    if (!format_changes(&request, changed))
        return CLI_BAD_INPUT;
    return order_run(&options, &request, changed->str);
}

const CliCommand burnin_start_command = {
    .name = "start",
    .summary = "Order a run: now, at a time, on a schedule, or for each accepted lot",
    .purpose = "Orders a run of a profile on modules of one part. 'oledqc service' carries it out.",
    .examples =
        {"oledqc burnin start --part QG-2864KSWEG01 --profile hot-running --pieces 4",
         "oledqc burnin start --part QG-2864KSWEG01 --profile burn-in --every 'mon, thu 06:00'"},
    .run = run_start,
};
