/* The operator chooses a defect and types its size; the part's rules class it as it is typed. */
#include "reports/text/format.h"
#include "station/ui/inspect/inspect.h"
#include "station/unit/visual_check.h"

/* The first three are in the order of Size. */
static const struct {
    const char *entry, *label;
} fields[] = {{"blemish_length", "blemish_length_label"},
              {"blemish_width", "blemish_width_label"},
              {"blemish_depth", "blemish_depth_label"},
              {"blemish_zone", "blemish_zone_label"}};

enum {
    FIELD_ZONE = 3
};

/* The list holds this many of the part's rules, and then the kinds of display defect. */
static int rule_count(void)
{
    return manual_check_view_is_asking() ? 0 : (int)session.part.cosmetic_count;
}

static const CosmeticRule *chosen_rule(void)
{
    const int row = list_cursor("blemish_list");
    return row >= 0 && row < rule_count() ? &session.part.cosmetic[row] : NULL;
}

static bool has_field(const CosmeticRule *rule, size_t field)
{
    if (!rule)
        return false;
    return field == FIELD_ZONE ? rule->ignored_in_zone_c || visual_check_sizes(rule) > 0
                               : field < visual_check_sizes(rule);
}

/* Returns the texts of the rule's fields as a new string. One field may hold several: "2x0.1". */
static char *read_fields(const CosmeticRule *rule)
{
    GString *sizes = g_string_new("");
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        if (has_field(rule, i))
            g_string_append_printf(sizes, " %s", gtk_entry_get_text(widget(fields[i].entry)));
    }
    return g_strdelimit(g_string_free(sizes, FALSE), "xX*;", ' ');
}

/* What has been seen so far and this, as visual_check_parse() takes it; or NULL while it is
 * unfinished.
 */
static char *compose(Finding *finding)
{
    const CosmeticRule *rule = chosen_rule();
    g_autofree char *sizes = read_fields(rule);
    const char *earlier = session.seen && !manual_check_view_is_asking() ? session.seen : "";
    g_autofree char *words = g_strdup_printf(
        "%s; %s %s", earlier,
        rule ? rule->name : defect_table[MAX(0, list_cursor("blemish_list") - rule_count())].name,
        sizes);
    Findings findings = {0};
    if (!visual_check_parse(&session.part, words, &findings, NULL))
        return NULL;
    *finding = findings.at[findings.count - 1];
    return g_steal_pointer(&words);
}

static void on_change(void)
{
    static const char *const styles[] = {"rejected", "doomed", "accepted"};
    if (!session.active || list_cursor("blemish_list") < 0)
        return;
    Finding finding;
    g_autofree char *words = compose(&finding);
    widget_set("blemish_class", words ? format_class(finding.severity) : _("Type its size"));
    widget_tint("blemish_class", words ? styles[finding.severity] : "open");
    gtk_widget_set_sensitive(widget("blemish_add"), words != NULL);
}

static const char *hint_for(const CosmeticRule *rule)
{
    if (!has_field(rule, SIZE_LENGTH))
        return _("No size is needed.");
    return rule->along_edge
               ? _("The direction matters for this defect. Enter or Tab moves to the next field.")
               : _("The larger figure counts as the length. Enter or Tab moves to the next field.");
}

static void on_rule(void)
{
    if (!session.active || list_cursor("blemish_list") < 0)
        return;
    const CosmeticRule *rule = chosen_rule();
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        gtk_widget_set_visible(widget(fields[i].entry), has_field(rule, i));
        gtk_widget_set_visible(widget(fields[i].label), has_field(rule, i));
        if (i == FIELD_ZONE || !has_field(rule, i))
            continue;
        const char *name = _(visual_check_size_name(rule, (Size)i));
        widget_set(fields[i].label, name);
        atk_object_set_name(gtk_widget_get_accessible(widget(fields[i].entry)), name);
    }
    widget_set("blemish_hint", hint_for(rule));
    on_change();
    gtk_widget_grab_focus(
        widget(has_field(rule, SIZE_LENGTH) ? fields[SIZE_LENGTH].entry : "blemish_add"));
}

static void on_open(void)
{
    GtkListStore *rows = list_new();
    for (int i = 0; i <= rule_count() + DEFECT_COLOUR; i++) {
        const bool lit = i >= rule_count();
        list_add(rows, NULL,
                 (const char *[]){
                     _(lit ? defect_table[i - rule_count()].name : session.part.cosmetic[i].name),
                     lit ? _("lit") : _("unlit"), NULL});
    }
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
        gtk_entry_set_text(widget(fields[i].entry), "");
    window_show_card("blemish_card");
    list_show("blemish_list", rows, 0);
    on_rule();
}

static void on_cancel(void)
{
    window_show_card(NULL);
}

static void on_add(void)
{
    Finding finding;
    g_autofree char *words = compose(&finding);
    if (!words) {
        gtk_widget_child_focus(widget("blemish_card"), GTK_DIR_TAB_FORWARD);
        return;
    }
    window_show_card(NULL);
    if (manual_check_view_is_asking())
        manual_check_view_answer(words);
    else
        lot_session_set_seen(words);
    lot_view_refresh();
}

void blemish_card_connect(void)
{
    static const ListColumn columns[] = {{N_("Defect"), 20}, {N_("Module"), 7}, {0}};
    list_make("blemish_list", columns);
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        list_follow("blemish_list", fields[i].entry);
        widget_on(fields[i].entry, "changed", on_change);
        widget_on(fields[i].entry, "activate", on_add);
    }
    gtk_widget_set_size_request(widget("blemish_card"), (int)(820 * station.zoom),
                                (int)(600 * station.zoom));
    widget_on("blemish", "clicked", on_open);
    widget_on("blemish_list", "cursor-changed", on_rule);
    list_follow("blemish_list", "blemish_add");
    widget_on("blemish_add", "clicked", on_add);
    widget_on("blemish_cancel", "clicked", on_cancel);
}
