#include "reports/records/waivers.h"

#include "db/store/waivers.h"

#include <string.h>

static bool is_among(const GArray *waivers, const AuditEntry *copy)
{
    for (guint i = 0; i < waivers->len; i++) {
        const AuditEntry *waiver = &g_array_index(waivers, AuditEntry, i);
        if (strcmp(waiver->value, copy->value) == 0 && strcmp(waiver->name, copy->name) == 0 &&
            strcmp(waiver->reason, copy->reason) == 0)
            return true;
    }
    return false;
}

static void add_row(Sheet *sheet, const AuditEntry *waiver, bool in_force)
{
    const Cell check = {.text = waiver->value, .code = name_index(check_names, waiver->value)};
    sheet_add(sheet, check, TEXT(waiver->name), TEXT(waiver->time), TEXT(waiver->reason),
              NUMBER(in_force));
}

Sheet *waivers_as_sheet(Store *store, const GArray *entries, uint32_t submission, GError **error)
{
    static const Column columns[] = {{"check", NULL, CELL_TEXT},    {"name", NULL, CELL_TEXT},
                                     {"time", NULL, CELL_TEXT},     {"reason", NULL, CELL_TEXT},
                                     {"in_force", NULL, CELL_FLAG}, {0}};
    g_autoptr(GArray) in_force = waivers_list(store, error);
    if (!in_force)
        return NULL;
    Sheet *sheet = sheet_new(columns);
    for (guint i = 0; i < in_force->len; i++)
        add_row(sheet, &g_array_index(in_force, AuditEntry, i), true);
    for (guint i = 0; entries && i < entries->len; i++) {
        const AuditEntry *entry = &g_array_index(entries, AuditEntry, i);
        if (entry->action == ACTION_WAIVE && entry->submission == submission &&
            !is_among(in_force, entry))
            add_row(sheet, entry, false);
    }
    return sheet;
}

char *waivers_describe(const Sheet *waivers, guint row)
{
    const char *check = sheet_at(waivers, row, "check")->text,
               *name = sheet_at(waivers, row, "name")->text,
               *reason = sheet_at(waivers, row, "reason")->text;
    if (sheet_at(waivers, row, "in_force")->number == 0)
        return g_strdup_printf(
            "This lot was judged under a standing waiver of the %s check, signed by %s: %s", check,
            name, reason);
    return g_strdup_printf("Standing waiver of the %s check, signed by %s on %.*s: %s", check, name,
                           RECORD_DAY, sheet_at(waivers, row, "time")->text, reason);
}

char *waivers_name_checks(const Sheet *waivers)
{
    uint32_t checks = 0;
    for (guint row = 0; row < waivers->rows; row++) {
        const int check = sheet_at(waivers, row, "check")->code;
        if (check >= 0)
            checks |= 1U << check;
    }
    return names_join(check_names, checks);
}
