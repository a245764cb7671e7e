#include "tests/support/burn.h"

#include "station/sim/sim_operator.h"
#include "tests/support/run.h"

#include <sqlite3.h>

void burn_start_scheduler(Burn *burn)
{
    g_autoptr(GError) error = NULL;
    scheduler_open(&burn->scheduler, &burn->settings, sim_operator_simulation(&burn->settings),
                   &error);
    g_assert_no_error(error);
}

Burn *burn_new(const char *more)
{
    Burn *burn = g_new0(Burn, 1);
    burn->database = scratch_path("runs.db");
    g_autofree char *text = g_strdup_printf(
        "[station]\ndatabase = %s\n[camera]\nsource = none\n[rack]\nspeed = most\n%s",
        burn->database, more);
    g_autoptr(GError) error = NULL;
    burn->config = scratch_file("station.ini", text);
    settings_load(burn->config, &burn->settings, &error);
    g_assert_no_error(error);
    burn_start_scheduler(burn);
    burn->bench = rack_bench_new(burn->settings.fixture, burn->database);
    return burn;
}

void burn_free(Burn *burn)
{
    scheduler_close(&burn->scheduler);
    rack_bench_free(burn->bench);
    g_free(burn);
}

int64_t burn_order(Burn *burn, const char *part_name, const char *name, uint32_t pieces,
                   const char *faults, const char *changes)
{
    g_autoptr(GError) error = NULL;
    Part part;
    Profile profile;
    if (!part_find(part_name, &part, &error) ||
        !profile_find(name, &part, changes, &profile, &error) ||
        !orders_check(&burn->settings, &part, &profile, pieces, &error))
        g_error("%s", error->message);
    BurninRun run = orders_draft(&burn->settings, &part, &profile, pieces, "Line 1");
    run.sim_units = faults;
    orders_add(burn->scheduler.store, &run, "start", &error);
    g_assert_no_error(error);
    return run.id;
}

void burn_give(Burn *burn, int64_t id, OrderKind kind)
{
    g_autoptr(GError) error = NULL;
    orders_submit(burn->scheduler.store, id, &(Order){.kind = kind, .name = "QA 1"}, &error);
    g_assert_no_error(error);
}

BurninRun burn_step(Burn *burn, int64_t id)
{
    g_autoptr(GError) error = NULL;
    BurninRun run;
    if (!scheduler_poll(&burn->scheduler, &error) ||
        !run_find(burn->scheduler.store, id, &run, &error))
        g_error("%s", error->message);
    if (burn->scheduler.busy)
        scheduler_wait(&burn->scheduler, NULL);
    return run;
}

BurninRun burn_until(Burn *burn, int64_t id, Phase phase, double hours)
{
    for (;;) {
        const BurninRun run = burn_step(burn, id);
        if (run.phase == phase && run.exposure_s >= 3600 * hours)
            return run;
        if (!burn->scheduler.busy || run.phase == PHASE_DONE)
            g_error("run %d has stopped in %s: %s %s", (int)id, phase_names[run.phase], run.doing,
                    run.trouble);
    }
}

BurninRun burn_for(Burn *burn, int64_t id, double seconds)
{
    BurninRun run = burn_step(burn, id);
    for (const double end_s = scheduler_now_s(&burn->scheduler) + seconds;
         burn->scheduler.busy && scheduler_now_s(&burn->scheduler) < end_s;)
        run = burn_step(burn, id);
    return run;
}

void burn_bench(Burn *burn, const char *request)
{
    g_autofree char *words = g_strdelimit(g_strdup(request), " ", '\n');
    g_auto(GStrv) answer = rack_bench_ask(burn->bench, NULL, "%s", words);
    g_assert_nonnull(answer);
}

Truth burn_truth(Burn *burn, int64_t id, uint32_t unit, int celsius)
{
    g_auto(GStrv) lines = rack_bench_ask(burn->bench, NULL, "truth\n%d:%u\n%d\n%d", (int)id, unit,
                                         celsius - 3, celsius + 3);
    if (!lines)
        g_error("the bench has no unit %u", unit);
    return (Truth){.hours = g_ascii_strtod(lines[0], NULL),
                   .lit_hours = g_ascii_strtod(lines[1], NULL),
                   .powered = *lines[2] == '1',
                   .half_life_h = g_ascii_strtod(lines[3], NULL)};
}

static int keep_first(void *kept, int count G_GNUC_UNUSED, char **values,
                      char **names G_GNUC_UNUSED)
{
    *(const char **)kept = g_intern_string(values[0] ? values[0] : "");
    return 1;
}

const char *burn_query(const Burn *burn, const char *sql)
{
    const char *value = "";
    sqlite3 *db = NULL;
    sqlite3_open(burn->database, &db);
    sqlite3_busy_timeout(db, 10000);
    const int result = sqlite3_exec(db, sql, keep_first, &value, NULL);
    if (result != SQLITE_OK && result != SQLITE_ABORT)
        g_error("%s: %s", sql, sqlite3_errmsg(db));
    sqlite3_close(db);
    return value;
}
