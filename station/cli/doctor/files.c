/* Checks the part files and the profiles. */
#include "config/src/catalogue.h"
#include "station/cli/doctor/checks.h"

#define REMEDY "correct that file"

/* Adds a failed row for each problem, or one row that is OK. */
static void note_problems(Sheet *sheet, const char *check, GStrv problems, const char *if_ok)
{
    for (char **problem = problems; *problem; problem++)
        doctor_note(sheet, check, HEALTH_FAILED, REMEDY, "%s", *problem);
    if (!*problems)
        doctor_note(sheet, check, HEALTH_OK, NULL, "%s", if_ok);
}

/* Returns a new array. One profile serves many parts, so each fault is listed only once. */
static GStrv list_profile_faults(const GArray *parts)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GStrvBuilder) all = g_strv_builder_new();
    for (guint i = 0; i < parts->len; i++) {
        g_auto(GStrv) faults = profiles_list_faults(&g_array_index(parts, Part, i));
        for (char **fault = faults; *fault; fault++) {
            if (g_hash_table_add(seen, g_strdup(*fault)))
                g_strv_builder_add(all, *fault);
        }
    }
    return g_strv_builder_end(all);
}

static void note_outdated_overrides(Sheet *sheet)
{
    g_autoptr(GArray) catalogue = catalogue_load(NULL);
    for (guint i = 0; catalogue && i < catalogue->len; i++) {
        const CatalogueEntry *entry = &g_array_index(catalogue, CatalogueEntry, i);
        if (entry->in_use && entry->outdated)
            doctor_note(sheet, "parts", HEALTH_WARNING, CATALOGUE_OUTDATED_REMEDY, "%s",
                        entry->outdated);
    }
}

bool doctor_check_files(Sheet *sheet)
{
    g_auto(GStrv) problems = parts_list_problems();
    note_problems(sheet, "parts", problems, "every part file is sound");
    note_outdated_overrides(sheet);
    g_autoptr(GArray) parts = parts_load_all(NULL);
    if (!parts)
        return false;
    g_auto(GStrv) faults = list_profile_faults(parts);
    note_problems(sheet, "profiles", faults, "every profile is sound");
    return true;
}
