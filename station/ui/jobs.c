#include "station/ui/jobs.h"

#include "station/ui/app.h"

#include <gtk/gtk.h>

typedef struct {
    JobQueue queue;
    JobWork work;
    JobDone done;
    void *job;
    GError *error;
} Task;

static GThreadPool *pools[JOB_QUEUES];
static int unfinished[JOB_QUEUES];

bool job_queue_is_busy(JobQueue queue)
{
    return unfinished[queue] > 0;
}

void jobs_quit_if_finished(void)
{
    if (!app.closing)
        return;
    for (int queue = 0; queue < JOB_QUEUES; queue++) {
        if (job_queue_is_busy(queue))
            return;
    }
    gtk_main_quit();
}

static gboolean finish_task(void *user)
{
    Task *task = user;
    unfinished[task->queue]--;
    if (task->done)
        task->done(task->job, task->error);
    g_clear_error(&task->error);
    g_free(task->job);
    g_free(task);
    jobs_quit_if_finished();
    return G_SOURCE_REMOVE;
}

static void run_task(void *user, void *unused G_GNUC_UNUSED)
{
    Task *task = user;
    task->work(task->job, &task->error);
    g_idle_add(finish_task, task);
}

void job_start(JobQueue queue, JobWork work, JobDone done, void *job)
{
    Task *task = g_new(Task, 1);
    *task = (Task){.queue = queue, .work = work, .done = done, .job = job};
    if (!pools[queue])
        pools[queue] = g_thread_pool_new(run_task, NULL, 1, TRUE, NULL);
    unfinished[queue]++;
    g_thread_pool_push(pools[queue], task, NULL);
}
