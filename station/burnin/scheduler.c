#include "reports/delivery/post.h"
#include "station/burnin/closing.h"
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
#define LEAST_WAIT_S 0.05
#define IDLE_WAIT_S 1

bool scheduler_init(Scheduler *s, const Settings *settings, const Simulation *simulation,
                    GError **error)
{
    *s = (Scheduler){.settings = settings,
                     .simulation = simulation,
                     .lock = -1,
                     .suspend_lock = -1,
                     .contexts = g_ptr_array_new_with_free_func((GDestroyNotify)context_free)};
    rack_init(&s->rack, settings);
    s->chamber = chamber_of(&settings->rack.chamber, s->rack.bench);
    s->store = store_open(settings_database(settings), true, error);
    return s->store != NULL;
}

static void release(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

void scheduler_close(Scheduler *s)
{
    if (!s->settings)
        return;
    g_ptr_array_unref(s->contexts);
    controls_close(s->door);
    chamber_close(&s->chamber);
    rack_clear(&s->rack);
    if (s->store)
        store_close(s->store);
    release(&s->suspend_lock);
    release(&s->lock);
    s->settings = NULL;
}

double scheduler_now_s(const Scheduler *s)
{
    return s->simulation ? s->simulation->now_s(&s->rack)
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
static bool take_lock(Scheduler *s, GError **error)
{
    if (s->lock >= 0)
        return true;
    s->lock = open_lock(store_name(s->store));
    if (s->lock < 0)
        return device_fail(error, "cannot open %s-rack: %s", store_name(s->store),
                           g_strerror(errno));
    for (int tries = 0; tries < 3; tries++, g_usleep(NAP_US)) {
        if (flock(s->lock, LOCK_EX | LOCK_NB) == 0)
            return true;
    }
    release(&s->lock);
    return device_fail(error, "another service is carrying out the runs of %s",
                       store_name(s->store));
}

/* Shows in the run's place why it cannot be carried out, and lets it be aborted all the same. */
static void set_aside(Scheduler *s, BurninRun *run, const char *cause)
{
    const RunEvent event = run_event(run, EVENT_ALARM, "the run cannot go on: %s", cause);
    const bool known = g_strcmp0(run->trouble, event.text) == 0;
    s->closed[SITE_CHAMBER] |= run->site == SITE_CHAMBER;
    s->closed[SITE_ROOM] |= run->site == SITE_ROOM;
    if (run->site == SITE_CHAMBER && s->chamber.set)
        s->chamber.set(s->chamber.device, (Air){SAFE_CELSIUS, NAN}, false, NULL);
    if (known && !run->aborted)
        return;
    g_strlcpy(run->trouble, event.text, sizeof run->trouble);
    if (run->aborted) {
        run->phase = PHASE_DONE;
        g_autoptr(GArray) units = run_list_units(s->store, run->id, NULL);
        run->result = RESULT_ABORTED;
        for (guint i = 0; units && i < units->len; i++)
            run->result =
                g_array_index(units, RunUnit, i).result == RESULT_FAIL ? RESULT_FAIL : run->result;
        record_now(run->closed);
    }
    store_begin(s->store, true);
    run_add_event(s->store, run->id, &event);
    run_save(s->store, run);
    store_end(s->store,
              run->aborted ? closing_follow(s->store, run, NULL)
                           : post_queue_alarm(s->store, run, &event, NULL),
              NULL);
    if (s->tell)
        s->tell(run, &event);
}

static RunContext *find_context(const Scheduler *s, int64_t id)
{
    for (guint i = 0; i < s->contexts->len; i++) {
        if (((RunContext *)s->contexts->pdata[i])->run.id == id)
            return s->contexts->pdata[i];
    }
    return NULL;
}

static void take_orders(Scheduler *s, GArray *runs)
{
    for (guint i = 0; i < runs->len; i++) {
        BurninRun *run = &g_array_index(runs, BurninRun, i);
        RunContext *ctx = find_context(s, run->id);
        g_autoptr(GError) error = NULL;
        if (ctx) {
            ctx->run.paused = run->paused;
            ctx->run.aborted = run->aborted;
            ctx->run.answered = run->answered;
        } else if ((ctx = context_open(s, run, &error))) {
            g_ptr_array_add(s->contexts, ctx);
        } else {
            set_aside(s, run, error->message);
        }
    }
}

static void stay_awake(Scheduler *s)
{
    RunContext *running = NULL;
    for (guint i = 0; i < s->contexts->len && !s->simulation; i++) {
        RunContext *ctx = s->contexts->pdata[i];
        running =
            ctx->run.phase >= PHASE_LOADING && ctx->run.phase <= PHASE_RESTING ? ctx : running;
    }
    g_autoptr(GError) error = NULL;
    if (!running)
        release(&s->suspend_lock);
    else if (s->suspend_lock < 0 && !s->warned)
        s->suspend_lock = suspend_inhibit_begin("A burn-in run is under way", &error);
    if (running && error)
        context_event(running, EVENT_NOTE, "suspend cannot be blocked, so turn it off: %s",
                      error->message);
    s->warned = running && s->suspend_lock < 0;
}

/* What cannot be recorded is not done: the modules go dark, and the chamber to the room. */
static void give_up(RunContext *ctx)
{
    sockets_darken(ctx);
    if (ctx->run.site != NOWHERE)
        safety_steer(ctx, NULL);
}

static bool step_all_runs(Scheduler *s, GError **error)
{
    bool sound = true;
    for (guint i = 0; i < s->contexts->len;) {
        RunContext *ctx = s->contexts->pdata[i];
        phases_step(ctx);
        s->busy |= !ctx->idle;
        s->wait_s = fmin(s->wait_s, ctx->wait_s);
        if (ctx->failure)
            give_up(ctx);
        if (ctx->failure && sound)
            g_propagate_error(error, g_error_copy(ctx->failure));
        sound &= !ctx->failure;
        if (ctx->failure || ctx->run.phase == PHASE_DONE)
            g_ptr_array_remove_index(s->contexts, i);
        else
            i++;
    }
    return sound;
}

bool scheduler_poll(Scheduler *s, GError **error)
{
    s->busy = s->closed[SITE_CHAMBER] = s->closed[SITE_ROOM] = false;
    s->wait_s = s->settings->rack.watch_s;
    s->version = store_version(s->store);
    if (!take_lock(s, error))
        return false;
    g_autoptr(GError) unmade = NULL;
    recurring_runs_start_due(s->store, s->settings, &unmade);
    g_autoptr(GArray) runs = runs_list(s->store, 0, error);
    if (!runs) {
        for (guint i = 0; i < s->contexts->len; i++)
            give_up(s->contexts->pdata[i]);
        g_ptr_array_set_size(s->contexts, 0);
        return false;
    }
    if (runs->len > 0 && g_array_index(runs, BurninRun, 0).simulated != (s->simulation != NULL))
        return input_error(error, "the runs in %s are %s, and this station's fixture is not",
                           store_name(s->store), s->simulation ? "real" : "simulated");
    /* A door that cannot be read counts as open. */
    if (runs->len > 0 && !s->door)
        controls_open(&s->settings->rack.door, NULL, NULL, &s->door, NULL);
    take_orders(s, runs);
    if (!step_all_runs(s, error))
        return false;
    stay_awake(s);
    if (unmade)
        g_propagate_error(error, g_error_copy(unmade));
    return !unmade;
}

void scheduler_wait(Scheduler *s, const int *stop)
{
    const double wait_s = fmax(s->wait_s, LEAST_WAIT_S);
    const bool virtual = s->simulation && s->busy, door_open = controls_hindrance(s->door) != NULL;
    const double real_s = virtual         ? wait_s / s->settings->rack.speed
                          : s->simulation ? IDLE_WAIT_S
                                          : wait_s;
    const int64_t end_us = g_get_monotonic_time() + (int64_t)(real_s * G_USEC_PER_SEC);
    if (virtual)
        s->simulation->pass_time(&s->rack, wait_s);
    for (int64_t left_us; (left_us = end_us - g_get_monotonic_time()) > 0;) {
        g_usleep(MIN(left_us, NAP_US));
        if ((stop && g_atomic_int_get(stop)) || (!door_open && controls_tripped(s->door)) ||
            (!virtual && store_version(s->store) != s->version))
            break;
    }
}
