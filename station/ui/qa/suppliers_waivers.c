/* QA's changes to the list of suppliers and to the station's standing waivers. */
#include "db/store/waivers.h"
#include "station/ui/qa/qa_views.h"

static bool merge(const QaSignature *qa, Request *request, GError **error)
{
    return qa_merge_suppliers(qa, request->chosen_names[0], request->chosen_names[1], error);
}

static void ask_to_merge(void)
{
    g_auto(GStrv) suppliers = window_suppliers();
    if (g_strv_length(suppliers) < 2) {
        window_refuse(_("fewer than two suppliers are on record"));
        return;
    }
    qa_card_ask(&(Request){_("Merge two suppliers"), .act = merge, .after = quality_view_shown,
                           .names = (const char *const *)suppliers,
                           .name_labels = {_("This supplier"), _("is another name of")}},
                _("Their lots then count as one history. This cannot be undone."));
}

static bool add_supplier(const QaSignature *qa, Request *request, GError **error)
{
    return qa_add_supplier(qa, request->extra_text, error);
}

static void ask_to_add(void)
{
    qa_card_ask(&(Request){_("Add a supplier"), .extra = _("Supplier"), .act = add_supplier,
                           .after = quality_view_shown},
                _("Operators can then choose it on the receipt form."));
}

static bool waive(const QaSignature *qa, Request *request, GError **error)
{
    return qa_waive(qa, 1U << name_index(check_names, request->chosen_names[0]), true, error);
}

static bool end_waiver(const QaSignature *qa, Request *request, GError **error)
{
    return qa_waive(qa, 1U << name_index(check_names, request->chosen_names[0]), false, error);
}

/* Asks about one of the checks that are now waived, or one of the others. */
static void ask_about_waiver(bool ending)
{
    g_autoptr(GArray) waivers = waivers_list(station.lookup, NULL);
    const char *checks[CHECKS + 1] = {0};
    size_t count = 0;
    for (int check = 0; check < CHECKS; check++) {
        bool waived = false;
        for (guint i = 0; waivers && i < waivers->len; i++)
            waived |= g_str_equal(g_array_index(waivers, Entry, i).value, check_names[check]);
        /* The cosmetic check needs no sensor. */
        if (waived == ending && check != CHECK_COSMETIC)
            checks[count++] = check_names[check];
    }
    if (count == 0) {
        window_refuse(ending ? _("no waiver is in force") : _("every check is waived already"));
        return;
    }
    qa_card_ask(&(Request){ending ? _("End a waiver") : _("Waive a check"),
                           .act = ending ? end_waiver : waive, .after = quality_view_shown,
                           .names = checks, .translates_names = true, .name_labels = {_("Check")}},
                ending ? _("Lots that lack this check are put on hold again.")
                       : _("Lots that lack this check are no longer put on hold. Every report "
                           "prints the waiver."));
}

static void ask_to_waive(void)
{
    ask_about_waiver(false);
}

static void ask_to_end_waiver(void)
{
    ask_about_waiver(true);
}

static const struct {
    const char *title, *explanation;
    void (*ask)(void);
} acts[] = {
    {N_("Merge two suppliers"), N_("For one company that is on record under two names."),
     ask_to_merge},
    {N_("Add a supplier"), N_("Operators can then choose it on the receipt form."), ask_to_add},
    {N_("Waive a check"), N_("For a station that lacks the sensor."), ask_to_waive},
    {N_("End a waiver"), N_("Lots that lack this check are put on hold again."),
     ask_to_end_waiver}};

static void on_chosen(int row)
{
    acts[row].ask();
}

void qa_lists_ask(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) waivers = waivers_list(station.lookup, &error);
    if (!waivers) {
        window_refuse(error->message);
        return;
    }
    g_autoptr(GString) text = g_string_new(waivers->len ? "" : _("No waiver is in force."));
    for (guint i = 0; i < waivers->len; i++) {
        const Entry *waiver = &g_array_index(waivers, Entry, i);
        g_autofree char *day = g_strndup(waiver->time, RECORD_DAY);
        g_string_append(text, i ? "\n" : "");
        g_string_append_printf(text, _("The check of %s is waived since %s, by %s: %s"),
                               _(waiver->value), day, waiver->name, waiver->reason);
    }
    GtkListStore *rows = list_new();
    for (size_t i = 0; i < G_N_ELEMENTS(acts); i++)
        choice_card_add(rows, _(acts[i].title), _(acts[i].explanation));
    choice_card_ask(_("Suppliers and waivers"), text->str, rows, on_chosen);
}
