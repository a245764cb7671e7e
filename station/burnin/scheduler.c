#include "reports/delivery/post.h"
#include "station/burnin/follow_up.h"
#include "station/burnin/orders.h"
#include "station/burnin/run_context.h"
#include "station/devices/computer/suspend_inhibit.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#define SAFE_CELSIUS 23
#define NAP_US 100000
#define MIN_WAIT_S 0.05
#define IDLE_WAIT_S 1

bool scheduler_init(Scheduler *scheduler, const Settings *settings, const Simulation *simulation,
                    GError **error)
{
    *scheduler =
        (Scheduler){.settings = settings,
                    .simulation = simulation,
                    .lock = -1,
                    .suspend_lock = -1,
                    .contexts = g_ptr_array_new_with_free_func((GDestroyNotify)context_free)};
    rack_init(&scheduler->rack, settings);
    scheduler->chamber = chamber_of(&settings->rack.chamber, scheduler->rack.bench);
    scheduler->store = store_open(settings_database(settings), true, error);
    return scheduler->store != NULL;
}

static void release(int *descriptor)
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
    release(&scheduler->suspend_lock);
    release(&scheduler->lock);
    scheduler->settings = NULL;
}

double scheduler_now_s(const Scheduler *scheduler)
{
    return scheduler->simulation ? scheduler->simulation->now_s(&scheduler->rack)
                                 : (double)g_get_monotonic_time() / G_USEC_PER_SEC;
}

static int open_lock(const char *database)
{
    g_autofree char *real = realpath(database, NULL),
                    *path = g_strconcat(real ? real : database, "-rack", NULL);
    return open(path, O_RDONLY | O_CREAT | O_CLOEXEC, 0666);
}

bool scheduler_is_running(const char *database)
{
    int lock = open_lock(database);
    const bool held = lock >= 0 && flock(lock, LOCK_SH | LOCK_NB) != 0;
    release(&lock);
    return held;
}

/* The lock ends with its holder, however that ends. A program that only asks holds it for a moment.
 */
static bool take_lock(Scheduler *scheduler, GError **error)
{
    if (scheduler->lock >= 0)
        return true;
    scheduler->lock = open_lock(store_name(scheduler->store));
    if (scheduler->lock < 0)
        return device_fail(error, "cannot open %s-rack: %s", store_name(scheduler->store),
                           g_strerror(errno));
    for (int tries = 0; tries < 3; tries++, g_usleep(NAP_US)) {
        if (flock(scheduler->lock, LOCK_EX | LOCK_NB) == 0)
            return true;
    }
    release(&scheduler->lock);
    return device_fail(error, "another service is carrying out the runs of %s",
                       store_name(scheduler->store));
}

/* Shows in the run's place why it cannot be carried out, and lets it be aborted all the same. */
static void set_aside(Scheduler *scheduler, BurninRun *run, const char *cause)
{
    const RunEvent event = run_event(run, EVENT_ALARM, "the run cannot go on: %s", cause);
    const bool known = g_strcmp0(run->trouble, event.text) == 0;
    scheduler->closed[SITE_CHAMBER] |= run->site == SITE_CHAMBER;
    scheduler->closed[SITE_ROOM] |= run->site == SITE_ROOM;
    if (run->site == SITE_CHAMBER && scheduler->chamber.set)
        scheduler->chamber.set(scheduler->chamber.device, (Air){SAFE_CELSIUS, NAN}, false, NULL);
    if (known && !run->aborted)
        return;
    g_strlcpy(run->trouble, event.text, sizeof run->trouble);
    if (run->aborted) {
        run->phase = PHASE_DONE;
        g_autoptr(GArray) units = run_list_units(scheduler->store, run->id, NULL);
        run->result = RESULT_ABORTED;
        for (guint i = 0; units && i < units->len; i++)
            run->result =
                g_array_index(units, RunUnit, i).result == RESULT_FAIL ? RESULT_FAIL : run->result;
        record_now(run->closed);
    }
    store_begin(scheduler->store, true);
    run_add_event(scheduler->store, run->id, &event);
    run_save(scheduler->store, run);
    store_end(scheduler->store,
              run->aborted ? follow_up_closed_run(scheduler->store, run, NULL)
                           : post_queue_alarm(scheduler->store, run, &event, NULL),
              NULL);
    if (scheduler->tell)
        scheduler->tell(run, &event);
}

static RunContext *find_context(const Scheduler *scheduler, int64_t id)
{
    for (guint i = 0; i < scheduler->contexts->len; i++) {
        if (((RunContext *)scheduler->contexts->pdata[i])->run.id == id)
            return scheduler->contexts->pdata[i];
    }
    return NULL;
}

static void take_orders(Scheduler *scheduler, GArray *runs)
{
    for (guint i = 0; i < runs->len; i++) {
        BurninRun *run = &g_array_index(runs, BurninRun, i);
        RunContext *ctx = find_context(scheduler, run->id);
        g_autoptr(GError) error = NULL;
        if (ctx) {
            ctx->run.paused = run->paused;
            ctx->run.aborted = run->aborted;
            ctx->run.answered = run->answered;
        } else if ((ctx = context_open(scheduler, run, &error))) {
            g_ptr_array_add(scheduler->contexts, ctx);
        } else {
            set_aside(scheduler, run, error->message);
        }
    }
}

static void stay_awake(Scheduler *scheduler)
{
    RunContext *running = NULL;
    for (guint i = 0; i < scheduler->contexts->len && !scheduler->simulation; i++) {
        RunContext *ctx = scheduler->contexts->pdata[i];
        running =
            ctx->run.phase >= PHASE_LOADING && ctx->run.phase <= PHASE_RESTING ? ctx : running;
    }
    g_autoptr(GError) error = NULL;
    if (!running)
        release(&scheduler->suspend_lock);
    else if (scheduler->suspend_lock < 0 && !scheduler->warned)
        scheduler->suspend_lock = suspend_inhibit_begin("A burn-in run is under way", &error);
    if (running && error)
        context_event(running, EVENT_NOTE, "suspend cannot be blocked, so turn it off: %s",
                      error->message);
    scheduler->warned = running && scheduler->suspend_lock < 0;
}

/* What cannot be recorded is not done: the modules go dark, and the chamber to the room. */
static void give_up(RunContext *ctx)
{
    sockets_switch_off(ctx);
    if (ctx->run.site != NOWHERE)
        safety_steer_chamber(ctx, NULL);
}

static bool step_all_runs(Scheduler *scheduler, GError **error)
{
    bool sound = true;
    for (guint i = 0; i < scheduler->contexts->len;) {
        RunContext *ctx = scheduler->contexts->pdata[i];
        phases_step(ctx);
        scheduler->busy |= !ctx->idle;
        scheduler->wait_s = fmin(scheduler->wait_s, ctx->wait_s);
        if (ctx->failure)
            give_up(ctx);
        if (ctx->failure && sound)
            g_propagate_error(error, g_error_copy(ctx->failure));
        sound &= !ctx->failure;
        if (ctx->failure || ctx->run.phase == PHASE_DONE)
            g_ptr_array_remove_index(scheduler->contexts, i);
        else
            i++;
    }
    return sound;
}

bool scheduler_poll(Scheduler *scheduler, GError **error)
{
    scheduler->busy = scheduler->closed[SITE_CHAMBER] = scheduler->closed[SITE_ROOM] = false;
    scheduler->wait_s = scheduler->settings->rack.watch_s;
    scheduler->version = store_version(scheduler->store);
    if (!take_lock(scheduler, error))
        return false;
    g_autoptr(GError) unmade = NULL;
    recurring_runs_start_due(scheduler->store, scheduler->settings, &unmade);
    g_autoptr(GArray) runs = runs_list(scheduler->store, 0, error);
    if (!runs) {
        for (guint i = 0; i < scheduler->contexts->len; i++)
            give_up(scheduler->contexts->pdata[i]);
        g_ptr_array_set_size(scheduler->contexts, 0);
        return false;
    }
    if (runs->len > 0 &&
        g_array_index(runs, BurninRun, 0).simulated != (scheduler->simulation != NULL))
        return input_error(error, "the runs in %s are %s, and this station's fixture is not",
                           store_name(scheduler->store),
                           scheduler->simulation ? "real" : "simulated");
    /* A door that cannot be read counts as open. */
    if (runs->len > 0 && !scheduler->door)
        controls_open(&scheduler->settings->rack.door, NULL, NULL, &scheduler->door, NULL);
    take_orders(scheduler, runs);
    if (!step_all_runs(scheduler, error))
        return false;
    stay_awake(scheduler);
    if (unmade)
        g_propagate_error(error, g_error_copy(unmade));
    return !unmade;
}

void scheduler_wait(Scheduler *scheduler, const int *stop)
{
    const double wait_s = fmax(scheduler->wait_s, MIN_WAIT_S);
    const bool virtual = scheduler->simulation && scheduler->busy,
               door_open = controls_hindrance(scheduler->door) != NULL;
    const double real_s = virtual                 ? wait_s / scheduler->settings->rack.speed
                          : scheduler->simulation ? IDLE_WAIT_S
                                                  : wait_s;
    const int64_t end_us = g_get_monotonic_time() + (int64_t)(real_s * G_USEC_PER_SEC);
    if (virtual)
        scheduler->simulation->pass_time(&scheduler->rack, wait_s);
    for (int64_t left_us; (left_us = end_us - g_get_monotonic_time()) > 0;) {
        g_usleep(MIN(left_us, NAP_US));
        if ((stop && g_atomic_int_get(stop)) || (!door_open && controls_tripped(scheduler->door)) ||
            (!virtual && store_version(scheduler->store) != scheduler->version))
            break;
    }
}
