#include "station/burnin/run_verdict_text.h"

#include "config/src/language.h"

/* Takes over `reason`, and adds it to the list unless the list has it already. */
static void add_reason(GPtrArray *reasons, char *reason)
{
    if (g_ptr_array_find_with_equal_func(reasons, reason, g_str_equal, NULL))
        g_free(reason);
    else
        g_ptr_array_add(reasons, reason);
}

static void add_defects(GPtrArray *reasons, const char *test, const Findings *defects)
{
    for (uint32_t i = 0; i < defects->count; i++) {
        const Finding *defect = &defects->at[i];
        GString *text = g_string_new("");
        g_string_printf(text, "%s: %s", test, defect_table[defect->kind].name);
        if (defect->row != NOWHERE)
            g_string_append_printf(text, ", row %d", defect->row);
        if (defect->col != NOWHERE)
            g_string_append_printf(text, ", col %d", defect->col);
        if (*defect->note)
            g_string_append_printf(text, " (%s)", defect->note);
        add_reason(reasons, g_string_free(text, FALSE));
    }
}

static char *explain_failures(uint32_t failures, const RunUnitFacts *facts,
                              const char *const *damage)
{
    g_autoptr(GPtrArray) reasons = g_ptr_array_new_with_free_func(g_free);
    add_defects(reasons, "first test", &facts->first.defects);
    add_defects(reasons, "last test", &facts->last.defects);
    if (failures & FAILED_BY_SHORT_LIFE)
        add_reason(reasons,
                   g_strdup_printf("its own half-life is %.0f h, against the datasheet's %.0f h",
                                   facts->life_hours, facts->rated_life_hours));
    if (failures & FAILED_BY_DIMMING)
        add_reason(reasons, g_strdup_printf("luminance fell to %.0f %% of the first",
                                            100 * facts->luminance_kept));
    if (failures & FAILED_BY_CURRENT_CHANGE)
        add_reason(reasons,
                   g_strdup_printf("a current changed by %+.0f %%", 100 * facts->current_change));
    for (size_t i = 0; damage && damage[i]; i++)
        add_reason(reasons, g_strdup(damage[i]));
    g_ptr_array_add(reasons, NULL);
    return g_strjoinv("; ", (char **)reasons->pdata);
}

char *run_verdict_explain_unit(const RunUnitVerdict *verdict, const RunUnitFacts *facts,
                               const char *const *damage, const char *complaint)
{
    if (verdict->result == RESULT_FAIL)
        return explain_failures(verdict->failures, facts, damage);
    switch (verdict->doubt) {
    case INCONCLUSIVE_BY_REFEREE:
        return g_strdup(complaint);
    case INCONCLUSIVE_BY_FIRST_TEST:
        return g_strdup(facts->first.cause);
    case INCONCLUSIVE_BY_LAST_TEST:
        return g_strdup(facts->last.cause);
    case INCONCLUSIVE_BY_LUMINANCE:
        return g_strdup("its luminance was not measured; calibrate the light sensor");
    case INCONCLUSIVE_NOT:
        break;
    }
    return g_strdup("");
}

char *run_verdict_explain_run(const BurninRun *run, const RunFacts *facts)
{
    GString *text = g_string_new("");
    g_string_printf(text, "Of %u units, %u passed and %u failed", facts->units, facts->passed,
                    facts->failed);
    if (facts->is_lifetime)
        g_string_append_printf(text, ". The datasheet's life: %s", life_verdict_names[facts->life]);
    if (facts->transfer_too_slow)
        g_string_append_printf(text, ". A transfer was too slow: %.0f s", run->slowest_s);
    if (facts->beyond_storage_range)
        g_string_append_printf(text, ". The modules reached %.0f C, beyond their storage range",
                               run->beyond_celsius);
    if (run->not_checked) {
        g_autofree char *checks = names_join(check_names, run->not_checked);
        g_string_append_printf(text, ". %s%s", N_("Units passed without these checks: "), checks);
    }
    return g_string_free(text, FALSE);
}
