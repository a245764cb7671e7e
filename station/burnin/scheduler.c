#include "station/burnin/scheduler.h"

#include "reports/delivery/queue.h"
#include "station/burnin/follow_up.h"
#include "station/burnin/phases.h"
#include "station/burnin/recurring_runs.h"
#include "station/burnin/run_verdict.h"
#include "station/burnin/safety.h"
#include "station/burnin/sockets.h"
#include "station/devices/computer/suspend_inhibit.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

/* A wait checks the door, the store and its caller's flag this often. */
#define WAKE_EVERY_US 100000
/* The shortest time between two polls, so that the scheduler never spins. */
#define MIN_WAIT_S 0.05
/* The real time between two polls of a simulation that has nothing to do. */
#define SIMULATION_IDLE_S 1
#define LOCK_ATTEMPTS 3

bool scheduler_open(Scheduler *scheduler, const Settings *settings, const Simulation *simulation,
                    GError **error)
{
    *scheduler =
        (Scheduler){.settings = settings,
                    .simulation = simulation,
                    .lock = -1,
                    .suspend_lock = -1,
                    .contexts = g_ptr_array_new_with_free_func((GDestroyNotify)context_free)};
    rack_init(&scheduler->rack, settings);
    scheduler->chamber = chamber_new(&settings->rack.chamber, scheduler->rack.bench);
    scheduler->store = store_open(settings_database(settings), true, error);
    return scheduler->store != NULL;
}

static void close_descriptor(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

void scheduler_close(Scheduler *scheduler)
{
    if (!scheduler->settings)
        return;
    g_ptr_array_unref(scheduler->contexts);
    controls_close(scheduler->door);
    chamber_close(&scheduler->chamber);
    rack_clear(&scheduler->rack);
    if (scheduler->store)
        store_close(scheduler->store);
    close_descriptor(&scheduler->suspend_lock);
    close_descriptor(&scheduler->lock);
    scheduler->settings = NULL;
}

double scheduler_now_s(const Scheduler *scheduler)
{
    if (scheduler->simulation)
        return scheduler->simulation->now_s(&scheduler->rack);
    return (double)g_get_monotonic_time() / G_USEC_PER_SEC;
}

static int open_lock(const char *database)
{
    g_autofree char *real = realpath(database, NULL);
    g_autofree char *path = g_strconcat(real ? real : database, "-rack", NULL);
    return open(path, O_RDONLY | O_CREAT | O_CLOEXEC, 0666);
}

bool scheduler_is_running(const char *database)
{
    int lock = open_lock(database);
    const bool held = lock >= 0 && flock(lock, LOCK_SH | LOCK_NB) != 0;
    close_descriptor(&lock);
    return held;
}

/* The system releases the lock when its process ends in any way. scheduler_is_running() holds it
 * for a moment, so one refusal is not final. */
static bool take_lock(Scheduler *scheduler, GError **error)
{
    const char *database = store_name(scheduler->store);
    if (scheduler->lock >= 0)
        return true;
    scheduler->lock = open_lock(database);
    if (scheduler->lock < 0)
        return device_fail(error, "cannot open %s-rack: %s", database, g_strerror(errno));
    for (int attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
        if (flock(scheduler->lock, LOCK_EX | LOCK_NB) == 0)
            return true;
        g_usleep(WAKE_EVERY_US);
    }
    close_descriptor(&scheduler->lock);
    return device_fail(error, "another service is carrying out the runs of %s", database);
}

/* Closes an aborted run whose rules cannot be loaded. A unit that has already failed still
 * counts. */
static void close_unloadable_run(Store *store, BurninRun *run)
{
    g_autoptr(GArray) units = run_list_units(store, run->id, NULL);
    RunFacts facts = {.units = run->pieces, .aborted = true};
    for (guint i = 0; units && i < units->len; i++) {
        if (g_array_index(units, RunUnit, i).result == RESULT_FAIL)
            facts.failed++;
    }
    run->result = run_verdict_of_run(&facts);
    run->phase = PHASE_DONE;
    record_now(run->closed);
}

/* A run whose part file or profile cannot be loaded keeps its site, with the chamber stopped. It
 * shows the cause as its trouble, raises one alarm, and can still be aborted. */
static void handle_unloadable_run(Scheduler *scheduler, BurninRun *run, const char *cause)
{
    Store *store = scheduler->store;
    const Chamber *chamber = &scheduler->chamber;
    const RunEvent event = run_event(run, EVENT_ALARM, "the run cannot go on: %s", cause);
    if (run->site == SITE_CHAMBER || run->site == SITE_ROOM)
        scheduler->site_blocked[run->site] = true;
    if (run->site == SITE_CHAMBER && chamber->set)
        chamber->set(chamber->device, (Air){USUAL_ROOM_CELSIUS, NAN}, false, NULL);
    const bool unchanged = g_str_equal(run->trouble, event.text);
    if (unchanged && !run->aborted)
        return;
    g_strlcpy(run->trouble, event.text, sizeof run->trouble);
    if (run->aborted)
        close_unloadable_run(store, run);
    store_begin(store, true);
    run_add_event(store, run->id, &event);
    run_save(store, run);
    const bool posted = run->aborted ? follow_up_closed_run(store, run, NULL)
                                     : post_queue_alarm(store, run, &event, NULL);
    store_end(store, posted, NULL);
    if (scheduler->on_event)
        scheduler->on_event(run, &event);
}

static RunContext *find_context(const Scheduler *scheduler, int64_t id)
{
    for (guint i = 0; i < scheduler->contexts->len; i++) {
        RunContext *ctx = scheduler->contexts->pdata[i];
        if (ctx->run.id == id)
            return ctx;
    }
    return NULL;
}

/* Copies people's orders into the run's context, or opens a context for a run that has none. */
static void update_context(Scheduler *scheduler, BurninRun *run)
{
    RunContext *ctx = find_context(scheduler, run->id);
    if (ctx) {
        ctx->run.paused = run->paused;
        ctx->run.aborted = run->aborted;
        ctx->run.answered = run->answered;
        return;
    }
    g_autoptr(GError) error = NULL;
    ctx = context_open(scheduler, run, &error);
    if (ctx)
        g_ptr_array_add(scheduler->contexts, ctx);
    else
        handle_unloadable_run(scheduler, run, error->message);
}

/* Returns the newest run that is in a phase which needs the rack, or NULL. */
static RunContext *find_active_run(const Scheduler *scheduler)
{
    for (guint i = scheduler->contexts->len; i > 0; i--) {
        RunContext *ctx = scheduler->contexts->pdata[i - 1];
        if (phase_uses_rack(ctx->run.phase))
            return ctx;
    }
    return NULL;
}

static void block_suspend_while_active(Scheduler *scheduler)
{
    RunContext *active = find_active_run(scheduler);
    if (!active) {
        close_descriptor(&scheduler->suspend_lock);
        scheduler->suspend_warned = false;
        return;
    }
    if (scheduler->suspend_lock >= 0 || scheduler->suspend_warned)
        return;
    g_autoptr(GError) error = NULL;
    scheduler->suspend_lock = suspend_inhibit_begin("A burn-in run is under way", &error);
    scheduler->suspend_warned = scheduler->suspend_lock < 0;
    if (error)
        context_event(active, EVENT_NOTE, "suspend cannot be blocked, so turn it off: %s",
                      error->message);
}

/* A run that cannot be recorded must not go on. Its modules are switched off, and the chamber goes
 * to room conditions. */
static void make_safe(RunContext *ctx)
{
    sockets_switch_off(ctx);
    if (ctx->run.site != NOWHERE)
        safety_steer_chamber(ctx, NULL);
}

static void discard_all_contexts(Scheduler *scheduler)
{
    for (guint i = 0; i < scheduler->contexts->len; i++)
        make_safe(scheduler->contexts->pdata[i]);
    g_ptr_array_set_size(scheduler->contexts, 0);
}

/* The context of a run that has failed is discarded. The next poll loads it from the store
 * again. */
static bool step_all_runs(Scheduler *scheduler, GError **error)
{
    bool ok = true;
    for (guint i = 0; i < scheduler->contexts->len;) {
        RunContext *ctx = scheduler->contexts->pdata[i];
        phases_step(ctx);
        if (!ctx->idle)
            scheduler->busy = true;
        scheduler->wait_s = fmin(scheduler->wait_s, ctx->wait_s);
        if (ctx->failure) {
            make_safe(ctx);
            if (ok)
                g_propagate_error(error, g_error_copy(ctx->failure));
            ok = false;
        }
        if (ctx->failure || ctx->run.phase == PHASE_DONE)
            g_ptr_array_remove_index(scheduler->contexts, i);
        else
            i++;
    }
    return ok;
}

static bool step_open_runs(Scheduler *scheduler, GError **error)
{
    const bool simulated = scheduler->simulation != NULL;
    g_autoptr(GArray) runs = runs_list(scheduler->store, 0, error);
    if (!runs) {
        discard_all_contexts(scheduler);
        return false;
    }
    if (runs->len > 0 && g_array_index(runs, BurninRun, 0).simulated != simulated)
        return input_error(error, "the runs in %s are %s, and this station's fixture is not",
                           store_name(scheduler->store), simulated ? "real" : "simulated");
    /* If the switch cannot be opened, the runs treat the door as open. */
    if (runs->len > 0 && !scheduler->door)
        controls_open(&scheduler->settings->rack.door, NULL, NULL, &scheduler->door, NULL);
    for (guint i = 0; i < runs->len; i++)
        update_context(scheduler, &g_array_index(runs, BurninRun, i));
    return step_all_runs(scheduler, error);
}

bool scheduler_poll(Scheduler *scheduler, GError **error)
{
    scheduler->busy = false;
    scheduler->site_blocked[SITE_CHAMBER] = false;
    scheduler->site_blocked[SITE_ROOM] = false;
    scheduler->wait_s = scheduler->settings->rack.poll_s;
    scheduler->store_change_count = store_change_count(scheduler->store);
    if (!take_lock(scheduler, error))
        return false;
    /* A schedule that fails must not stop the runs that exist, so it is reported last. */
    g_autoptr(GError) schedule_error = NULL;
    recurring_runs_start_due(scheduler->store, scheduler->settings, &schedule_error);
    if (!step_open_runs(scheduler, error))
        return false;
    if (!scheduler->simulation)
        block_suspend_while_active(scheduler);
    if (schedule_error) {
        g_propagate_error(error, g_steal_pointer(&schedule_error));
        return false;
    }
    return true;
}

static void sleep_until_woken(Scheduler *scheduler, double seconds, bool watch_store,
                              const int *stop)
{
    const bool door_was_open = controls_open_interlock(scheduler->door) != NULL;
    const int64_t end_us = g_get_monotonic_time() + (int64_t)(seconds * G_USEC_PER_SEC);
    for (int64_t left_us; (left_us = end_us - g_get_monotonic_time()) > 0;) {
        g_usleep(MIN(left_us, WAKE_EVERY_US));
        if (stop && g_atomic_int_get(stop))
            return;
        if (!door_was_open && controls_tripped(scheduler->door))
            return;
        if (watch_store && store_change_count(scheduler->store) != scheduler->store_change_count)
            return;
    }
}

void scheduler_wait(Scheduler *scheduler, const int *stop)
{
    const double wait_s = fmax(scheduler->wait_s, MIN_WAIT_S);
    if (!scheduler->simulation) {
        sleep_until_woken(scheduler, wait_s, true, stop);
        return;
    }
    /* Virtual time stands still while every run waits for a person or a date. */
    if (!scheduler->busy) {
        sleep_until_woken(scheduler, SIMULATION_IDLE_S, true, stop);
        return;
    }
    const int64_t start_us = g_get_monotonic_time();
    scheduler->simulation->pass_time(&scheduler->rack, wait_s);
    const double spent_s = (double)(g_get_monotonic_time() - start_us) / G_USEC_PER_SEC;
    sleep_until_woken(scheduler, wait_s / scheduler->settings->rack.speed - spent_s, false, stop);
}
