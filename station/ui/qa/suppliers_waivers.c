#include "station/ui/qa/suppliers_waivers.h"

#include "db/store/waivers.h"
#include "station/lot/qa_holds.h"
#include "station/lot/qa_suppliers.h"
#include "station/ui/app.h"
#include "station/ui/choice_card.h"
#include "station/ui/list_view.h"
#include "station/ui/notice.h"
#include "station/ui/qa/qa_card.h"
#include "station/ui/qa/quality_view.h"

static bool merge_suppliers(const QaSignature *qa, QaRequest *request, GError **error)
{
    return qa_merge_suppliers(qa, request->chosen_names[0], request->chosen_names[1], error);
}

static void ask_to_merge_suppliers(void)
{
    g_auto(GStrv) suppliers = app_list_suppliers();
    if (g_strv_length(suppliers) < 2) {
        notice_error(_("fewer than two suppliers are on record"));
        return;
    }
    const QaRequest request = {.title = _("Merge two suppliers"),
                               .name_labels = {_("This supplier"), _("is another name for")},
                               .names = (const char *const *)suppliers,
                               .action = merge_suppliers,
                               .on_done = quality_view_enter};
    qa_card_ask(&request, _("Their lots will count as one history. This cannot be undone."));
}

static bool add_supplier(const QaSignature *qa, QaRequest *request, GError **error)
{
    return qa_add_supplier(qa, request->extra_text, error);
}

static void ask_to_add_supplier(void)
{
    const QaRequest request = {.title = _("Add a supplier"),
                               .extra_label = _("Supplier"),
                               .action = add_supplier,
                               .on_done = quality_view_enter};
    qa_card_ask(&request, _("Operators can then choose it on the receipt form."));
}

static uint32_t chosen_check_bit(const QaRequest *request)
{
    return 1U << name_index(check_names, request->chosen_names[0]);
}

static bool start_waiver(const QaSignature *qa, QaRequest *request, GError **error)
{
    return qa_waive(qa, chosen_check_bit(request), true, error);
}

static bool end_waiver(const QaSignature *qa, QaRequest *request, GError **error)
{
    return qa_waive(qa, chosen_check_bit(request), false, error);
}

static bool is_waived(const GArray *waivers, Check check)
{
    for (guint i = 0; waivers && i < waivers->len; i++) {
        if (name_index(check_names, g_array_index(waivers, AuditEntry, i).value) == (int)check)
            return true;
    }
    return false;
}

/* Fills `names` with the checks that are waived, or with those that are not. Returns how many. */
static size_t list_checks(bool waived, const char *names[CHECKS + 1])
{
    g_autoptr(GArray) waivers = waivers_list(app.main_store, NULL);
    size_t count = 0;
    for (Check check = 0; check < CHECKS; check++) {
        /* A waiver is for a missing sensor, and the cosmetic check needs none. */
        if (check != CHECK_COSMETIC && is_waived(waivers, check) == waived)
            names[count++] = check_names[check];
    }
    names[count] = NULL;
    return count;
}

static void ask_about_check(const char *title, const char *const *checks, QaAction action,
                            const char *subject)
{
    const QaRequest request = {.title = title,
                               .name_labels = {_("Check")},
                               .names = checks,
                               .translates_names = true,
                               .action = action,
                               .on_done = quality_view_enter};
    qa_card_ask(&request, subject);
}

static void ask_to_start_waiver(void)
{
    const char *checks[CHECKS + 1];
    if (list_checks(false, checks) == 0)
        notice_error(_("every check is already waived"));
    else
        ask_about_check(_("Waive a check"), checks, start_waiver,
                        _("Lots without this check will no longer be put on hold. Every report "
                          "shows the waiver."));
}

static void ask_to_end_waiver(void)
{
    const char *checks[CHECKS + 1];
    if (list_checks(true, checks) == 0)
        notice_error(_("no check is waived"));
    else
        ask_about_check(_("End a waiver"), checks, end_waiver,
                        _("Lots without this check will be put on hold again."));
}

static const struct {
    const char *title, *explanation;
    void (*ask)(void);
} changes[] = {
    {N_("Merge two suppliers"), N_("Use this if one company is on record under two names."),
     ask_to_merge_suppliers},
    {N_("Add a supplier"), N_("Operators can then choose it on the receipt form."),
     ask_to_add_supplier},
    {N_("Waive a check"), N_("Use this if the station does not have the sensor for a check."),
     ask_to_start_waiver},
    {N_("End a waiver"), N_("Lots without this check will be put on hold again."),
     ask_to_end_waiver},
};

static void on_change_chosen(int row)
{
    changes[row].ask();
}

static char *describe_waivers(const GArray *waivers)
{
    if (waivers->len == 0)
        return g_strdup(_("No check is waived."));
    GString *text = g_string_new("");
    for (guint i = 0; i < waivers->len; i++) {
        const AuditEntry *waiver = &g_array_index(waivers, AuditEntry, i);
        g_autofree char *day = g_strndup(waiver->time, RECORD_DAY);
        g_string_append(text, i > 0 ? "\n" : "");
        g_string_append_printf(text, _("The %s check was waived on %s by %s: %s"), _(waiver->value),
                               day, waiver->name, waiver->reason);
    }
    return g_string_free(text, FALSE);
}

void suppliers_waivers_ask(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) waivers = waivers_list(app.main_store, &error);
    if (!waivers) {
        notice_error(error->message);
        return;
    }
    g_autofree char *text = describe_waivers(waivers);
    GtkListStore *rows = list_rows_new();
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++)
        choice_card_add(rows, _(changes[i].title), _(changes[i].explanation));
    choice_card_ask(_("Suppliers and waivers"), text, rows, on_change_chosen);
}
