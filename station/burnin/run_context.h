/* One open run, as the scheduler tends it; for burnin/ alone. What matters after a crash is in
 * `run` and `units`, and the rest starts afresh. */
#ifndef STATION_BURNIN_RUN_CONTEXT_H
#define STATION_BURNIN_RUN_CONTEXT_H

#include "config/src/language.h"
#include "db/store/runs.h"
#include "station/burnin/chamber_control.h"
#include "station/burnin/scheduler.h"

typedef enum {
    TROUBLE_NONE,
    TROUBLE_BEFORE_RESTART,
    TROUBLE_FIXTURE,
    TROUBLE_CHAMBER,
    TROUBLE_DOOR,
    TROUBLE_CRITICAL /* it pauses the run, and lasts until that is resumed */
} Trouble;

#define UNTIL_RESUMED ". The run is paused until it is resumed"

struct RunContext {
    Scheduler *scheduler;
    BurninRun run;
    Part part;
    Profile profile;
    GArray *units; /* RunUnit */
    uint32_t serials[RACK_MAX_FIXTURES], fixture_count;
    bool on_tray; /* The units are in no socket, and the one fixture has the tray probe. */
    /* Not yet stored. */
    GArray *events, *readings, *round; /* the last is still being taken */
    bool changed, units_changed, pausing;
    double saved_s;
    GError *failure; /* of the store; the keeper is then dropped */
    /* This look. */
    double now_s;
    Climate climate;
    Trouble trouble, last_trouble;
    char trouble_text[RUN_WORDS], set_point_text[64];
    const Stage *steered_for;
    bool door_open, inside, reseat;
    Air set_point;
    double wait_s; /* until the next look */
    bool idle;     /* it waits for a person or a date */
    /* The last look, if all was well at it. */
    bool crediting;
    double credited_until_s;
    uint32_t credited_until_ms[RACK_MAX_FIXTURES];
    double steady_s, dry_s, outside_since_s, transfer_since_s;
    double lit_a[PROFILE_MAX_PIECES]; /* each unit's ICC when it was last read lit; 0 once it is
                                         switched off */
    int64_t refreshes;                /* by the exposure, when the last was done; or -1 */
    bool read_after;                  /* The readings after the rest have been taken. */
    double charged_since_s;           /* when a socket was first found charged, or NAN */
};

/* keeper.c */
RunContext *context_open(Scheduler *scheduler, const BurninRun *run, GError **error);
void context_free(RunContext *ctx);
#define context_event(ctx, kind, ...) context_log(ctx, 0, run_event(&(ctx)->run, kind, __VA_ARGS__))
/* An alarm also goes into the outbox. */
void context_log(RunContext *ctx, uint32_t unit, RunEvent event);
void context_set_status(RunContext *ctx, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Puts the question once, and returns true when it has been confirmed. */
bool context_prompt(RunContext *ctx, const char *question);
void context_enter_phase(RunContext *ctx, Phase phase);
/* Takes the unit out of the run with that result. */
void context_finish_unit(RunContext *ctx, RunUnit *unit, Result result, const char *cause);
uint32_t context_live_units(const RunContext *ctx);
void context_list_fixtures(RunContext *ctx);
/* Stores all that has changed, in one transaction. */
void context_save(RunContext *ctx);

static inline RunUnit *context_unit(const RunContext *ctx, uint32_t index)
{
    return &g_array_index(ctx->units, RunUnit, index);
}

/* NULL for one that station.ini no longer names. */
static inline RackFixture *context_fixture(const RunContext *ctx, uint32_t index)
{
    return rack_find(&ctx->scheduler->rack, ctx->serials[index]);
}

/* safety.c */
/* Renews the leases, and reads the fixtures, the chamber and the door. Any trouble darkens the run.
 */
void safety_check_equipment(RunContext *ctx);
void safety_raise_trouble(RunContext *ctx, Trouble trouble, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Steers for the stage, or with NULL for the room, and sets k->inside. */
void safety_steer_chamber(RunContext *ctx, const Stage *stage);
void safety_stop_chamber(RunContext *ctx);
/* At the end of a look: says so if the trouble is over. */
void safety_log_trouble(RunContext *ctx);
bool safety_renew_lease(RunContext *ctx, RackFixture *fixture);

/* sockets.c. Those that return false have met trouble, and can be done again. */
void sockets_handle_faults(RunContext *ctx, RackFixture *fixture, uint32_t index);
void sockets_switch_off(RunContext *ctx);
/* Whether every module has been lit since the last look, by its switch and its current. One that
 * has gone dark is taken out of the run. */
bool sockets_all_lit(RunContext *ctx, Load load);
/* Powers what is off, and writes every module's registers and picture. */
bool sockets_refresh(RunContext *ctx, Load load);
bool sockets_read(RunContext *ctx, Load load);
/* In the room, before or after the stress: lights each module as its first test did, and reads it.
 * Before, it also sets each one's luminance; k->reseat then says that one should be seated again,
 * and nothing is kept. */
bool sockets_read_in_room(RunContext *ctx, Moment moment);

/* handling.c */
/* Switches the run's sockets off, and has the fixtures measure them, before a person touches a
 * module. Returns false while it waits for one to discharge. Otherwise it returns true, and if a
 * socket is not proved dead it raises an alarm and appends what the person must do to `warning`. */
bool handling_prepare(RunContext *ctx, GString *warning);
/* Appends the instruction for loading the units into their sockets or onto the tray. */
void handling_explain_loading(const RunContext *ctx, GString *words);
/* Reports trouble if the fixture has the carrier where the run needs the tray probe, or the
 * reverse.
 */
void handling_check_plug(RunContext *ctx, const RackFixture *fixture);

/* stress.c */
/* The time since the last look that can be vouched for, if all was and is `well`. */
double stress_credit(RunContext *ctx, bool well, bool lit);
void stress_step(RunContext *ctx);

/* phases.c */
void phases_step(RunContext *ctx);

/* verdict.c */
/* Drops the units that failed their first test. */
void judging_screen_first_tests(RunContext *ctx);
/* Judges the units and the run, and closes it. */
void judging_close_run(RunContext *ctx);

#endif
