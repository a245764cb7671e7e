#include "station/ui/window.h"

typedef struct {
    Lane lane;
    Work work;
    Done done;
    void *job;
    GError *error;
} Task;

static GThreadPool *pools[LANES];
static int pending[LANES];

void jobs_check_end(void)
{
    int all = 0;
    for (int lane = 0; lane < LANES; lane++)
        all += pending[lane];
    if (station.closing && all == 0)
        gtk_main_quit();
}

static gboolean finish(void *user)
{
    Task *task = user;
    pending[task->lane]--;
    if (task->done)
        task->done(task->job, task->error);
    g_clear_error(&task->error);
    g_free(task->job);
    g_free(task);
    jobs_check_end();
    return G_SOURCE_REMOVE;
}

static void perform(void *user, void *unused G_GNUC_UNUSED)
{
    Task *task = user;
    task->work(task->job, &task->error);
    g_idle_add(finish, task);
}

void job_run(Lane lane, Work work, Done done, void *job)
{
    Task *task = g_new(Task, 1);
    *task = (Task){lane, work, done, job, NULL};
    if (!pools[lane])
        pools[lane] = g_thread_pool_new(perform, NULL, 1, TRUE, NULL);
    pending[lane]++;
    g_thread_pool_push(pools[lane], task, NULL);
}

bool job_pending(Lane lane)
{
    return pending[lane] > 0;
}
