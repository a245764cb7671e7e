/* Fuzzes the reader of the defects that an operator types. No defect that it accepts may be lost,
 * and the note of a cosmetic finding must be readable again. */
#include "station/unit/visual_check.h"
#include "tests/fuzz/target.h"

#include <string.h>

static const Part *test_part(void)
{
    static Part part;
    if (!*part.name)
        g_assert_true(part_find("GDOA0069W", &part, NULL));
    return &part;
}

static bool run(const uint8_t *bytes, size_t size)
{
    /* A terminal can give any bytes, so the text is not made valid first. */
    g_autofree char *text = g_strndup(size ? (const char *)bytes : "", size);
    g_autoptr(GError) error = NULL;
    Findings findings = {0};
    if (!accepted_or_explained(visual_check_parse(test_part(), text, &findings, &error), &error))
        return false;
    g_assert_cmpint((findings.count == 0), ==, (strspn(text, "; \t\n\f\r") == strlen(text)));
    for (const Finding *finding = findings.at; finding < findings.at + findings.count; finding++) {
        Findings again = {0};
        g_assert_cmpint(finding->severity, <=, CLASS_ACCEPTABLE);
        g_assert_true(g_utf8_validate(finding->note, -1, NULL));
        /* Read by itself, a defect is never of a worse class, since no other has used up the number
         * that its rule allows. */
        if (finding->kind == DEFECT_COSMETIC) {
            g_assert_true(visual_check_parse(test_part(), finding->note, &again, NULL));
            g_assert_cmpint(again.count, ==, 1);
            g_assert_cmpint(again.at[0].severity, >=, finding->severity);
        }
    }
    return true;
}

static void seed(GPtrArray *seeds)
{
    seeds_add_texts(seeds, (const char *const[]){"crack", "no-display; spot", "dirt 0,3 0.2 C",
                                                 "scratch 1.5 0.2; Scratch 1 0.2 a; dent 1 1",
                                                 "edge-chip 7 1.5 20", NULL});
}

const Target target_visual_check = {.name = "visual_check",
                                    .run = run,
                                    .seed = seed,
                                    .words = "; crack|; dirt 0.2 0.2| B| c| 5|; colour|0000",
                                    .rounds = 1500};
