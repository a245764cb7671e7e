#include "station/sampling/switching.h"

#include "config/src/language.h"
#include "station/sampling/judge.h"
#include "station/sampling/plan.h"

#include <string.h>

enum {
    WINDOW = 5,    /* two rejections within so many lots tighten */
    TO_NORMAL = 5, /* accepted in a row */
    TO_STOP = 5,   /* rejected under tightened inspection */
    ISO_SCORE = 30
};

const char *const state_names[] = {N_("normal"), N_("tightened"), N_("reduced"), N_("discontinued"),
                                   NULL};

static bool enter(Switching *s, int32_t state, const char *why, const char *who)
{
    g_autofree char *reason = g_strconcat(why, who, NULL);
    *s = (Switching){.state = state, .standard = s->standard};
    record_set_text(s->reason, sizeof s->reason, reason);
    return true;
}

Switching switching_start(void)
{
    return (Switching){.state = SEVERITY_NORMAL, .reason = N_("inspection starts at normal")};
}

/* ISO's switching score after an accepted lot. */
static uint32_t next_score(uint32_t score, const ClassPlan *plan, uint32_t count)
{
    if (plan->ac < 2 || plan->scheme != SCHEME_SINGLE)
        return score + 2;
    const ClassPlan tighter =
        plan_for(STANDARD_ISO, plan->severity, plan->letter, aql_index(plan->aql) - 1);
    return count <= tighter.ac ? score + 3 : 0;
}

static bool take_rejection(Switching *s, const Lot *lot)
{
    if (s->state == SEVERITY_REDUCED)
        return enter(s, SEVERITY_NORMAL, N_("reduced inspection rejected lot "), lot->code);
    if (s->state == SEVERITY_NORMAL && s->rejected > 0 && s->accepted_in_a_row + 2 <= WINDOW)
        return enter(s, SEVERITY_TIGHTENED,
                     N_("2 of 5 lots in a row were rejected, the second being "), lot->code);
    s->accepted_in_a_row = s->score = 0;
    return ++s->rejected == TO_STOP && s->state == SEVERITY_TIGHTENED &&
           enter(s, STATE_DISCONTINUED, N_("tightened inspection rejected 5 lots, the last being "),
                 lot->code);
}

bool switching_take_lot(Switching *s, const Lot *lot, DefectClass counted)
{
    const ClassPlan *plan = &lot->plans[counted];
    const Judgement judgement = judge_class(lot, counted);
    if (lot->submission > 1 || judgement == JUDGED_NOT_YET || s->state == STATE_DISCONTINUED)
        return false;
    s->standard = lot->standard;
    if (judgement == JUDGED_REJECTED)
        return take_rejection(s, lot);
    if (s->state == SEVERITY_REDUCED)
        return judgement == JUDGED_IN_GAP &&
               enter(s, SEVERITY_NORMAL, N_("the count lay between Ac and Re in lot "), lot->code);
    if (lot->holds || lot->cancelled)
        return false;
    /* A lot that began before the last switch earns nothing by passing a milder plan. */
    if (plan->severity != SEVERITY_TIGHTENED && (int32_t)plan->severity != s->state)
        return false;
    const uint32_t count = lot_class_count(lot, counted);
    s->counts[s->accepted_in_a_row++ % SWITCHING_RUN] = count;
    if (s->state == SEVERITY_NORMAL)
        s->score = next_score(s->score, plan, count);
    return s->state == SEVERITY_TIGHTENED && s->accepted_in_a_row == TO_NORMAL &&
           enter(s, SEVERITY_NORMAL,
                 N_("tightened inspection accepted 5 lots in a row, the last being "), lot->code);
}

static char *refuse_reduced(const Switching *s, const char *limit)
{
    if (s->standard == STANDARD_ISO)
        return s->score >= ISO_SCORE
                   ? NULL
                   : g_strdup_printf(_("the switching score is %u, and must reach %d"), s->score,
                                     ISO_SCORE);
    if (s->accepted_in_a_row < SWITCHING_RUN)
        return g_strdup_printf(_("%d lots in a row must be accepted on normal, and %u are"),
                               SWITCHING_RUN, s->accepted_in_a_row);
    if (!*limit)
        return g_strdup(
            _("MIL-STD-105E needs the limit number of its Table VIII; give --limit N, or "
              "--waive-limit"));
    uint64_t sum = 0;
    for (int i = 0; i < SWITCHING_RUN; i++)
        sum += s->counts[i];
    return strcmp(limit, SWITCHING_WAIVED) == 0 || sum <= g_ascii_strtoull(limit, NULL, 10)
               ? NULL
               : g_strdup_printf(
                     _("the last %d lots' counts add up to %.0f, above the limit of %s"),
                     SWITCHING_RUN, (double)sum, limit);
}

char *switching_refusal(const Switching *s, Action action, const char *value)
{
    const int32_t needed = action == ACTION_APPROVE  ? SEVERITY_NORMAL
                           : action == ACTION_NORMAL ? SEVERITY_REDUCED
                                                     : STATE_DISCONTINUED;
    if (s->state != needed)
        return g_strdup_printf(_("inspection is %s, not %s"), _(state_names[s->state]),
                               _(state_names[needed]));
    return action == ACTION_APPROVE ? refuse_reduced(s, value) : NULL;
}

/* An order lapses when a correction has since taken its ground away. */
bool switching_take_order(Switching *s, const Entry *order)
{
    g_autofree char *refusal = switching_refusal(s, order->action, order->value);
    if (refusal)
        return false;
    if (order->action == ACTION_APPROVE)
        return enter(s, SEVERITY_REDUCED, N_("approved by "), order->name);
    if (order->action == ACTION_NORMAL)
        return enter(s, SEVERITY_NORMAL, N_("reduced inspection was ended by "), order->name);
    return enter(s, SEVERITY_TIGHTENED, N_("restarted by "), order->name);
}
