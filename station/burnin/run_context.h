/* The scheduler's state for one open run, and how that state is stored. Only `run` and `units`
 * survive a crash. Everything else starts afresh when the run is opened again. */
#ifndef STATION_BURNIN_RUN_CONTEXT_H
#define STATION_BURNIN_RUN_CONTEXT_H

#include "config/src/language.h"
#include "db/store/runs.h"
#include "station/burnin/chamber_control.h"
#include "station/burnin/scheduler.h"

/* What is wrong with a run's equipment. Any trouble keeps the modules switched off. */
typedef enum {
    TROUBLE_NONE,
    TROUBLE_BEFORE_RESTART, /* It was read from the database, and its alarm has been raised. */
    TROUBLE_FIXTURE,
    TROUBLE_CHAMBER,
    TROUBLE_DOOR,
    TROUBLE_CRITICAL /* It pauses the run, and lasts until a person resumes the run. */
} Trouble;

struct RunContext {
    Scheduler *scheduler;
    BurninRun run;
    Part part;
    Profile profile;
    GArray *units; /* A RunUnit for each piece. */
    /* The serial numbers of the fixtures that the run uses. */
    uint32_t serials[RACK_MAX_FIXTURES], fixture_count;
    bool on_tray; /* The units are in no socket, and the one fixture has the tray probe. */

    /* What context_save() has yet to store. */
    GArray *events, *readings;
    GArray *round; /* The readings of a round that is not complete yet. */
    bool changed, units_changed;
    bool pausing;    /* The scheduler itself has paused the run. */
    double saved_s;  /* When the run was last stored. */
    GError *failure; /* The store has failed. The scheduler then discards this context. */

    /* The results of the present poll. */
    double now_s;
    Climate climate;
    Trouble trouble, last_trouble; /* The worst trouble of this poll, and of the one before. */
    char trouble_text[RUN_TEXT];
    const Stage *steered_for; /* The stage that the chamber is steered to, or NULL for the room. */
    bool inside;              /* The climate is within the tolerance of that stage. */
    bool door_open;
    bool reseat; /* A module did not light after loading, and must be seated again. */
    bool idle;   /* The run waits for a person or a date. */
    Air set_point;
    char set_point_text[64];
    double wait_s; /* The time until this run needs the next poll. */

    /* Time is credited only between two polls at both of which all was well. */
    bool crediting;                                /* All was well at the last poll. */
    double credited_until_s;                       /* The time of that poll. */
    uint32_t credited_until_ms[RACK_MAX_FIXTURES]; /* Each fixture's own clock at that poll. */

    double steady_s;        /* How long the modules have been stressed without a break. */
    double dry_s;           /* How long they have been drying. */
    double outside_since_s; /* When the wait for the climate began, or NAN. */
    bool stall_reported;    /* That wait has raised its alarm. */
    bool read_after;        /* The readings after the rest have been taken. */
    /* When a timed transfer began, NAN for none, or -INFINITY if unknown. */
    double transfer_since_s;
    double charged_since_s; /* When a socket was first found charged, or NAN. */
    /* Each unit's ICC when it was last read lit, or 0 if it has been switched off since. */
    double lit_a[PROFILE_MAX_PIECES];
    /* The number of the refresh interval in which the pictures were last written, or
     * MODULES_OFF. */
    int64_t refreshes;
};

#define MODULES_OFF (-1)

/* Loads a stored run's units, part file and profile. Returns a context that the caller frees with
 * context_free(), or NULL with `error` set. */
RunContext *context_open(Scheduler *scheduler, const BurninRun *run, GError **error);

/* Frees the context. Whatever has not been saved is lost. */
void context_free(RunContext *ctx);

/* Queues an event about that unit, or with 0 about the whole run, for the next save. */
void context_log(RunContext *ctx, uint32_t unit, RunEvent event);

/* Queues an event about the whole run. The arguments after `kind` are those of printf(). */
#define context_event(ctx, kind, ...) context_log(ctx, 0, run_event(&(ctx)->run, kind, __VA_ARGS__))

/* Sets the status line that the operator sees. */
void context_set_status(RunContext *ctx, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Shows the prompt, unless one is open already. Returns true when the open prompt has been
 * confirmed, and closes it. Call it at each poll until then. */
bool context_prompt(RunContext *ctx, const char *prompt);

/* Moves the run to that phase, logs this, and asks for the next poll at once. */
void context_enter_phase(RunContext *ctx, Phase phase);

/* Takes the unit out of the run with that result, at the run's present exposure. */
void context_finish_unit(RunContext *ctx, RunUnit *unit, Result result, const char *cause);

/* Returns the number of units that have no result yet. */
uint32_t context_live_units(const RunContext *ctx);

/* Sets `serials`, `fixture_count` and `on_tray` from the run's site and its units' sockets. */
void context_list_fixtures(RunContext *ctx);

/* Stores all changes in one transaction, with the alarms, reports and holds that follow from them.
 * A failure sets ctx->failure, and nothing is stored while that is set. */
void context_save(RunContext *ctx);

/* Returns the unit at that index, which counts from 0. The context owns it. */
static inline RunUnit *context_unit(const RunContext *ctx, uint32_t index)
{
    return &g_array_index(ctx->units, RunUnit, index);
}

/* Returns the run's fixture at that index, or NULL if station.ini no longer names it. */
static inline RackFixture *context_fixture(const RunContext *ctx, uint32_t index)
{
    return rack_find(&ctx->scheduler->rack, ctx->serials[index]);
}

#endif
