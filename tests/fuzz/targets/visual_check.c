/* What an operator types of a unit. No accepted word is lost, and a finding's note reads again. */
#include "station/unit/visual_check.h"
#include "tests/fuzz/target.h"

#include <string.h>

static const Part *module(void)
{
    static Part part;
    g_assert_true(*part.name || part_find("GDOA0069W", &part, NULL));
    return &part;
}

static bool run(const uint8_t *bytes, size_t size)
{
    /* The terminal gives any bytes. */
    g_autofree char *text = g_strndup(size ? (const char *)bytes : "", size);
    g_autoptr(GError) error = NULL;
    Findings findings = {0};
    if (!accepted_or_explained(visual_check_parse(module(), text, &findings, &error), &error))
        return false;
    g_assert_true((findings.count == 0) == (strspn(text, "; \t\n\f\r") == strlen(text)));
    for (const Finding *f = findings.at; f < findings.at + findings.count; f++) {
        Findings again = {0};
        g_assert_true(f->severity <= CLASS_ACCEPTABLE && g_utf8_validate(f->note, -1, NULL));
        /* Alone it is never worse, since nothing has used up its allowance. */
        if (f->kind == DEFECT_COSMETIC)
            g_assert_true(visual_check_parse(module(), f->note, &again, NULL) && again.count == 1 &&
                          again.at[0].severity >= f->severity);
    }
    return true;
}

static void seed(GPtrArray *seeds)
{
    seeds_add_texts(seeds, (const char *const[]){"crack", "no-display; spot", "dirt 0,3 0.2 C",
                                                 "scratch 1.5 0.2; Scratch 1 0.2 a; dent 1 1",
                                                 "edge-chip 7 1.5 20", NULL});
}

const Target target_visual_check = {"visual_check", run, seed,
                                    "; crack|; dirt 0.2 0.2| B| c| 5|; colour|0000", 1500};
