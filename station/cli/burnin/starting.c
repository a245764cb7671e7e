/* Orders runs. */
#include "db/store/suppliers.h"
#include "reports/records/runs.h"
#include "station/burnin/calendar.h"
#include "station/burnin/orders.h"
#include "station/cli/burnin/burnin.h"
#include "station/lot/inspection.h"
#include "station/lot/status.h"
#include "station/sim/sim_rig.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Each changes one key of the profile. */
static const struct {
    const char *option, *help, *key, *unit;
    double least, most;
} changes[] = {{"hours", "In place of the profile's", "duration", "h", 0.001, 100000},
               {"celsius", "In place of the profile's", "temperature", "C", -200, 500},
               {"luminance", "The first, in cd/m2", "luminance", "cd/m2", 1, 10000},
               {"ea", "The activation energy that QA states, in eV", "ea", "eV", 0, 3},
               {"exponent", "The luminance exponent that QA states", "exponent", "", 0, 5}};

#define CHANGES G_N_ELEMENTS(changes)

typedef struct {
    char *profile, *pieces, *lot, *supplier, *name, *at, *every, *changed[CHANGES];
    int64_t delivery;
    gboolean each_lot;
    GStrv sim_units;
} Request;

static void request_clear(Request *r)
{
    char *const texts[] = {r->profile, r->pieces, r->lot, r->supplier, r->name, r->at, r->every};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]);
    for (size_t i = 0; i < CHANGES; i++)
        g_free(r->changed[i]);
    g_strfreev(r->sim_units);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Request, request_clear)

CliStatus burnin_profiles(int argc, char **argv)
{
    static const Column columns[] = {{"profile", "Profile", CELL_TEXT},
                                     {"title", "Title", CELL_TEXT},
                                     {"kind", "Kind", CELL_TEXT},
                                     {"pieces", "Pieces", CELL_COUNT},
                                     {"hours", "Hours", CELL_COUNT},
                                     {"refused", "Refused", CELL_TEXT},
                                     {0}};
    g_auto(Options) options = {0};
    g_autoptr(GError) error = NULL;
    Part part;
    if (!options_parse(&options, WITH_PART | WITH_CSV, &argc, &argv, NULL, NULL, 0))
        return CLI_BAD_INPUT;
    g_autoptr(GArray) profiles =
        options_part(&options, &part, &error) ? profiles_load_all(&part, &error) : NULL;
    if (!profiles)
        return cli_fail(error);
    g_autoptr(Sheet) sheet = sheet_new(columns);
    for (guint i = 0; i < profiles->len; i++) {
        const Profile *p = &g_array_index(profiles, Profile, i);
        g_autoptr(GError) refusal = NULL;
        profile_check_order(p, &part, &refusal);
        sheet_add(sheet, TEXT(p->name), TEXT(p->title), TEXT(profile_kinds[p->kind]),
                  NUMBER(p->pieces), COUNT_UNLESS_ZERO(profile_seconds(p) / 3600),
                  TEXT(refusal ? refusal->message : NULL));
    }
    print_sheet(sheet, &options);
    return CLI_OK;
}

static bool check_sim_units(const Settings *settings, const Part *part, const Request *r,
                            uint32_t pieces, GError **error)
{
    g_auto(Rig) rig = {0};
    for (char **fault = r->sim_units; fault && *fault; fault++) {
        const uint32_t unit = g_str_has_prefix(*fault, "*:") ? 1 : sim_fault_sample(*fault);
        if (!settings_simulated(settings) || unit < 1 || unit > pieces || strchr(*fault, '\n'))
            return input_error(
                error,
                "--sim-unit needs a simulated fixture and K:FAULT, with K from 1 to %u; not '%s'",
                pieces, *fault);
        if ((fault == r->sim_units && !rig_init(&rig, settings, part, NULL, error)) ||
            !sim_load_module(&rig, 1, (const char *const[]){strchr(*fault, ':') + 1, NULL}, error))
            return false;
    }
    return true;
}

/* The part and the supplier choose among the deliveries of one code. */
static bool find_delivery(Store *store, const Request *r, const char *part, Lot *lot,
                          GError **error)
{
    const Filter named = {.lot = r->lot, .delivery = r->delivery},
                 narrowed = {
                     .lot = r->lot, .part = part, .supplier = r->supplier, .delivery = r->delivery};
    if (!store_find_lot(store, &narrowed, lot, error))
        return false;
    if (lot->id)
        return lot_require_not_cancelled(lot, error);
    return store_need_lot(store, &named, lot, error) &&
           input_error(error, "lot %s is on record as %s from %s", lot->code, lot->part,
                       lot->supplier);
}

/* A failed run holds its lot, so the lot must be on record. It brings its code and its supplier. */
static bool name_lot(Store *store, const Request *r, BurninRun *run, GError **error)
{
    if ((r->supplier && !record_check_text("supplier", r->supplier, RECORD_TEXT, error)) ||
        (r->lot && !record_check_text("lot code", r->lot, RECORD_TEXT, error)))
        return false;
    Lot lot = {0};
    if ((r->lot || r->delivery) && !find_delivery(store, r, run->part, &lot, error))
        return false;
    run->delivery = lot.delivery;
    g_strlcpy(run->lot, lot.code, sizeof run->lot);
    const char *supplier = lot.id ? lot.supplier : r->supplier;
    char known[RECORD_TEXT] = "";
    if (supplier && !suppliers_find(store, supplier, known, error))
        return false;
    if (supplier)
        g_strlcpy(run->supplier, *known ? known : supplier, sizeof run->supplier);
    return true;
}

static bool add_schedule(Store *store, const Request *r, const BurninRun *run, bool as_json,
                         GError **error)
{
    Schedule s = {.rule = r->every ? r->every : RULE_EACH_LOT,
                  .part = run->part,
                  .profile = run->profile,
                  .profile_text = run->profile_text,
                  .operator_name = run->operator_name,
                  .pieces = run->pieces};
    if (r->every && !calendar_next(r->every, g_get_real_time() / G_USEC_PER_SEC, &s.next, error))
        return false;
    store_begin(store, true);
    schedule_add(store, &s);
    if (!store_end(store, true, error))
        return false;
    if (as_json)
        cli_print_json(json_pack("{sI}", "schedule", (json_int_t)s.id));
    else
        printf("Schedule %d is in force. 'oledqc service' makes its runs.\n", (int)s.id);
    return true;
}

static bool add_run(Store *store, const Request *r, BurninRun *run, bool as_json, GError **error)
{
    g_autofree char *faults = r->sim_units ? g_strjoinv("\n", r->sim_units) : NULL;
    run->sim_units = faults;
    if (!name_lot(store, r, run, error) ||
        (r->at &&
         !calendar_time(r->at, g_get_real_time() / G_USEC_PER_SEC, &run->start_s, error)) ||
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

static CliStatus start(const Options *options, const Request *r, const char *changed)
{
    const Settings *settings = &options->settings;
    const char *name = r->name ? r->name : settings_operator(settings);
    g_autoptr(GError) error = NULL;
    Part part;
    Profile profile;
    if (!options_part(options, &part, &error) ||
        !profile_find(r->profile, &part, *changed ? changed : NULL, &profile, &error))
        return cli_fail(error);
    uint32_t pieces = profile.pieces;
    if (!cli_count("--pieces", r->pieces, 1, &pieces))
        return CLI_BAD_INPUT;
    if (!record_check_text("operator", name, RECORD_TEXT, &error) ||
        !orders_check(settings, &part, &profile, pieces, &error) ||
        !check_sim_units(settings, &part, r, pieces, &error))
        return cli_fail(error);
    BurninRun run = orders_draft(settings, &part, &profile, pieces, name);
    g_autoptr(Store) store = store_open(settings_database(settings), true, &error);
    const bool added =
        store && (r->every || r->each_lot ? add_schedule(store, r, &run, options->json, &error)
                                          : add_run(store, r, &run, options->json, &error));
    if (added && profile.kind == PROFILE_LIFETIME && isnan(profile.ea_ev))
        cli_error(CLI_OK, "without --ea, the life is judged only if the run stays within 2.5 C of "
                          "the rated temperature; 'oledqc life fit --run' can state one later");
    if (added && profile.note)
        cli_error(CLI_OK, "%s", profile.note);
    return added ? CLI_OK : cli_fail(error);
}

CliStatus burnin_start(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_auto(Request) r = {0};
    enum {
        FIXED = 10
    };
    GOptionEntry own[FIXED + CHANGES + 1] = {
        {"profile", 0, 0, G_OPTION_ARG_FILENAME, &r.profile, "Its name, or a file", "NAME"},
        {"pieces", 0, 0, G_OPTION_ARG_STRING, &r.pieces, "By default the profile's", "N"},
        {"lot", 0, 0, G_OPTION_ARG_STRING, &r.lot, "The lot on record that they come from", "LOT"},
        {"supplier", 0, 0, G_OPTION_ARG_STRING, &r.supplier, "By default the lot's, or the maker",
         "NAME"},
        {"operator", 0, 0, G_OPTION_ARG_STRING, &r.name, "Who orders it", "NAME"},
        {"at", 0, 0, G_OPTION_ARG_STRING, &r.at, "Start the stress at 22:00, or '2026-12-24 22:00'",
         "TIME"},
        {"every", 0, 0, G_OPTION_ARG_STRING, &r.every,
         "A run every 'day 06:00', or 'mon, thu 06:00'", "RULE"},
        {"each-lot", 0, 0, G_OPTION_ARG_NONE, &r.each_lot,
         "A run for each lot of the part that is accepted", NULL},
        {"fixture", 0, 0, G_OPTION_ARG_STRING, &options.fixture,
         "The test fixture, as the service has it", "F"},
        {"sim-unit", 0, 0, G_OPTION_ARG_STRING_ARRAY, &r.sim_units,
         "A fault for the bench, from the start or after so much stress", "K:FAULT[@HOURS]"}};
    for (size_t i = 0; i < CHANGES; i++)
        own[FIXED + i] = (GOptionEntry){
            changes[i].option, 0, 0, G_OPTION_ARG_STRING, &r.changed[i], changes[i].help, "N"};
    if (!options_parse(&options, WITH_PART | WITH_DATABASE | WITH_DELIVERY, &argc, &argv, own, NULL,
                       0))
        return CLI_BAD_INPUT;
    r.delivery = options.delivery;
    if (!r.profile)
        return cli_error(CLI_BAD_INPUT, "--profile is needed; 'oledqc burnin profiles' lists them");
    if (!!r.every + !!r.each_lot + (r.at || r.lot || r.delivery || r.supplier || r.sim_units) > 1)
        return cli_error(CLI_BAD_INPUT, "--every and --each-lot go with none of --at, --lot, "
                                        "--delivery, --supplier, --sim-unit and each other");
    g_autoptr(GString) changed = g_string_new("");
    for (size_t i = 0; i < CHANGES; i++) {
        g_autofree char *option = g_strconcat("--", changes[i].option, NULL);
        char digits[G_ASCII_DTOSTR_BUF_SIZE];
        double value = NAN;
        if (!cli_number(option, r.changed[i], changes[i].least, changes[i].most, &value))
            return CLI_BAD_INPUT;
        if (!isnan(value))
            g_string_append_printf(changed, "%s = %s %s\n", changes[i].key,
                                   g_ascii_formatd(digits, sizeof digits, "%.10g", value),
                                   changes[i].unit);
    }
    return start(&options, &r, changed->str);
}

CliStatus burnin_schedules(int argc, char **argv)
{
    static const Column columns[] = {{"schedule", "Schedule", CELL_COUNT},
                                     {"rule", "Every", CELL_TEXT},
                                     {"part", "Part", CELL_TEXT},
                                     {"profile", "Profile", CELL_TEXT},
                                     {"pieces", "Pieces", CELL_COUNT},
                                     {"next", "Next (UTC)", CELL_TEXT},
                                     {0}};
    g_auto(Options) options = {0};
    g_autoptr(GError) error = NULL;
    uint32_t id = 0;
    if (!options_parse(&options, WITH_DATABASE | WITH_CSV, &argc, &argv, NULL, "[end N]", 2) ||
        !cli_count("the schedule's number", argc > 2 ? argv[2] : NULL, 1, &id))
        return CLI_BAD_INPUT;
    if (argc > 1 && (!id || strcmp(argv[1], "end") != 0))
        return cli_error(CLI_BAD_INPUT, "expected 'schedules', or 'schedules end N'");
    g_autoptr(Store) store = options_own_store(&options, &error);
    if (!store)
        return cli_fail(error);
    store_begin(store, id != 0);
    if (id)
        schedule_end(store, id);
    g_autoptr(GArray) schedules = schedules_list(store, NULL);
    if (!store_end(store, true, &error))
        return cli_fail(error);
    g_autoptr(Sheet) sheet = sheet_new(columns);
    for (guint i = 0; i < schedules->len; i++) {
        const Schedule *s = &g_array_index(schedules, Schedule, i);
        g_autoptr(GDateTime) time =
            strcmp(s->rule, RULE_EACH_LOT) == 0 ? NULL : g_date_time_new_from_unix_utc(s->next);
        char next[RECORD_TIME];
        if (time)
            record_time(time, next);
        sheet_add(sheet, NUMBER(s->id), TEXT(s->rule), TEXT(s->part), TEXT(s->profile),
                  NUMBER(s->pieces), TEXT(time ? next : NULL));
    }
    print_sheet(sheet, &options);
    return CLI_OK;
}
