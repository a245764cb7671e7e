#include "db/model/run.h"

#include "config/src/language.h"

#include <string.h>

const char *const phase_names[] = {
    [PHASE_FIRST_TEST] = N_("first-test"),
    [PHASE_QUEUED] = N_("queued"),
    [PHASE_LOADING] = N_("loading"),
    [PHASE_STARTING] = N_("starting"),
    [PHASE_STRESS] = N_("stress"),
    [PHASE_RETURNING] = N_("returning"),
    [PHASE_RESTING] = N_("resting"),
    [PHASE_LAST_TEST] = N_("last-test"),
    [PHASE_DONE] = N_("done"),
    NULL,
};

const char *const result_names[] = {
    [RESULT_OPEN] = N_("open"),       [RESULT_PASS] = N_("pass"),
    [RESULT_FAIL] = N_("fail"),       [RESULT_INCONCLUSIVE] = N_("inconclusive"),
    [RESULT_ABORTED] = N_("aborted"), NULL,
};

const char *const moment_names[] = {
    [MOMENT_BEFORE] = "before",
    [MOMENT_STRESS] = "stress",
    [MOMENT_AFTER] = "after",
    NULL,
};

const char *const event_names[] = {
    [EVENT_PHASE] = N_("phase"),
    [EVENT_ORDER] = N_("order"),
    [EVENT_CHAMBER] = N_("chamber"),
    [EVENT_TOLERANCE] = N_("tolerance"),
    [EVENT_GAP] = N_("gap"),
    [EVENT_CUT_OFF] = N_("cut-off"),
    [EVENT_DAMAGE] = N_("damage"),
    [EVENT_ALARM] = N_("alarm"),
    [EVENT_NOTE] = N_("note"),
    [EVENT_PART_FILE] = N_("part-file"),
    [EVENT_NOT_CHECKED] = N_("not-checked"),
    [EVENT_WAIVER] = N_("waiver"),
    NULL,
};

static const struct {
    bool before_stress, after_stress, uses_rack;
} phase_traits[] = {
    [PHASE_FIRST_TEST] = {.before_stress = true},
    [PHASE_QUEUED] = {.before_stress = true},
    [PHASE_LOADING] = {.before_stress = true, .uses_rack = true},
    [PHASE_STARTING] = {.before_stress = true, .uses_rack = true},
    [PHASE_STRESS] = {.uses_rack = true},
    [PHASE_RETURNING] = {.after_stress = true, .uses_rack = true},
    [PHASE_RESTING] = {.after_stress = true, .uses_rack = true},
    [PHASE_LAST_TEST] = {.after_stress = true},
    [PHASE_DONE] = {.after_stress = true},
};

bool phase_is_before_stress(Phase phase)
{
    return phase_traits[phase].before_stress;
}

bool phase_is_after_stress(Phase phase)
{
    return phase_traits[phase].after_stress;
}

bool phase_uses_rack(Phase phase)
{
    return phase_traits[phase].uses_rack;
}

RunEvent run_event(const BurninRun *run, EventKind kind, const char *format, ...)
{
    RunEvent event = {.kind = kind, .hours = run->exposure_s / 3600};
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    record_set_text(event.text, sizeof event.text, text);
    record_now(event.time);
    return event;
}

/* The scheduler keeps a critical trouble only while the run is paused. So a device's message that
 * happens to end in the same words cannot stop a run. */
void run_decode_trouble(BurninRun *run)
{
    run->trouble_is_critical = g_str_has_suffix(run->trouble, RUN_PAUSED_UNTIL_RESUMED);
}

/* The kind is checked too, so that no text that a person typed can count as the confirmation. */
void run_decode_event(RunEvent *event)
{
    event->confirms_transfers =
        event->kind == EVENT_NOTE && strcmp(event->text, RUN_TRANSFERS_CONFIRMED) == 0;
}
