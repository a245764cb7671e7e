/* The operator chooses a defect and types its size; the part's rules class it as it is typed. */
#include "reports/words.h"
#include "station/core/sighting.h"
#include "station/ui/inspect/inspect.h"

/* The list holds this many of the part's rules, and then the kinds of display defect. */
static int rule_count(void)
{
    return eye_view_is_asking() ? 0 : (int)sitting.part.cosmetic_count;
}

static const CosmeticRule *chosen_rule(void)
{
    const int row = list_cursor("blemish_list");
    return row >= 0 && row < rule_count() ? &sitting.part.cosmetic[row] : NULL;
}

/* What has been seen so far and this, as sighting_parse() takes it; or NULL while it is unfinished.
 */
static char *compose(Finding *finding)
{
    const CosmeticRule *rule = chosen_rule();
    g_autofree char *sizes = widget_text("blemish_size");
    g_strdelimit(sizes, "xX*;", ' ');
    const char *earlier = sitting.seen && !eye_view_is_asking() ? sitting.seen : "";
    g_autofree char *words = g_strdup_printf(
        "%s; %s %s", earlier,
        rule ? rule->name : defect_names[MAX(0, list_cursor("blemish_list") - rule_count())],
        rule ? sizes : "");
    Findings findings = {0};
    if (!sighting_parse(&sitting.part, words, &findings, NULL))
        return NULL;
    *finding = findings.at[findings.count - 1];
    return g_steal_pointer(&words);
}

static void on_change(void)
{
    static const char *const hints[] = {
        N_("No size is needed."), "",
        N_("Length and width in mm, such as 1.5 0.2; then A, B or C for the zone, if you like."),
        N_("Length and width in mm and depth in per cent of the glass, such as 2 1 40.")};
    static const char *const styles[] = {"rejected", "doomed", "accepted"};
    if (!sitting.active || list_cursor("blemish_list") < 0)
        return;
    Finding finding;
    g_autofree char *words = compose(&finding);
    widget_set("blemish_hint", _(hints[chosen_rule() ? sighting_sizes(chosen_rule()) : 0]));
    widget_set("blemish_class", words ? words_class(finding.severity) : _("Type its size"));
    widget_tint("blemish_class", words ? styles[finding.severity] : "open");
    gtk_widget_set_sensitive(widget("blemish_add"), words != NULL);
}

static void on_open(void)
{
    GtkListStore *rows = list_new();
    for (int i = 0; i <= rule_count() + DEFECT_COLOUR; i++) {
        const bool lit = i >= rule_count();
        list_add(rows, NULL,
                 (const char *[]){
                     _(lit ? defect_names[i - rule_count()] : sitting.part.cosmetic[i].name),
                     lit ? _("lit") : _("unlit"), NULL});
    }
    gtk_entry_set_text(widget("blemish_size"), "");
    list_show("blemish_list", rows, 0);
    window_show_card("blemish_card");
    gtk_widget_grab_focus(widget("blemish_size"));
    on_change();
}

static void on_cancel(void)
{
    window_show_card(NULL);
}

static void on_add(void)
{
    Finding finding;
    g_autofree char *words = compose(&finding);
    if (!words)
        return;
    window_show_card(NULL);
    if (eye_view_is_asking())
        eye_view_answer(words);
    else
        sitting_set_seen(words);
    lot_view_refresh();
}

void blemish_card_connect(void)
{
    static const ListColumn columns[] = {{N_("Defect"), 20}, {N_("Module"), 7}, {0}};
    list_make("blemish_list", columns);
    list_follow("blemish_list", "blemish_size");
    gtk_widget_set_size_request(widget("blemish_card"), (int)(720 * station.zoom),
                                (int)(600 * station.zoom));
    widget_on("blemish", "clicked", on_open);
    widget_on("blemish_list", "cursor-changed", on_change);
    widget_on("blemish_size", "changed", on_change);
    widget_on("blemish_size", "activate", on_add);
    widget_on("blemish_add", "clicked", on_add);
    widget_on("blemish_cancel", "clicked", on_cancel);
}
