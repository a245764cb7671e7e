/* The banner that gives a verdict, with the lamp and the tone that go with it. A verdict shows only
 * until the operator's next act, so that it is never read as the next module's. */
#include "reports/text/format.h"
#include "station/ui/inspect/inspect.h"
#include "station/ui/lot_format.h"
#include "station/unit/visual_check.h"

/* How each verdict on a unit is given. */
static const struct {
    const char *word, *advice;
    Pin lamp;
    Tone tone;
} unit_looks[] = {[VERDICT_PASS] = {N_("PASS"), N_("Put it back."), PIN_GREEN, TONE_GOOD},
                  [VERDICT_FAIL] = {N_("FAIL"), N_("Set it aside."), PIN_RED, TONE_BAD},
                  [VERDICT_RETEST] = {N_("RETEST"), N_("Test the same module again."), PIN_AMBER,
                                      TONE_ATTENTION}};

/* How the end of a lot is given. It has the lamp and the tone of the verdict that it is `like`. */
static const struct {
    const char *style, *word;
    Verdict like;
} lot_looks[] = {[STANDING_ACCEPTED] = {"pass", N_("LOT ACCEPTED"), VERDICT_PASS},
                 [STANDING_REJECTED] = {"fail", N_("LOT REJECTED"), VERDICT_FAIL},
                 [STANDING_ON_HOLD] = {"held", N_("LOT ON HOLD"), VERDICT_RETEST},
                 [STANDING_CANCELLED] = {"cancelled", N_("LOT CANCELLED"), VERDICT_RETEST}};

static bool shows_verdict;
static char *last_result; /* A sentence on the last unit that got a verdict, or NULL. */

void banner_show(const char *style, const char *word, const char *detail)
{
    static const char *const icons[] = {"✔ ", "✖ ", "↻ "};
    const int verdict = style ? name_index(verdict_names, style) : -1;
    g_autofree char *text = g_strconcat(verdict >= 0 ? icons[verdict] : "", word, NULL);
    shows_verdict = false;
    widget_tint("banner", style);
    widget_set("verdict", text);
    widget_set("detail", detail);
    widget_say("last_failed", NULL);
}

/* A failed unit is always red and low, since it has to be set aside. */
static Verdict signal_of(const Unit *unit, const Lot *lot)
{
    return lot_is_waiting(lot) || unit->verdict != VERDICT_PASS ? unit->verdict
                                                                : lot_looks[lot_standing(lot)].like;
}

Pin banner_lamp(const Unit *unit, const Lot *lot)
{
    return unit_looks[signal_of(unit, lot)].lamp;
}

Tone banner_tone(const Unit *unit, const Lot *lot)
{
    return unit_looks[signal_of(unit, lot)].tone;
}

static void show_lot(const char *detail)
{
    const Standing standing = lot_standing(&session.lot);
    banner_show(lot_looks[standing].style, _(lot_looks[standing].word), detail);
}

void banner_verdict(const Unit *unit)
{
    g_autofree char *sample = format_sample(unit), *outcome = format_outcome(unit);
    g_autofree char *missed =
        format_list(check_names, unit->verdict == VERDICT_PASS ? unit->not_checked : 0);
    g_autoptr(GString) detail = g_string_new(_(unit_looks[unit->verdict].advice));
    g_string_append_printf(detail, "  %s\n%s", sample, outcome);
    if (*missed)
        g_string_append_printf(g_string_append(detail, *outcome ? "; " : ""), _("not checked: %s"),
                               missed);
    if (lot_is_waiting(&session.lot) || unit->verdict == VERDICT_RETEST) {
        banner_show(verdict_names[unit->verdict], _(unit_looks[unit->verdict].word), detail->str);
    } else if (unit->verdict == VERDICT_PASS) {
        show_lot(g_string_prepend(detail, _("The last unit passed. "))->str);
    } else {
        show_lot(g_string_prepend(detail, _("The last unit failed. "))->str);
        widget_say("last_failed", _("✖ LAST UNIT FAILED"));
    }
    /* A retest stays up, since it is about the module that is to be tested next. */
    shows_verdict = unit->verdict != VERDICT_RETEST;
    g_clear_pointer(&last_result, g_free);
    if (shows_verdict)
        last_result = g_strdup_printf(unit->verdict == VERDICT_PASS
                                          ? _("Before this: %s had no defect.")
                                          : _("Before this: %s failed, and must be set aside."),
                                      sample);
}

void banner_lot_stopped(void)
{
    g_autofree char *detail = g_strdup_printf(_("%u failed of %u tested. Scan the next tray."),
                                              session.lot.failed, session.lot.tested);
    if (lot_is_waiting(&session.lot)) {
        banner_rest();
        return;
    }
    const Verdict like = lot_looks[lot_standing(&session.lot)].like;
    show_lot(detail);
    shows_verdict = true;
    controls_light(station.controls, unit_looks[like].lamp);
    window_sound(unit_looks[like].tone);
}

/* Shows a banner that is no verdict, and takes away all that belongs to the last one. */
static void show_without_verdict(const char *style, const char *word, const char *text)
{
    g_autofree char *detail = g_strjoin("\n", text, last_result, NULL);
    banner_show(style, word, detail);
    unit_pane_picture(&session.pane, NULL, NULL);
    unit_pane_readings(&session.pane, NULL);
    controls_light(station.controls, style ? PIN_AMBER : PINS);
}

void banner_rest(void)
{
    if (lot_session_sample()) {
        show_without_verdict(
            NULL, _("Ready"),
            _("Look at the unlit module, seat it, and press Enter. F5 if it has a blemish."));
        return;
    }
    const Standing standing = lot_standing(&session.lot);
    g_autofree char *closed = lot_format_closed(&session.lot);
    show_without_verdict(
        NULL, standing == STANDING_ACCEPTED ? _("Lot finished") : _(lot_looks[standing].word),
        closed);
}

void banner_withdraw(void)
{
    if (!shows_verdict || session.testing)
        return;
    banner_rest();
    lot_view_refresh();
}

void banner_not_tested(const char *cause)
{
    g_autofree char *sentence = language_sentence(cause);
    session.running_on = false;
    show_without_verdict("refused", _("NOT TESTED"), sentence);
    window_sound(TONE_ATTENTION);
    lot_view_refresh();
}

void banner_no_verdict(const char *cause)
{
    g_autofree char *sentence = language_sentence(cause);
    g_clear_pointer(&last_result, g_free);
    show_without_verdict("retest", _("No verdict"), sentence);
    window_sound(TONE_ATTENTION);
}

void banner_testing(const char *detail)
{
    banner_show("busy", _("Testing…"), detail);
    unit_pane_picture(&session.pane, NULL, NULL);
    unit_pane_readings(&session.pane, NULL);
}

void banner_forget(void)
{
    g_clear_pointer(&last_result, g_free);
    show_without_verdict(NULL, "", "");
}
