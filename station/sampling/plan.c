#include "station/sampling/plan.h"

#include "station/sampling/tables.h"

static const SingleRow *const single_tables[][3] = {
    [STANDARD_105E] = {[SEVERITY_NORMAL] = mil_105e_table_ii_a,
                       [SEVERITY_TIGHTENED] = mil_105e_table_ii_b,
                       [SEVERITY_REDUCED] = mil_105e_table_ii_c},
    [STANDARD_ISO] = {[SEVERITY_NORMAL] = mil_105e_table_ii_a,
                      [SEVERITY_TIGHTENED] = iso_2859_table_2_b,
                      [SEVERITY_REDUCED] = iso_2859_table_2_c},
};

static const DoubleRow *const double_tables[] = {
    [SEVERITY_NORMAL] = mil_105e_table_iii_a,
    [SEVERITY_TIGHTENED] = mil_105e_table_iii_b,
    [SEVERITY_REDUCED] = mil_105e_table_iii_c,
};

char code_letter(uint32_t lot_size, int level)
{
    const CodeLetterRow *row = mil_105e_table_i;
    while (lot_size > row->max_lot_size)
        row++;
    return row->letters[level];
}

/* An arrow keeps its direction until it reaches a plan, even where it passes another arrow. */
static const SingleRow *follow_arrow(const SingleRow *row, int aql)
{
    const int step = row->cells[aql].mark == MARK_UP ? -1 : 1;
    while (row->cells[aql].mark != MARK_NUMBERS)
        row += step;
    return row;
}

ClassPlan plan_for(Standard standard, Severity severity, char letter, int aql)
{
    const SingleRow *row = single_tables[standard][severity];
    while (row->letter != letter)
        row++;
    row = follow_arrow(row, aql);
    return (ClassPlan){.aql = g_ascii_strtod(aql_names[aql], NULL),
                       .scheme = SCHEME_SINGLE,
                       .severity = severity,
                       .letter = row->letter,
                       .n = row->n,
                       .ac = row->cells[aql].ac,
                       .re = row->cells[aql].re};
}

/* Tables II and III have the same arrows, so the single plan's letter is already the right row. */
ClassPlan plan_doubled(ClassPlan single)
{
    const int aql = aql_index(single.aql);
    const DoubleRow *row = double_tables[single.severity];
    while (row->letter != single.letter)
        row++;
    if (row->first[aql].mark == MARK_STAR)
        return single;
    ClassPlan plan = single;
    plan.scheme = SCHEME_DOUBLE;
    plan.n = plan.n2 = row->n;
    plan.ac = row->first[aql].ac;
    plan.re = row->first[aql].re;
    plan.ac2 = row->both[aql].ac;
    plan.re2 = row->both[aql].re;
    return plan;
}
