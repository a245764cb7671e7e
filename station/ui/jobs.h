/* Runs slow work on other threads, so that the window always answers. */
#ifndef STATION_UI_JOBS_H
#define STATION_UI_JOBS_H

#include <glib.h>
#include <stdbool.h>

/* Each queue has one thread, which runs its jobs in the order in which they were started. */
typedef enum {
    QUEUE_FIXTURE,  /* Its jobs own session.inspection: the rig, and the database of the lot. */
    QUEUE_DATABASE, /* Its jobs own app.job_store. */
    QUEUE_SOUND,
    QUEUE_NETWORK, /* Its jobs send the outbox and synchronise with the plant's database. */
    JOB_QUEUES
} JobQueue;

/* Does the slow part of a job, on the queue's thread. It must not use a widget. It sets `error` to
 * report a failure. The return value is ignored; it lets the function end in `return f(error)`. */
typedef bool (*JobWork)(void *job, GError **error);

/* Finishes a job, on the main loop. `error` is NULL unless the work set it. */
typedef void (*JobDone)(void *job, const GError *error);

/* Adds a job to a queue. It takes over `job`, and frees it with g_free() after `done` has returned.
 * `done` must free whatever the job points to. `job` and `done` may be NULL. */
void job_start(JobQueue queue, JobWork work, JobDone done, void *job);

/* Returns whether the queue has a job that waits or runs, or whose `done` is still to be called. */
bool job_queue_is_busy(JobQueue queue);

/* Quits the main loop if the window is closing and no job is left. */
void jobs_quit_if_finished(void);

#endif
