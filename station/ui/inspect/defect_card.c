#include "station/ui/inspect/defect_card.h"

#include "reports/text/format.h"
#include "station/ui/app.h"
#include "station/ui/inspect/lot_session.h"
#include "station/ui/inspect/lot_view.h"
#include "station/ui/inspect/manual_check_view.h"
#include "station/ui/list_view.h"
#include "station/ui/widgets.h"
#include "station/ui/window.h"
#include "station/unit/visual_check.h"

#define CARD_WIDTH 820
#define CARD_HEIGHT 600

typedef struct {
    const char *entry_id, *label_id;
    Size size; /* It is SIZES for the field of the zone. */
} Field;

/* They are in the order in which visual_check_parse() takes their values. */
static const Field fields[] = {
    {"defect_length", "defect_length_label", SIZE_LENGTH},
    {"defect_width", "defect_width_label", SIZE_WIDTH},
    {"defect_depth", "defect_depth_label", SIZE_DEPTH},
    {"defect_zone", "defect_zone_label", SIZES},
};

static const char *const class_styles[] = {
    [CLASS_MAJOR] = "rejected", [CLASS_MINOR] = "caution", [CLASS_ACCEPTABLE] = "accepted"};

/* One row of the list. */
typedef struct {
    const char *name;
    const CosmeticRule *rule; /* It is NULL for a defect of the lit display. */
} DefectChoice;

static DefectChoice choices[PART_MAX_COSMETIC + DEFECT_KINDS];
static int choice_count;

/* Returns the row that has the cursor, or NULL. */
static const DefectChoice *current_choice(void)
{
    const int row = list_view_cursor("defect_list");
    if (!session.active || row < 0 || row >= choice_count)
        return NULL;
    return &choices[row];
}

static bool needs_size(const CosmeticRule *rule)
{
    return rule && visual_check_sizes(rule) > 0;
}

static bool needs_field(const CosmeticRule *rule, size_t index)
{
    if (!rule)
        return false;
    if (fields[index].size == SIZES)
        return rule->ignored_in_zone_c || needs_size(rule);
    return index < visual_check_sizes(rule);
}

/* Returns the texts of the rule's fields with spaces between them, which the caller frees. The
 * operator may type several sizes into one field, such as "2x0.1". */
static char *read_fields(const CosmeticRule *rule)
{
    GString *sizes = g_string_new("");
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        if (needs_field(rule, i))
            g_string_append_printf(sizes, " %s", gtk_entry_get_text(widget(fields[i].entry_id)));
    }
    return g_strdelimit(g_string_free(sizes, FALSE), "xX*;", ' ');
}

/* Returns all the defects that the operator has entered for this module, as visual_check_parse()
 * takes them, and sets `severity` to the class of the new one. The earlier ones matter because a
 * rule may allow only some small defects. Returns NULL while the fields are incomplete or wrong.
 * The caller frees the text. */
static char *read_defects(DefectClass *severity)
{
    const DefectChoice *choice = current_choice();
    if (!choice)
        return NULL;
    const bool has_earlier = session.seen_defects && !manual_check_view_is_asking();
    g_autofree char *sizes = read_fields(choice->rule);
    g_autofree char *text =
        g_strdup_printf("%s; %s %s", has_earlier ? session.seen_defects : "", choice->name, sizes);
    const MarkQuestion *mark = manual_check_view_mark();
    Findings findings = {0};
    const Findings earlier = mark ? *mark->earlier : findings;
    if (!visual_check_parse_after(&session.part, text, &earlier, &findings, NULL))
        return NULL;
    *severity = findings.at[findings.count - 1].severity;
    return g_steal_pointer(&text);
}

static void show_class(void)
{
    DefectClass severity;
    g_autofree char *defects = read_defects(&severity);
    widget_set_text("defect_class", defects ? format_class(severity) : _("Type its size"));
    widget_set_style("defect_class", defects ? class_styles[severity] : NULL);
    widget_set_enabled("defect_add", defects != NULL);
}

static const char *hint_for_rule(const CosmeticRule *rule)
{
    if (!needs_size(rule))
        return _("No size is needed.");
    if (rule->along_edge)
        return _("The direction matters for this defect. Enter or Tab moves to the next field.");
    return _("The larger size counts as the length. Enter or Tab moves to the next field.");
}

static void show_fields(void)
{
    const DefectChoice *choice = current_choice();
    if (!choice)
        return;
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        const bool needed = needs_field(choice->rule, i);
        widget_set_visible(fields[i].entry_id, needed);
        widget_set_visible(fields[i].label_id, needed);
        if (!needed || fields[i].size == SIZES)
            continue;
        const char *name = _(visual_check_size_name(choice->rule, fields[i].size));
        widget_set_text(fields[i].label_id, name);
        widget_set_accessible_name(fields[i].entry_id, name);
    }
    widget_set_text("defect_hint", hint_for_rule(choice->rule));
    show_class();
    widget_focus(needs_size(choice->rule) ? "defect_length" : "defect_add");
}

static void add_choice(GtkListStore *rows, const char *name, const CosmeticRule *rule)
{
    choices[choice_count++] = (DefectChoice){name, rule};
    list_rows_add(rows, NULL, (const char *[]){_(name), rule ? _("off") : _("on"), NULL});
}

/* Fills in the sizes of a proposed mark, and returns the row of its rule. */
static int fill_in_mark(const Finding *mark)
{
    g_autofree char *length = g_strdup_printf("%.2f", mark->length_mm),
                    *width = g_strdup_printf("%.2f", mark->width_mm);
    gtk_entry_set_text(widget("defect_length"), length);
    gtk_entry_set_text(widget("defect_width"), width);
    for (int row = 0; row < choice_count; row++) {
        if (g_ascii_strcasecmp(choices[row].name, mark->rule) == 0)
            return row;
    }
    return 0;
}

static void on_open(void)
{
    const MarkQuestion *mark = manual_check_view_mark();
    GtkListStore *rows = list_rows_new();
    choice_count = 0;
    /* A question about a picture is only about the lit display, and one about a mark never is. */
    if (mark || !manual_check_view_is_asking()) {
        for (uint32_t i = 0; i < session.part.cosmetic_count; i++)
            add_choice(rows, session.part.cosmetic[i].name, &session.part.cosmetic[i]);
    }
    for (int kind = 0; kind < DEFECT_KINDS && !mark; kind++) {
        if (defect_table[kind].visible)
            add_choice(rows, defect_table[kind].name, NULL);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
        gtk_entry_set_text(widget(fields[i].entry_id), "");
    window_show_card(CARD_DEFECT);
    list_view_show("defect_list", rows, mark ? fill_in_mark(mark->mark) : 0);
    show_fields();
}

static void on_cancel(void)
{
    window_show_card(CARD_NONE);
}

static void on_add(void)
{
    DefectClass severity;
    g_autofree char *defects = read_defects(&severity);
    if (!defects) {
        gtk_widget_child_focus(widget("defect_card"), GTK_DIR_TAB_FORWARD);
        return;
    }
    window_show_card(CARD_NONE);
    if (manual_check_view_is_asking())
        manual_check_view_answer(defects);
    else
        lot_session_set_seen(defects);
    lot_view_refresh();
}

void defect_card_init(void)
{
    static const ListColumn columns[] = {{N_("Defect"), 20}, {N_("Display"), 7}, {0}};
    list_view_init("defect_list", columns);
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        list_view_take_arrows("defect_list", fields[i].entry_id);
        widget_connect(fields[i].entry_id, "changed", show_class);
        widget_connect(fields[i].entry_id, "activate", on_add);
    }
    list_view_take_arrows("defect_list", "defect_add");
    widget_set_min_size("defect_card", CARD_WIDTH, CARD_HEIGHT);
    widget_connect("report_defect", "clicked", on_open);
    widget_connect("defect_list", "cursor-changed", show_fields);
    widget_connect("defect_add", "clicked", on_add);
    widget_connect("defect_cancel", "clicked", on_cancel);
}
