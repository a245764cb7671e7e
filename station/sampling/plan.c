#include "station/sampling/plan.h"

#include <string.h>

static const char letters[] = "ABCDEFGHJKLMNPQRS";

/* A table has a row for each letter and a cell for each AQL. A cell is an arrow, ^ or V, or the
 * character that stands for its Ac and Re here. */
static const char cells[] = "0123456789abcdefghijklmnopqrs";
static const uint8_t numbers[][2] = {{0, 1},   {0, 2},   {1, 2},   {1, 3},   {1, 4},   {2, 3},
                                     {2, 4},   {2, 5},   {3, 4},   {3, 5},   {3, 6},   {5, 6},
                                     {5, 8},   {6, 7},   {7, 8},   {7, 10},  {8, 9},   {10, 11},
                                     {10, 13}, {12, 13}, {14, 15}, {14, 17}, {18, 19}, {21, 22},
                                     {21, 24}, {27, 28}, {30, 31}, {41, 42}, {44, 45}};
static const char normal[][27] = {
    "VVVVVVVVVVVVVV0VV258behknq", "VVVVVVVVVVVVV0^V258behknqs", "VVVVVVVVVVVV0^V258behknqs^",
    "VVVVVVVVVVV0^V258behknqs^^", "VVVVVVVVVV0^V258behknqs^^^", "VVVVVVVVV0^V258behkn^^^^^^",
    "VVVVVVVV0^V258behkn^^^^^^^", "VVVVVVV0^V258behkn^^^^^^^^", "VVVVVV0^V258behkn^^^^^^^^^",
    "VVVVV0^V258behkn^^^^^^^^^^", "VVVV0^V258behkn^^^^^^^^^^^", "VVV0^V258behkn^^^^^^^^^^^^",
    "VV0^V258behkn^^^^^^^^^^^^^", "V0^V258behkn^^^^^^^^^^^^^^", "0^V258behkn^^^^^^^^^^^^^^^",
    "^^258behkn^^^^^^^^^^^^^^^^",
};
static const char tightened_105e[][27] = {
    "VVVVVVVVVVVVVVVVVV258bgjmp", "VVVVVVVVVVVVVV0VV258bgjmpr", "VVVVVVVVVVVVV0VV258bgjmpr^",
    "VVVVVVVVVVVV0VV258bgjmpr^^", "VVVVVVVVVVV0VV258bgjmpr^^^", "VVVVVVVVVV0VV258bgjm^^^^^^",
    "VVVVVVVVV0VV258bgjm^^^^^^^", "VVVVVVVV0VV258bgjm^^^^^^^^", "VVVVVVV0VV258bgjm^^^^^^^^^",
    "VVVVVV0VV258bgjm^^^^^^^^^^", "VVVVV0VV258bgjm^^^^^^^^^^^", "VVVV0VV258bgjm^^^^^^^^^^^^",
    "VVV0VV258bgjm^^^^^^^^^^^^^", "VV0VV258bgjm^^^^^^^^^^^^^^", "V0VV258bgjm^^^^^^^^^^^^^^^",
    "0^V258bgjm^^^^^^^^^^^^^^^^", "^^2^^^^^^^^^^^^^^^^^^^^^^^",
};
static const char tightened_iso[][27] = {
    "VVVVVVVVVVVVVVV0VV258bgjmp", "VVVVVVVVVVVVVV0VV258bgjmpr", "VVVVVVVVVVVVV0VV258bgjmpr^",
    "VVVVVVVVVVVV0VV258bgjmpr^^", "VVVVVVVVVVV0VV258bgjmpr^^^", "VVVVVVVVVV0VV258bgjm^^^^^^",
    "VVVVVVVVV0VV258bgjm^^^^^^^", "VVVVVVVV0VV258bgjm^^^^^^^^", "VVVVVVV0VV258bgjm^^^^^^^^^",
    "VVVVVV0VV258bgjm^^^^^^^^^^", "VVVVV0VV258bgjm^^^^^^^^^^^", "VVVV0VV258bgjm^^^^^^^^^^^^",
    "VVV0VV258bgjm^^^^^^^^^^^^^", "VV0VV258bgjm^^^^^^^^^^^^^^", "V0VV258bgjm^^^^^^^^^^^^^^^",
    "0^V258bgjm^^^^^^^^^^^^^^^^", "^^2^^^^^^^^^^^^^^^^^^^^^^^",
};
static const char reduced_105e[][27] = {
    "VVVVVVVVVVVVVV0VV258behknq", "VVVVVVVVVVVVV0^V1369behknq", "VVVVVVVVVVVV0^V1347acfilo^",
    "VVVVVVVVVVV0^V1347acfilo^^", "VVVVVVVVVV0^V1347acfilo^^^", "VVVVVVVVV0^V1347acfi^^^^^^",
    "VVVVVVVV0^V1347acfi^^^^^^^", "VVVVVVV0^V1347acfi^^^^^^^^", "VVVVVV0^V1347acfi^^^^^^^^^",
    "VVVVV0^V1347acfi^^^^^^^^^^", "VVVV0^V1347acfi^^^^^^^^^^^", "VVV0^V1347acfi^^^^^^^^^^^^",
    "VV0^V1347acfi^^^^^^^^^^^^^", "V0^V1347acfi^^^^^^^^^^^^^^", "0^V1347acfi^^^^^^^^^^^^^^^",
    "^^1347acfi^^^^^^^^^^^^^^^^",
};
static const char reduced_iso[][27] = {
    "VVVVVVVVVVVVVV0VV258behknq", "VVVVVVVVVVVVV0^VV258behknq", "VVVVVVVVVVVV0^VV258bdghkn^",
    "VVVVVVVVVVV0^VV258bdghkn^^", "VVVVVVVVVV0^VV258bdghkn^^^", "VVVVVVVVV0^VV258bdgh^^^^^^",
    "VVVVVVVV0^VV258bdgh^^^^^^^", "VVVVVVV0^VV258bdgh^^^^^^^^", "VVVVVV0^VV258bdgh^^^^^^^^^",
    "VVVVV0^VV258bdgh^^^^^^^^^^", "VVVV0^VV258bdgh^^^^^^^^^^^", "VVV0^VV258bdgh^^^^^^^^^^^^",
    "VV0^VV258bdgh^^^^^^^^^^^^^", "V0^VV258bdgh^^^^^^^^^^^^^^", "0^^V258bdgh^^^^^^^^^^^^^^^",
    "^^^258bdgh^^^^^^^^^^^^^^^^",
};

char code_letter(uint32_t lot_size, int level)
{
    static const uint32_t largest[] = {8,   15,   25,   50,    90,    150,    280,
                                       500, 1200, 3200, 10000, 35000, 150000, 500000};
    static const char *const by_level[] = {"AAAABBBBCCCCDDD", "AAABBBCCCDDDEEE", "AABBCCDDEEFFGGH",
                                           "AABCCDEEFGGHJJK", "AABCCDEFGHJKLMN", "ABCDEFGHJKLMNPQ",
                                           "BCDEFGHJKLMNPQR"};
    size_t range = 0;
    while (range < G_N_ELEMENTS(largest) && lot_size > largest[range])
        range++;
    return by_level[level][range];
}

/* Reduced inspection takes the size of two rows up, and a double plan that of one. */
static const uint32_t sizes[] = {2,  2,   2,   3,   5,   8,   13,   20,   32,  50,
                                 80, 125, 200, 315, 500, 800, 1250, 2000, 3150};

static ptrdiff_t size_row(char letter, Severity severity)
{
    return strchr(letters, letter) - letters + (severity == SEVERITY_REDUCED ? 0 : 2);
}

ClassPlan plan_for(Standard standard, Severity severity, char letter, int aql)
{
    static const char(*const tables[2][3])[27] = {{normal, tightened_105e, reduced_105e},
                                                  {normal, tightened_iso, reduced_iso}};
    const char(*table)[27] = tables[standard][severity];
    ptrdiff_t row = strchr(letters, letter) - letters;
    const int step = table[row][aql] == '^' ? -1 : 1;
    while (table[row][aql] == '^' || table[row][aql] == 'V')
        row += step;
    const uint8_t *pair = numbers[strchr(cells, table[row][aql]) - cells];
    return (ClassPlan){.aql = g_ascii_strtod(aql_names[aql], NULL),
                       .severity = severity,
                       .letter = letters[row],
                       .n = sizes[size_row(letters[row], severity)],
                       .ac = pair[0],
                       .re = pair[1]};
}

ClassPlan plan_doubled(ClassPlan single)
{
    /* The single plan's Ac and Re, and then those of the two samples. */
    static const uint8_t doubles[][6] = {
        {1, 2, 0, 2, 1, 2},       {2, 3, 0, 3, 3, 4},       {3, 4, 1, 4, 4, 5},
        {5, 6, 2, 5, 6, 7},       {7, 8, 3, 7, 8, 9},       {8, 9, 3, 7, 11, 12},
        {10, 11, 5, 9, 12, 13},   {12, 13, 6, 10, 15, 16},  {14, 15, 7, 11, 18, 19},
        {18, 19, 9, 14, 23, 24},  {21, 22, 11, 16, 26, 27}, {27, 28, 15, 20, 34, 35},
        {30, 31, 17, 22, 37, 38}, {41, 42, 23, 29, 52, 53}, {44, 45, 25, 31, 56, 57},
        {0, 2, 0, 2, 0, 2},       {1, 3, 0, 3, 0, 4},       {1, 4, 0, 4, 1, 5},
        {2, 5, 0, 4, 3, 6},       {3, 6, 1, 5, 4, 7},       {5, 8, 2, 7, 6, 9},
        {7, 10, 3, 8, 8, 12},     {10, 13, 5, 10, 12, 16},  {14, 17, 7, 12, 18, 22},
        {21, 24, 11, 17, 26, 30}};
    ClassPlan plan = single;
    for (size_t i = 0; i < G_N_ELEMENTS(doubles) && single.n > 2; i++) {
        const uint8_t *row = doubles[i];
        if (row[0] != single.ac || row[1] != single.re)
            continue;
        plan.scheme = SCHEME_DOUBLE;
        plan.n = plan.n2 = sizes[size_row(single.letter, single.severity) - 1];
        plan.ac = row[2];
        plan.re = row[3];
        plan.ac2 = row[4];
        plan.re2 = row[5];
    }
    return plan;
}
